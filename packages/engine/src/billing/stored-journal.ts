// Storing an account's journal, and keeping the shard's register in step with it.
import type { CreditNote, Invoice } from '@meterline/contracts';
import type { Receivable } from '@meterline/contracts/responses';
import { booksKey } from '@meterline/invoicing';
import {
  Journal,
  Register,
  newBalances,
  receivableOf,
  type Balances,
  type InvoiceBalance,
  type JournalEntry,
} from '@meterline/journal';
import { json } from '@meterline/state';
import { allDocuments, storedInvoices, upTo } from './documents.ts';
import type { ReadAccount } from './state.ts';

interface Stored {
  balances: Balances;
  /** Each invoice's place among those of its month in the shard's register. */
  places: number[];
}

const JOURNAL = 'journal';
const entryField = (number: number) => `entry:${number}`;

const load = async ({ workspace, name }: ReadAccount): Promise<Stored> =>
  (await workspace.load(booksKey(name), JOURNAL, json<Stored>())) ?? { balances: newBalances(), places: [] };

const registerOf = ({ workspace, name }: ReadAccount) => new Register(workspace, name);

export const readBalances = async (account: ReadAccount) => (await load(account)).balances;

/** In the order in which they were posted. */
export async function readEntries({ workspace, name, state }: ReadAccount): Promise<JournalEntry[]> {
  const found = await workspace.loadMany(
    booksKey(name),
    upTo(state.journal.entries).map(entryField),
    json<JournalEntry>(),
  );
  return found.filter((entry) => entry !== undefined);
}

/** `listed` is what the register says of each invoice that has changed, or undefined if it does not have it yet. */
async function store(
  account: ReadAccount,
  journal: Journal,
  places: number[],
  listed: Iterable<[number, Receivable | undefined]>,
) {
  const { workspace, name, state } = account;
  const { balances, posted } = journal;
  const register = registerOf(account);
  for (const entry of posted) workspace.put(booksKey(name), entryField(entry.number), entry);
  await register.addEntries(posted);
  for (const [number, before] of listed) {
    const after = receivableOf(balances.invoices[number - 1] as InvoiceBalance);
    if (before) await register.updateInvoice(places[number - 1] as number, before, after);
    else {
      const [invoice] = await storedInvoices(account, [number]);
      places[number - 1] = await register.addInvoice(invoice?.data as Invoice, after);
    }
  }
  workspace.put<Stored>(booksKey(name), JOURNAL, { balances, places });
  state.journal = journal.totals;
}

/** The only way in which an account's money changes. */
export async function post(account: ReadAccount, change: (journal: Journal) => void): Promise<void> {
  const { balances, places } = await load(account);
  const journal = new Journal(balances, account.terms);
  change(journal);
  const listed = [...journal.changed].map(([number, before]): [number, Receivable | undefined] => [
    number,
    before && receivableOf(before),
  ]);
  await store(account, journal, places, listed);
}

export const listCreditNote = (account: ReadAccount, note: CreditNote) => registerOf(account).addCreditNote(note);

/** Enters all that the account has in a register that has none of it. */
export async function registerAccount(account: ReadAccount): Promise<void> {
  const [{ balances }, entries, { notes }] = await Promise.all([
    load(account),
    readEntries(account),
    allDocuments(account),
  ]);
  await registerOf(account).addEntries(entries);
  const unlisted = balances.invoices.map(({ number }): [number, undefined] => [number, undefined]);
  await store(account, new Journal(balances, account.terms), [], unlisted);
  for (const note of notes) await listCreditNote(account, note);
  account.state.registered = true;
}

/** For an upgrade alone: puts a whole journal in place of the account's. `listed` is what the register has of it. */
export async function replaceJournal(
  account: ReadAccount,
  journal: Journal,
  listed?: readonly { place: number; receivable: Receivable }[],
): Promise<void> {
  const [{ balances, places }, entries] = await Promise.all([load(account), readEntries(account)]);
  const known =
    listed ??
    balances.invoices.map((one, index) => ({ place: places[index] as number, receivable: receivableOf(one) }));
  await registerOf(account).addEntries(entries, -1);
  for (const { number } of entries) account.workspace.delete(booksKey(account.name), entryField(number));
  const before = journal.balances.invoices.map(({ number }): [number, Receivable | undefined] => [
    number,
    known[number - 1]?.receivable,
  ]);
  await store(
    account,
    journal,
    known.map(({ place }) => place),
    before,
  );
}
