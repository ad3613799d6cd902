import type { Period } from '@meterline/calendar';
import type { InvoiceLine } from '@meterline/contracts';
import { Decimal, Fraction, totalOf } from '@meterline/money';
import { line } from '@meterline/rating';
import type { Terms } from '@meterline/terms';

/** A period's lines, followed by the tax on their sum. The rate is the one in force at the period's end. */
export function withTax(terms: Terms, period: Period, lines: InvoiceLine[]): InvoiceLine[] {
  const rate = terms.taxRate(period);
  if (rate === undefined || rate === '0') return lines;
  const subtotal = totalOf(lines);
  if (subtotal.isZero()) return lines;
  const tax = Fraction.of(subtotal.toFixed()).times(rate).round(terms.digits);
  const description = `Tax at ${new Decimal(rate).times(100).toFixed()}%`;
  return [...lines, line(terms, 'tax', description, terms.shownPart(period), tax, { rate })];
}
