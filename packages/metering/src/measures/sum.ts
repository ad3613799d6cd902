import type { CountSeries } from '../usage/count-series.ts';
import { CountedUnits } from './counted.ts';
import { HourMeter, unitsOf, type Settling } from './hour-meter.ts';

/** The sum of the counts. */
export function measureSum(settling: Settling, sku: string, all: readonly CountSeries[]): void {
  const meter = new HourMeter(settling, sku, 'sum');
  const counted = new CountedUnits(meter);
  for (const series of all) {
    for (const piece of meter.pieces) {
      const units = series.within(piece).reduce((total, { sum }) => total + unitsOf(sum), 0n);
      counted.add(series.resource, piece.start, units);
    }
  }
  counted.finish();
}
