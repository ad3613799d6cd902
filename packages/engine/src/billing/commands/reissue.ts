// Replacing an invoice with one for what its period should cost now.
import { Arrears } from '@meterline/collections';
import type { CreditNoteEvent, InvoiceEvent, ReissueEvent } from '@meterline/contracts';
import {
  creditNoteFor,
  draftOf,
  invoiceFor,
  openBooks,
  periodOf,
  reissuedLines,
  type PeriodBooks,
} from '@meterline/invoicing';
import { firstActivityOf, reviewClosed } from '../balance.ts';
import { historyOf, issue, nextStoredCreditNote, nextStoredInvoice } from '../documents.ts';
import { enterInvoice, isCausedBy } from '../entering.ts';
import type { Account } from '../state.ts';
import { brokenTotal } from './assumptions.ts';
import { standingInvoice } from './credit.ts';
import { refused, type Accepted, type Refused } from './verdicts.ts';

interface Documents {
  note: CreditNoteEvent | undefined;
  invoice: InvoiceEvent;
}

async function propose(
  account: Account,
  books: PeriodBooks,
  event: ReissueEvent,
  now: number,
): Promise<Documents | Refused> {
  const { name, state, terms } = account;
  const history = await historyOf(account);
  const old = standingInvoice(account, history, event.invoice);
  if ('status' in old) return old;
  const [cause, total, creditedBefore] = [
    { source: event.source, id: event.id },
    history.leftToCredit(old),
    history.credited(old),
  ];
  const request = { number: state.creditNotes + 1, reason: event.reason, writeOff: false, cause, time: now };
  const note = total.gt(0)
    ? creditNoteFor(name, terms, { ...request, invoice: old, total, creditedBefore })
    : undefined;

  const period = periodOf(terms.calendar, old);
  const superseded = books.copy();
  superseded.supersedeCredits(old, history.partsOf(old));
  const bills = superseded.bills(firstActivityOf(account), period.end, { tracedFrom: period.start });
  const rated = bills.find((bill) => bill.period.start === period.start)?.lines ?? books.finalLines(period.start);
  const lines = reissuedLines(terms, { old, note: note?.data, history, lines: rated });
  const issuedAt = terms.calendar.format(now);
  const draft = { ...draftOf(terms, period, lines, now), ...books.lateUsage, replaces: old.number, cause };
  if (draft.payment === 'balance') draft.dueAt = issuedAt;
  return { note, invoice: invoiceFor(name, state.invoices + 1, draft, issuedAt) };
}

export async function reissueInvoice(account: Account, event: ReissueEvent, now: number): Promise<Accepted | Refused> {
  const { state } = account;
  const [books, storedNote, stored] = await Promise.all([
    openBooks(account),
    nextStoredCreditNote(account),
    nextStoredInvoice(account),
  ]);
  const proposed = await propose(account, books, event, now);
  if ('status' in proposed) return proposed;
  if (stored && !isCausedBy(stored.data, event))
    return refused(`invoice ${stored.data.number} was issued for another cause`);
  const refusal = stored ? undefined : brokenTotal(event, proposed.invoice.data);
  if (refusal) return refusal;
  if (proposed.note && !storedNote) issue(account, proposed.note);
  const { data: invoice } = stored ?? issue(account, proposed.invoice);

  const [arrears, notesBefore] = [new Arrears(account), state.creditNotes];
  const { charged } = arrears;
  const bills = books.bills(firstActivityOf(account), state.closedThrough);
  await enterInvoice(account, invoice, { books, bills, notBefore: now });
  reviewClosed(account, books, now);
  arrears.afterCharging(charged, now);
  return {
    status: 'accepted',
    invoices: [invoice.number],
    ...(state.creditNotes > notesBefore && { creditNote: state.creditNotes }),
  };
}
