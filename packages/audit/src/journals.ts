// Every journal entry must sum to 0, and every stored total must follow from the entries.
import { BILLING_STATES, Views, type AccountView, type ShardReaders } from '@meterline/engine';
import { addEntry, ledgerMonthsOf, monthOf, type LedgerMonth, type LedgerSums } from '@meterline/journal';
import { HEADS } from '@meterline/metering';
import type { Difference } from './issued.ts';

const ACCOUNTS_AT_ONCE = 200;

type Problem = Omit<Difference, 'shard'>;

async function* inBatches(readers: ShardReaders): AsyncGenerator<AccountView[]> {
  const views = new Views([readers], () => 0);
  const names = (await readers.windowing.scan(HEADS)).map(([name]) => name);
  for (let from = 0; from < names.length; from += ACCOUNTS_AT_ONCE)
    yield views.load(readers, names.slice(from, from + ACCOUNTS_AT_ONCE));
}

const problemsOf = (view: AccountView) =>
  view.checkJournal().catch(({ message }: Error) => [`it cannot be read: ${message}`]);

/** The workers may be running. `unchecked` counts the accounts that they changed during every read. */
export async function checkJournals(readers: ShardReaders): Promise<{ problems: Problem[]; unchecked: number }> {
  const views = new Views([readers], () => 0);
  const stateOf = async (account: string) => (await readers.monthClose.get(BILLING_STATES, [account]))[0];
  const problems: Problem[] = [];
  let unchecked = 0;
  for await (const batch of inBatches(readers)) {
    const found = await Promise.all(batch.map(problemsOf));
    for (const { name: account } of batch.filter((_, index) => found[index]?.length)) {
      const before = await stateOf(account);
      const details = (await views.read(account, problemsOf)) ?? [];
      if (details.length > 0 && (await stateOf(account)) !== before) unchecked++;
      else problems.push(...details.map((detail) => ({ account, where: 'journal', detail })));
    }
  }
  return { problems, unchecked };
}

const nameOf = ({ month, currency, kind, ledger }: LedgerMonth) => `${month} ${currency} ${ledger} (${kind})`;
const figuresOf = (row: LedgerMonth | undefined) =>
  row ? `debits of ${row.debit} and credits of ${row.credit}` : 'nothing';

/** The shard's sums by month, which the accountant's reports read, against its accounts' entries. It must stand still. */
export async function checkLedgerMonths(readers: ShardReaders): Promise<Problem[]> {
  const months = new Map<string, LedgerSums>();
  for await (const batch of inBatches(readers)) {
    for (const entry of (await Promise.all(batch.map((view) => view.journal()))).flat()) {
      const sums: LedgerSums = months.get(monthOf(entry.at)) ?? new Map();
      months.set(monthOf(entry.at), sums);
      addEntry(sums, entry);
    }
  }
  const byName = (rows: LedgerMonth[]) => new Map(rows.map((row) => [nameOf(row), row]));
  const [stored, summed] = [byName(await new Views([readers], () => 0).ledgerMonths()), byName(ledgerMonthsOf(months))];
  return [...new Set([...stored.keys(), ...summed.keys()])].flatMap((name) => {
    const [found, expected] = [figuresOf(stored.get(name)), figuresOf(summed.get(name))];
    if (found === expected) return [];
    return {
      account: null,
      where: `monthly sums, ${name}`,
      detail: `they have ${found}, and the entries give ${expected}`,
    };
  });
}
