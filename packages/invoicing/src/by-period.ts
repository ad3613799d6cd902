// An invoice bills its own period and corrects others. These tell its lines apart by period.
import type { Calendar } from '@meterline/calendar';
import { groupBy, middleOf, type Invoice, type InvoiceLine } from '@meterline/contracts';

type Billing = Pick<Invoice, 'periodStart' | 'periodEnd' | 'lines'>;

export const periodOf = (calendar: Calendar, { periodStart, periodEnd }: Billing) =>
  calendar.periodAt(middleOf(periodStart, periodEnd));

/** By the start of the period that they are for, in the order of the invoice. */
export function linesByPeriod(calendar: Calendar, invoice: Billing): Map<number, InvoiceLine[]> {
  const own = periodOf(calendar, invoice).start;
  return groupBy(invoice.lines, ({ correctsPeriod, from, to }) =>
    correctsPeriod ? calendar.periodAt(middleOf(from, to)).start : own,
  );
}
