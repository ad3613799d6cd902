import type { Period } from '@meterline/calendar';
import {
  invoiceTotals,
  outputEvent,
  referenceOf,
  type Invoice,
  type InvoiceEvent,
  type InvoiceLine,
} from '@meterline/contracts';
import { completeInvoice } from '@meterline/migrations';
import { json } from '@meterline/state';
import type { Terms } from '@meterline/terms';
import type { Account, ReadAccount } from './context.ts';
import { booksKey, invoiceField } from './documents.ts';
import { middleOf } from './period-books.ts';

/** Those of the numbers that are stored. Invoices of format 1 stay stored as they were issued, and are completed here. */
export async function storedInvoices(
  { workspace, name }: ReadAccount,
  numbers: readonly number[],
): Promise<InvoiceEvent[]> {
  const found = await workspace.loadMany(booksKey(name), numbers.map(invoiceField), json<InvoiceEvent>());
  return found.flatMap((invoice) => (invoice ? [completeInvoice(invoice)] : []));
}

/** An invoice is never due before it can be issued. */
export function dueAt(terms: Terms, period: Period): number {
  const { end } = period;
  const { payment, dueDays } = terms.account;
  return payment === 'balance' ? end : Math.max(terms.calendar.daysAfter(end, dueDays), terms.closeOf(period));
}

export type Draft = Omit<Invoice, 'number' | 'reference' | 'issuedAt'>;

export function draftOf(terms: Terms, whole: Period, lines: InvoiceLine[]): Draft {
  const { calendar, account } = terms;
  const period = terms.shownPart(whole);
  return {
    currency: terms.currency,
    periodStart: calendar.format(period.start),
    periodEnd: calendar.format(period.end),
    dueAt: calendar.format(dueAt(terms, period)),
    payment: account.payment,
    seller: terms.catalog.seller ?? null,
    billTo: account.billTo ?? null,
    taxRate: terms.taxRate(whole) ?? null,
    ...invoiceTotals(lines, terms.digits),
    lines,
  };
}

function issue({ name, ledger, terms, workspace, emit }: Account, draft: Draft, clock: number): InvoiceEvent {
  const number = ledger.invoices + 1;
  const data = {
    number,
    reference: referenceOf('INV', name, number),
    issuedAt: terms.calendar.format(clock),
    ...draft,
  };
  const invoice = outputEvent('invoice.issued', name, [number], draft.periodEnd, data);
  workspace.put(booksKey(name), invoiceField(number), invoice);
  emit(invoice);
  return invoice;
}

/**
 * Issues a period's invoice; after the account's end, only if it has lines. A rebuild finds the invoices that were
 * issued before already stored: they are facts, and are returned as they stand, so that whatever now comes out
 * differently becomes a correction.
 */
export async function invoicesFor(
  account: Account,
  period: Period,
  lines: InvoiceLine[],
  clock: number,
): Promise<Invoice[]> {
  const { ledger, terms } = account;
  const invoices: Invoice[] = [];
  for (let covered = false; !covered;) {
    const [stored] = await storedInvoices(account, [ledger.invoices + 1]);
    if (!stored && lines.length === 0) break;
    const { data } = stored ?? issue(account, draftOf(terms, period, lines), clock);
    const middle = middleOf(data.periodStart, data.periodEnd);
    if (middle >= period.end) break;
    covered = middle >= period.start;
    invoices.push(data);
    ledger.invoices++;
  }
  return invoices;
}
