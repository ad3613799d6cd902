// An account's invoices and credit notes, stored as the events that issued them.
import type { CreditNote, CreditNoteEvent, InvoiceEvent } from '@meterline/contracts';
import { History, booksKey } from '@meterline/invoicing';
import { completeInvoice } from '@meterline/migrations';
import { json } from '@meterline/state';
import type { Account, ReadAccount } from './state.ts';

export const invoiceField = (number: number) => `invoice:${number}`;
export const creditNoteField = (number: number) => `credit-note:${number}`;

export const fieldOf = ({ type, data }: InvoiceEvent | CreditNoteEvent) =>
  (type === 'invoice.issued' ? invoiceField : creditNoteField)(data.number);

/** The numbers from 1 to `last`. */
export const upTo = (last: number) => Array.from({ length: last }, (_, index) => index + 1);

/** Those of the numbers that are stored. */
export async function storedInvoices(
  { workspace, name }: ReadAccount,
  numbers: readonly number[],
): Promise<InvoiceEvent[]> {
  const found = await workspace.loadMany(booksKey(name), numbers.map(invoiceField), json<InvoiceEvent>());
  return found.flatMap((invoice) => (invoice ? [completeInvoice(invoice)] : []));
}

/** Those of the numbers that are stored. */
export async function storedCreditNotes(
  { workspace, name }: ReadAccount,
  numbers: readonly number[],
): Promise<CreditNoteEvent[]> {
  const found = await workspace.loadMany(booksKey(name), numbers.map(creditNoteField), json<CreditNoteEvent>());
  return found.filter((note) => note !== undefined);
}

/**
 * A rebuild finds the documents that were issued before already stored, ahead of the account's count. They are facts:
 * each is entered as it stands, and whatever now comes out differently becomes a correction.
 */
export const nextStoredInvoice = async (account: ReadAccount) =>
  (await storedInvoices(account, [account.state.invoices + 1]))[0];

export const nextStoredCreditNote = async (account: ReadAccount) =>
  (await storedCreditNotes(account, [account.state.creditNotes + 1]))[0];

/** Stores and publishes a new document. */
export function issue<Document extends InvoiceEvent | CreditNoteEvent>(account: Account, document: Document): Document {
  account.workspace.put(booksKey(account.name), fieldOf(document), document);
  account.emit(document);
  return document;
}

export async function allDocuments(account: ReadAccount) {
  const [invoices, notes] = await Promise.all([
    storedInvoices(account, upTo(account.state.invoices)),
    storedCreditNotes(account, upTo(account.state.creditNotes)),
  ]);
  return { invoices: invoices.map(({ data }) => data), notes: notes.map(({ data }) => data) };
}

/** Which invoices came before a note decides what it takes from each period, and its date does not always tell. */
const latestInvoiceField = (note: number) => `latest-invoice:${note}`;

/** Adds a credit note that has been entered to the account's history. */
export function countCreditNote({ workspace, name, state }: Account, { number, invoice }: CreditNote): void {
  state.creditNotes = number;
  if (state.invoices > invoice) workspace.put(booksKey(name), latestInvoiceField(number), state.invoices);
}

export async function historyOf(account: ReadAccount): Promise<History> {
  const { workspace, name, state } = account;
  const [{ invoices, notes }, latest] = await Promise.all([
    allDocuments(account),
    workspace.loadMany(booksKey(name), upTo(state.creditNotes).map(latestInvoiceField), json<number>()),
  ]);
  const latestInvoices = new Map(notes.map(({ number, invoice }) => [number, latest[number - 1] ?? invoice]));
  return new History(account.terms, invoices, notes, latestInvoices);
}
