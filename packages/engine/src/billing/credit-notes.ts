import { secondsOf } from '@meterline/calendar';
import {
  invalid,
  outputEvent,
  referenceOf,
  rejectedEvent,
  type CreditEvent,
  type CreditNote,
  type CreditNoteEvent,
  type Invoice,
  type WarningEvent,
} from '@meterline/contracts';
import { Decimal } from '@meterline/money';
import { json } from '@meterline/state';
import { creditedTax } from '@meterline/tax';
import type { Receipt } from '@meterline/terms';
import { Arrears } from './arrears.ts';
import { reviewClosed } from './balance.ts';
import { openBooks, type Account, type ReadAccount } from './context.ts';
import { booksKey, creditNoteField } from './documents.ts';
import { storedInvoices } from './invoices.ts';
import { Receivables } from './receivables.ts';

/** Those of the numbers that are stored. */
export async function storedCreditNotes(
  { workspace, name }: ReadAccount,
  numbers: readonly number[],
): Promise<CreditNoteEvent[]> {
  const found = await workspace.loadMany(booksKey(name), numbers.map(creditNoteField), json<CreditNoteEvent>());
  return found.filter((note) => note !== undefined);
}

/** Why `amount` cannot be credited, if it cannot. */
function refusal(
  { number, total, currency }: Invoice,
  credited: string,
  amount: Decimal,
  digits: number,
): string | undefined {
  const left = new Decimal(total).minus(credited);
  if (left.lte(0))
    return `invoice ${number} has nothing left to credit: its total is ${total}, and ${new Decimal(credited).toFixed(digits)} was credited`;
  if (amount.lte(0)) return 'data.amount must be above 0';
  if (amount.decimalPlaces() > digits)
    return `data.amount is ${amount.toFixed()}, but ${currency} has ${digits} decimals`;
  return amount.gt(left)
    ? `data.amount is ${amount.toFixed()}, but invoice ${number} has only ${left.toFixed(digits)} left to credit`
    : undefined;
}

/** The tax is rounded on all that has been credited, so that notes which void an invoice add up to its tax. */
function noteFor(
  { name, ledger, terms }: Account,
  invoice: Invoice,
  credited: string,
  total: Decimal,
  event: CreditEvent,
): CreditNoteEvent {
  const { digits, calendar } = terms;
  const tax = creditedTax(invoice, new Decimal(credited), total, digits);
  const number = (ledger.creditNotes ?? 0) + 1;
  const issuedAt = calendar.format(Math.max(event.time, secondsOf(invoice.issuedAt)));
  return outputEvent('credit_note.issued', name, [number], issuedAt, {
    number,
    reference: referenceOf('CN', name, number),
    issuedAt,
    invoice: invoice.number,
    invoiceReference: invoice.reference,
    seller: terms.catalog.seller ?? null,
    billTo: terms.account.billTo ?? null,
    currency: invoice.currency,
    taxRate: invoice.taxRate,
    subtotal: total.minus(tax).toFixed(digits),
    tax: tax.toFixed(digits),
    total: total.toFixed(digits),
    reason: event.reason,
    writeOff: event.writeOff,
    cause: { source: event.source, id: event.id },
  });
}

/** The note that an event asks for, or why there is none. */
async function propose(account: Account, event: CreditEvent): Promise<CreditNoteEvent | string> {
  const issued = account.ledger.invoices;
  const [invoice] = event.invoice <= issued ? await storedInvoices(account, [event.invoice]) : [];
  if (!invoice)
    return `data.invoice is ${event.invoice}, but the account has ${issued === 1 ? '1 invoice' : `${issued} invoices`}`;
  const credited = (await Receivables.open(account)).credited(event.invoice);
  const amount = new Decimal(event.amount ?? new Decimal(invoice.data.total).minus(credited));
  return (
    refusal(invoice.data, credited, amount, account.terms.digits) ??
    noteFor(account, invoice.data, credited, amount, event)
  );
}

function creditedTwice({ name, terms }: Account, note: CreditNote, twice: Decimal): WarningEvent {
  const amount = `${twice.toFixed(terms.digits)} ${note.currency}`;
  const message = `Credit note ${note.number} gives back ${amount} of invoice ${note.invoice} that a later correction has given back already.`;
  const code = 'credited_twice';
  return outputEvent('warning.raised', name, [code, note.number, amount], note.issuedAt, { code, message });
}

/** Lowers the debt: first what the invoice has yet to make due. */
async function enter(account: Account, note: CreditNote): Promise<void> {
  const { ledger, terms } = account;
  const [books, receivables, [invoice]] = await Promise.all([
    openBooks(account),
    Receivables.open(account),
    storedInvoices(account, [note.invoice]),
  ]);
  const twice = invoice && books.enterCredit(invoice.data, receivables.credited(note.invoice), note.total);
  if (twice?.gt(0)) account.emit(creditedTwice(account, note, twice));
  ledger.creditNotes = note.number;
  const due = receivables.dueItem(note.invoice);
  const notYetDue = Decimal.min(note.total, due?.amount ?? 0);
  if (due) due.amount = new Decimal(due.amount).minus(notYetDue).toFixed();
  const takenBack = terms.account.payment === 'balance' ? reviewClosed(account, books) : 0;
  new Arrears(account).charge(notYetDue.minus(note.total).plus(takenBack), secondsOf(note.issuedAt));
  await receivables.addCreditNote(note);
}

/**
 * Issues a credit note, or rejects the event. A rebuild finds the notes that were issued before already stored. They
 * are facts, and are entered as they stand.
 */
export async function creditInvoice(
  account: Account,
  event: CreditEvent,
  { origin, original, time }: Receipt,
): Promise<void> {
  const { name, ledger, workspace } = account;
  for (;;) {
    const [stored] = await storedCreditNotes(account, [(ledger.creditNotes ?? 0) + 1]);
    if (stored?.data.cause.id === event.id && stored.data.cause.source === event.source)
      return enter(account, stored.data);
    const note = await propose(account, event);
    if (typeof note === 'string') {
      return account.emit(
        rejectedEvent({
          rejection: invalid(note),
          origin,
          original: Buffer.from(original, 'base64'),
          time,
          account: name,
        }),
      );
    }
    await enter(account, (stored ?? note).data);
    if (stored) continue;
    workspace.put(booksKey(name), creditNoteField(note.data.number), note);
    return account.emit(note);
  }
}
