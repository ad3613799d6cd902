import type { Period } from '@meterline/calendar';
import {
  RULES_VERSION,
  invoiceTotals,
  outputEvent,
  referenceOf,
  type Invoice,
  type InvoiceEvent,
  type InvoiceLine,
} from '@meterline/contracts';
import type { Terms } from '@meterline/terms';

export type Draft = Omit<Invoice, 'number' | 'reference' | 'issuedAt' | 'rulesVersion'>;

/** The days to pay count from the period's end, or from the day of issue if that is later. A balance has paid already. */
function dueAt({ calendar, account }: Terms, periodEnd: number, issuedAt: number): number {
  if (account.payment === 'balance') return periodEnd;
  const dayOfIssue = calendar.startOfDay(calendar.zoneAt(issuedAt).dayAt(issuedAt));
  return Math.max(calendar.daysAfter(dayOfIssue > periodEnd ? issuedAt : periodEnd, account.dueDays), issuedAt);
}

/** A period's invoice as it would be if it were issued at `issuedAt`. */
export function draftOf(terms: Terms, whole: Period, lines: InvoiceLine[], issuedAt: number): Draft {
  const { calendar, account } = terms;
  const period = terms.shownPart(whole);
  return {
    currency: terms.currency,
    periodStart: calendar.format(period.start),
    periodEnd: calendar.format(period.end),
    dueAt: calendar.format(dueAt(terms, period.end, issuedAt)),
    payment: account.payment,
    seller: terms.catalog.seller ?? null,
    billTo: account.billTo ?? null,
    taxRate: terms.taxRate(whole) ?? null,
    ...invoiceTotals(lines, terms.digits),
    lines,
  };
}

export function invoiceFor(account: string, number: number, draft: Draft, issuedAt: string): InvoiceEvent {
  const data = {
    number,
    reference: referenceOf('INV', account, number),
    issuedAt,
    rulesVersion: RULES_VERSION,
    ...draft,
  };
  return outputEvent(
    'invoice.issued',
    account,
    [number],
    draft.replaces === undefined ? draft.periodEnd : issuedAt,
    data,
  );
}
