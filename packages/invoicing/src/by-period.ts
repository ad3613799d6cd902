// An invoice bills its own period and corrects others. These tell its lines and its credit notes apart by period.
import type { Calendar } from '@meterline/calendar';
import { groupBy, middleOf, type Invoice, type InvoiceLine } from '@meterline/contracts';
import { totalOf, type Decimal } from '@meterline/money';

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

/** Credit notes take from their invoice's own period first, and then from those that the invoice corrected. */
export function creditedByPeriod(calendar: Calendar, invoice: Billing, credited: Decimal): Map<number, Decimal> {
  let left = credited;
  const parts = new Map<number, Decimal>();
  for (const [start, lines] of linesByPeriod(calendar, invoice)) {
    const taken = totalOf(lines).clamp(0, left);
    left = left.minus(taken);
    parts.set(start, taken);
  }
  return parts;
}
