// The rules by which an account's invoices are held for review.
import { secondsOf } from '@meterline/calendar';
import { quote, type Review } from '@meterline/contracts';
import type { Receivable } from '@meterline/contracts/responses';
import { Decimal } from '@meterline/money';
import type { Draft } from './drafts.ts';

/** Whether `total` is above `last` by more than this percentage of it. */
export const exceedsBy = (total: Decimal | string, last: Decimal | string, percent: string) =>
  new Decimal(total).minus(last).times(100).gt(new Decimal(last).abs().times(percent));

/** What growth is measured against: the total of the latest period's invoice, whichever was issued last. */
export const lastTotalOf = (invoices: readonly Pick<Receivable, 'periodEnd' | 'total' | 'replacedBy'>[]) =>
  invoices
    .filter(({ replacedBy }) => replacedBy === undefined)
    .sort((a, b) => secondsOf(a.periodEnd) - secondsOf(b.periodEnd))
    .at(-1)?.total;

export const unpricedSkusIn = (lines: Draft['lines']) => [
  ...new Set(lines.flatMap(({ meters }) => meters).flatMap(({ sku, unpriced }) => (unpriced ? [sku] : []))),
];

/** Why a draft must wait for approval, if it must. `lastTotal` is that of the period before, if it has an invoice. */
export function reviewCause(
  { above, growthPercent, unpriced, always }: Review,
  { total, currency, lines }: Pick<Draft, 'total' | 'currency' | 'lines'>,
  lastTotal: string | undefined,
): string | undefined {
  if (above !== undefined && new Decimal(total).gt(above)) return `its total of ${total} ${currency} is above ${above}`;
  if (growthPercent !== undefined && lastTotal !== undefined && exceedsBy(total, lastTotal, growthPercent))
    return `its total of ${total} ${currency} is more than ${growthPercent}% above the last invoice's ${lastTotal}`;
  const [unpricedSku] = unpriced ? unpricedSkusIn(lines) : [];
  if (unpricedSku !== undefined) return `usage of the SKU ${quote(unpricedSku)} has no price`;
  return always ? "all of the account's invoices are reviewed" : undefined;
}
