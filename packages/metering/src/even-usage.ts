// The totals that usage would have if it were spread evenly over a period. Estimates are rated from them.
import type { Period, Range } from '@meterline/calendar';
import type { Dimensions } from '@meterline/contracts';
import type { Fraction } from '@meterline/money';
import { isLevel, rateFor, type Terms, type UsageTotal } from '@meterline/terms';
import { coverHour } from './measures/cover.ts';
import { Tally } from './settle/tally.ts';

export interface EvenUse {
  sku: string;
  dimensions: Dimensions;
  /** In the meter's units. A level has this figure in each of its stretches. */
  quantity: Fraction;
  /** What `roundUp` adds to that. */
  roundedUp: Fraction;
}

/** Gives a function that adds a use's share of an hour to that hour's tally. */
function usageByHour(terms: Terms, period: Period, { sku, dimensions, quantity, roundedUp }: EvenUse) {
  const meter = terms.meter(sku, period);
  if (!meter) throw new RangeError(`the SKU ${sku} is not configured`);
  const { measure } = meter.sku;
  const { perUnit } = terms.metering(sku, measure, period);
  const billed = terms.billedPart(period);
  const level = isLevel(meter.sku);
  const pieces = level ? terms.levelStretches(sku, meter) : terms.pieces(sku, billed);
  const unitsBefore = (instant: number) =>
    quantity
      .times(perUnit)
      .times(instant - billed.start)
      .over(billed.end - billed.start)
      .floorUnits();
  return (hour: Range, tally: Tally) => {
    for (const { start, end, pricing } of pieces) {
      const [from, to] = [Math.max(start, hour.start), Math.min(end, hour.end)];
      if (from >= to) continue;
      const rate = pricing ? rateFor(pricing, dimensions).name : '';
      const slot: Omit<UsageTotal, 'part' | 'quantity'> = {
        sku,
        measure,
        pieceStart: start,
        subscription: '',
        rate,
        dimensions: '',
      };
      if (!level) tally.add({ ...slot, part: 'running' }, unitsBefore(to) - unitsBefore(from));
      else if (from === start) tally.add({ ...slot, part: 'running' }, quantity.floorUnits());
      if (to === billed.end) tally.add({ ...slot, part: 'rounded-running' }, roundedUp.times(perUnit).floorUnits());
    }
  };
}

/** Reservations and savings plans cover it hour by hour, as they do real usage. */
export function evenUsage(terms: Terms, period: Period, uses: readonly EvenUse[]): UsageTotal[] {
  const adders = uses.map((use) => usageByHour(terms, period, use));
  const all = new Tally();
  for (const hour of terms.calendar.hoursIn(terms.billedPart(period))) {
    const tally = new Tally();
    for (const add of adders) add(hour, tally);
    coverHour({ terms, period, hour, tally });
    all.include(tally, 1n);
  }
  return all.totals();
}
