// An account's money as its journal shows it, and the money events that it has received.
import type { MoneyEvent } from '@meterline/contracts';
import type { Statement } from '@meterline/contracts/responses';
import { RECEIVABLE, statementOf, type JournalEntry } from '@meterline/journal';
import { Decimal, moneyText, sumDecimals } from '@meterline/money';
import type { ReceivedMoney } from '@meterline/terms';
import { readVerdicts, type Verdict } from '../billing/commands/verdicts.ts';
import type { ReadAccount } from '../billing/state.ts';
import { readEntries } from '../billing/stored-journal.ts';

export interface MoneyEntry {
  kind: MoneyEvent['kind'];
  source: string;
  id: string;
  time: string;
  /** Left out where it has none, as on a credit of all that is left. */
  amount?: string | undefined;
  invoice?: number | undefined;
  writeOff?: true | undefined;
  reason?: string;
  description?: string;
  /** Undefined until month-close has read it. */
  verdict: Verdict | undefined;
}

export async function moneyEntries(account: ReadAccount, received: readonly ReceivedMoney[]): Promise<MoneyEntry[]> {
  const verdicts = await readVerdicts(account, received);
  return received.map(({ time, text, ...rest }, index) => {
    const named = text === undefined ? {} : rest.kind === 'charge' ? { description: text } : { reason: text };
    return { ...rest, time: account.terms.calendar.format(time), ...named, verdict: verdicts[index] };
  });
}

/** A payment or refund that is dated ahead gets its entry at its time, but a statement lists it at once. */
function datedAhead({ state, terms }: ReadAccount): Omit<JournalEntry, 'number'>[] {
  return state.commands.flatMap(({ event }) => {
    if (event.kind !== 'payment' && event.kind !== 'refund') return [];
    const amount = new Decimal(event.amount).times(event.kind === 'payment' ? -1 : 1).toFixed();
    const at = terms.calendar.format(event.time);
    return {
      kind: event.kind,
      at,
      reference: event.id,
      currency: terms.currency,
      postings: [{ ledger: RECEIVABLE, amount }],
    };
  });
}

export async function readStatement(account: ReadAccount): Promise<Statement> {
  const { currency, digits } = account.terms;
  const ahead = datedAhead(account);
  const entries = statementOf([...(await readEntries(account)), ...ahead], digits);
  const kept = sumDecimals([
    account.state.journal.debt,
    ...ahead.flatMap(({ postings }) => postings.map(({ amount }) => amount)),
  ]);
  const debt = entries.at(-1)?.debt ?? moneyText(new Decimal(0), digits);
  return { currency, entries, debt, ledgerDebt: moneyText(kept, digits) };
}
