// An account's figures: what the journal shows, with what rating says is not invoiced yet.
import { usageMeters, type Alert } from '@meterline/contracts';
import type { Bill, Projection } from '@meterline/invoicing';
import { Decimal, sumDecimals, totalOf } from '@meterline/money';
import { highestLevel } from '@meterline/rating';
import type { Terms } from '@meterline/terms';
import type { CollectionState } from './state.ts';

type Figures = Pick<CollectionState, 'journal' | 'uninvoiced'>;

/** What was paid, less what has fallen due or been deducted. */
export function balanceOf({ journal, uninvoiced: { deducted, lowered } }: Figures): Decimal {
  const balance = new Decimal(journal.notYetDue).minus(journal.debt);
  return (deducted ?? lowered) ? balance.minus(deducted ?? 0).minus(lowered ?? 0) : balance;
}

/** What a balance lacks. A debt that rounds to 0 is none. */
export const owedBy = (balance: Decimal, digits: number): Decimal =>
  balance.isNegative() && !balance.toDecimalPlaces(digits).isZero() ? balance.negated() : new Decimal(0);

/** What was paid, less all that is billed or used, whether or not it is due or has been deducted. */
export function availableTo(
  { journal, uninvoiced: { lowered = '0', raised = '0' } }: Figures,
  projection: Projection,
): Decimal {
  return sumDecimals([
    journal.debt,
    lowered,
    raised,
    ...projection.openBills.map(({ lines }) => totalOf(lines)),
  ]).negated();
}

/** What a `spend` or `used` alert finds in a period's bill. */
export function usageValue(terms: Terms, bill: Bill | undefined, { used, sku }: Alert): Decimal {
  if (!bill) return new Decimal(0);
  if (sku === undefined) return totalOf(bill.lines.filter(({ type }) => type === 'usage_fee'));
  const level = used === undefined ? undefined : highestLevel(terms, bill.period, bill.usage, sku);
  if (level) return new Decimal(level.toText());
  const meters = usageMeters(bill.lines).filter((meter) => meter.sku === sku);
  return sumDecimals(meters.map((meter) => (used === undefined ? meter.amount : meter.used)));
}

/** What an alert compares with its threshold. A credit that is in force counts as balance. */
export function alertValue(figures: Figures, projection: Projection, alert: Alert): Decimal {
  const { terms, now } = projection;
  const bill = projection.openBills.find(({ period }) => period.end > now);
  if (alert.balance === undefined) return usageValue(terms, bill, alert);
  return availableTo(figures, projection).plus(bill ? terms.unspentCredit(now, bill.drawn).toText() : 0);
}
