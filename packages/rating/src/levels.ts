import type { Period } from '@meterline/calendar';
import { groupBy } from '@meterline/contracts';
import { Fraction } from '@meterline/money';
import { isLevel, stretchAt, type Terms, type UsageTotal } from '@meterline/terms';

/**
 * The highest figure that a level has reached in any stretch of a period, with its rates added up. A meter's `used` is
 * their mean. Undefined for a SKU that is no level.
 */
export function highestLevel(
  terms: Terms,
  period: Period,
  usage: readonly UsageTotal[],
  sku: string,
): Fraction | undefined {
  const meter = terms.meter(sku, period);
  if (!meter || !isLevel(meter.sku)) return undefined;
  const stretches = terms.levelStretches(sku, meter);
  const own = usage.filter((total) => total.sku === sku && total.measure === meter.sku.measure);
  return [...groupBy(own, ({ pieceStart }) => stretchAt(stretches, pieceStart)).values()]
    .map((totals) => Fraction.sum(totals.map(({ quantity }) => Fraction.of(quantity))))
    .reduce((highest, figure) => highest.max(figure), Fraction.ZERO);
}
