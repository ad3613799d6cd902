// The rules by which an account's invoices are held for review.
import { quote, type Review } from '@meterline/contracts';
import { Decimal } from '@meterline/money';
import type { Draft } from './drafts.ts';

/** Whether `total` is above `last` by more than this percentage of it. */
export const exceedsBy = (total: Decimal | string, last: Decimal | string, percent: string) =>
  new Decimal(total).minus(last).times(100).gt(new Decimal(last).abs().times(percent));

/** Why a draft must wait for approval, if it must. `lastTotal` is that of the period before, if it has an invoice. */
export function reviewCause(
  { above, growthPercent, unpriced, always }: Review,
  { total, currency, lines }: Pick<Draft, 'total' | 'currency' | 'lines'>,
  lastTotal: string | undefined,
): string | undefined {
  if (above !== undefined && new Decimal(total).gt(above)) return `its total of ${total} ${currency} is above ${above}`;
  if (growthPercent !== undefined && lastTotal !== undefined && exceedsBy(total, lastTotal, growthPercent))
    return `its total of ${total} ${currency} is more than ${growthPercent}% above the last invoice's ${lastTotal}`;
  const priceless = unpriced && lines.flatMap(({ meters }) => meters).find((meter) => meter.unpriced);
  if (priceless) return `usage of the SKU ${quote(priceless.sku)} has no price`;
  return always ? "all of the account's invoices are reviewed" : undefined;
}
