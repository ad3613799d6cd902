// Crediting, voiding and writing off an invoice.
import { secondsOf } from '@meterline/calendar';
import { Arrears } from '@meterline/collections';
import type { CreditEvent, CreditNote, CreditNoteEvent, Invoice } from '@meterline/contracts';
import { creditNoteFor, openBooks, type History } from '@meterline/invoicing';
import { receivableOf } from '@meterline/journal';
import { Decimal } from '@meterline/money';
import { reviewClosed } from '../balance.ts';
import { historyOf, issue, nextStoredCreditNote } from '../documents.ts';
import { enterCreditNote, isCausedBy } from '../entering.ts';
import type { Account } from '../state.ts';
import { readBalances } from '../stored-journal.ts';
import { noInvoice } from './assumptions.ts';
import { refused, type Accepted, type Refused } from './verdicts.ts';

/** The invoice that an event names, unless there is none or it has been replaced. */
export function standingInvoice(account: Account, history: History, number: number): Invoice | Refused {
  const invoice = history.invoices[number - 1];
  if (!invoice) return noInvoice(account, number);
  if (number <= (account.state.discardedInvoices ?? 0))
    return refused(`invoice ${number} was voided when the account was discarded`);
  const replacement = history.replacementOf(invoice);
  return replacement ? refused(`invoice ${number} was replaced by invoice ${replacement.number}`) : invoice;
}

async function leftToPay(account: Account, number: number): Promise<Decimal> {
  const invoice = (await readBalances(account)).invoices[number - 1];
  return new Decimal(invoice ? receivableOf(invoice).remaining : 0);
}

/** The amount to credit, or why nothing can be. */
async function amountOf(
  account: Account,
  history: History,
  invoice: Invoice,
  event: CreditEvent,
): Promise<Decimal | Refused> {
  const { digits } = account.terms;
  const { number, total, currency } = invoice;
  const [most, left] = event.writeOff
    ? [await leftToPay(account, number), 'left to pay']
    : [history.leftToCredit(invoice), 'left to credit'];
  if (most.lte(0)) {
    const why = event.writeOff
      ? ''
      : `: its total is ${total}, and credit notes or later invoices have given that back`;
    return refused(`invoice ${number} has nothing ${left}${why}`);
  }
  const amount = new Decimal(event.amount ?? most);
  if (amount.decimalPlaces() > digits)
    return refused(`data.amount is ${amount.toFixed()}, but ${currency} has ${digits} decimals`, 'invalid');
  return amount.lte(most)
    ? amount
    : refused(`data.amount is ${amount.toFixed()}, but invoice ${number} has only ${most.toFixed(digits)} ${left}`);
}

async function propose(account: Account, event: CreditEvent): Promise<CreditNoteEvent | Refused> {
  const history = await historyOf(account);
  // A reissue can leave something to pay of the old invoice, which must not be beyond a write-off.
  const isOwed = event.writeOff && (await leftToPay(account, event.invoice)).gt(0);
  const invoice = (isOwed && history.invoices[event.invoice - 1]) || standingInvoice(account, history, event.invoice);
  if ('status' in invoice) return invoice;
  const total = await amountOf(account, history, invoice, event);
  if ('status' in total) return total;
  const { source, id, reason, writeOff, time } = event;
  const note = { number: account.state.creditNotes + 1, reason, writeOff, cause: { source, id }, time };
  return creditNoteFor(account.name, account.terms, {
    ...note,
    invoice,
    total,
    creditedBefore: history.credited(invoice),
  });
}

async function enter(account: Account, note: CreditNote): Promise<Accepted> {
  const [books, arrears, at] = [await openBooks(account), new Arrears(account), secondsOf(note.issuedAt)];
  const { charged } = arrears;
  await enterCreditNote(account, books, note);
  reviewClosed(account, books, at);
  arrears.afterCharging(charged, at);
  return { status: 'accepted', creditNote: note.number, amount: note.total };
}

export async function creditInvoice(account: Account, event: CreditEvent): Promise<Accepted | Refused> {
  for (;;) {
    const stored = await nextStoredCreditNote(account);
    const canBeEntered = stored !== undefined && stored.data.invoice <= account.state.invoices;
    if (canBeEntered && isCausedBy(stored.data, event)) return enter(account, stored.data);
    const note = await propose(account, event);
    if ('status' in note) return note;
    if (!stored) return enter(account, issue(account, note).data);
    if (!canBeEntered) return refused(`credit note ${stored.data.number} was issued for another event`);
    // The event behind this stored note is no longer accepted, but the note was issued, and comes first.
    await enter(account, stored.data);
  }
}
