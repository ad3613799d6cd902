import type { Granularity, UsageBucket } from '@meterline/contracts/responses';
import { unitOf } from '@meterline/rating';
import { intersect, type Range } from '@meterline/calendar';
import { AMOUNT_DECIMALS, dimensionPairs, keepDimensions, sortedByKey, type Dimensions } from '@meterline/contracts';
import { Fraction } from '@meterline/money';
import { priceModel, type Terms, type UsageTotal } from '@meterline/terms';

export type HourTotals = readonly [hour: Range, totals: readonly UsageTotal[]];

interface Sum {
  sku: string;
  unit: string;
  dimensions: Dimensions;
  quantity: Fraction;
  amount: Fraction | undefined;
}

function bucketOf({ calendar }: Terms, hour: Range, granularity: Granularity): Range {
  if (granularity === 'hour') return hour;
  const period = calendar.periodAt(hour.start);
  if (granularity === 'month') return period;
  const zone = calendar.zoneAt(hour.start);
  const day = zone.dayAt(hour.start);
  return intersect(period, { start: zone.startOfDay(day), end: zone.startOfDay(day + 1) });
}

function addTotal(sums: Map<string, Sum>, terms: Terms, total: UsageTotal, groupBy: readonly string[]): void {
  const { sku, measure, pieceStart, part } = total;
  if (part === 'reserved') return;
  const period = terms.calendar.periodAt(pieceStart);
  const { meter } = terms.metering(sku, measure, period);
  const quantity = terms.unitsOf(total, period);
  const pricing = terms.pricingOf(total, period);
  const price = part === 'stopped' ? pricing?.stoppedPrice : pricing && priceModel(pricing).listPrice;
  const unit = unitOf(measure, meter?.sku);
  const dimensions = keepDimensions(total.dimensions, groupBy);
  const key = `${sku}\0${unit}\0${dimensions}`;
  const sum = sums.get(key) ?? { sku, unit, dimensions, quantity: Fraction.ZERO, amount: Fraction.ZERO };
  const amount = price === undefined ? undefined : sum.amount?.plus(quantity.times(price));
  sums.set(key, { ...sum, quantity: sum.quantity.plus(quantity), amount });
}

/** Adds hours up into buckets on the account's wall clock. Buckets with no usage are left out. */
export function bucketUsage(
  terms: Terms,
  hours: readonly HourTotals[],
  granularity: Granularity,
  settledThrough: number,
  groupBy: readonly string[] = [],
): UsageBucket[] {
  const buckets = new Map<number, { range: Range; sums: Map<string, Sum> }>();
  for (const [hour, totals] of hours) {
    if (totals.length === 0) continue;
    const range = bucketOf(terms, hour, granularity);
    const bucket = buckets.get(range.start) ?? { range, sums: new Map<string, Sum>() };
    buckets.set(range.start, bucket);
    for (const total of totals) addTotal(bucket.sums, terms, total, groupBy);
  }
  return [...buckets.values()].map(({ range, sums }) => ({
    start: terms.calendar.format(range.start),
    end: terms.calendar.format(range.end),
    settled: range.end <= settledThrough,
    meters: sortedByKey(sums).map(([, { sku, unit, dimensions, quantity, amount }]) => ({
      sku,
      unit,
      ...(groupBy.length > 0 && { dimensions: Object.fromEntries(dimensionPairs(dimensions)) }),
      quantity: quantity.toText(),
      amount: amount?.toText(AMOUNT_DECIMALS) ?? null,
    })),
  }));
}
