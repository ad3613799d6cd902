import type { CountSeries } from '../usage/count-series.ts';
import { CountedUnits } from './counted.ts';
import type { HourMeter } from './hour-meter.ts';
import { takeBack } from './reversals.ts';

/** The sum of the counts, or of the durations, less what reversals take back. */
export function measureSum(meter: HourMeter, all: readonly CountSeries[], reversals?: readonly CountSeries[]): void {
  const counted = new CountedUnits(meter);
  for (const series of all) {
    for (const piece of meter.pieces) {
      const units = series.sum(piece);
      if (units) counted.add(series.resource, meter.lot(piece, series.dimensions), units);
    }
  }
  if (reversals) takeBack(counted, all, reversals);
  counted.finish();
}
