// An account's figures: what the journal shows, with what rating says is not invoiced yet.
import { usageMeters, type Alert } from '@meterline/contracts';
import type { Projection } from '@meterline/invoicing';
import { Decimal, sumDecimals, totalOf } from '@meterline/money';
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

/** What an alert compares with its threshold. */
export function alertValue(figures: Figures, projection: Projection, { balance, used, sku }: Alert): Decimal {
  if (balance !== undefined) return availableTo(figures, projection);
  const { lines = [] } = projection.openBills.find(({ period }) => period.end > projection.now) ?? {};
  if (sku === undefined) return totalOf(lines.filter(({ type }) => type === 'usage_fee'));
  const meters = usageMeters(lines).filter((meter) => meter.sku === sku);
  return sumDecimals(meters.map((meter) => (used === undefined ? meter.amount : meter.used)));
}
