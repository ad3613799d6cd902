// What `max`, `unique` and `percentile` share. Each rate has a figure of its own in each stretch, and an hour adds what
// it raises that figure by.
import { toUnits } from '@meterline/money';
import type { ByMeter } from '../settle/documents.ts';
import type { Group } from '../settle/overlay.ts';
import { addTo } from '../settle/tally.ts';
import type { HourMeter, Piece } from './hour-meter.ts';

/** No name holds half a surrogate pair. */
const SEPARATOR = '\udc00';

/** What the period's document keeps a figure under. The first stretch, which is mostly the only one, is not named. */
export function figureName({ sku, stretches }: HourMeter, { name }: Piece, rate: string): string {
  if (name !== stretches[0]?.name) return [sku, rate, name].join(SEPARATOR);
  return rate ? sku + SEPARATOR + rate : sku;
}

export const skuOfFigure = (name: string) => name.split(SEPARATOR, 1)[0] as string;

/** The names of all a SKU's figures. */
export const figureNames = (all: ByMeter<unknown>, sku: string) =>
  [...all.keys()].filter((name) => skuOfFigure(name) === sku);

/** The rates that have a figure in a stretch. */
export function ratesIn(all: ByMeter<unknown>, meter: HourMeter, stretch: Piece): string[] {
  return figureNames(all, meter.sku).flatMap((name) => {
    const rate = name.split(SEPARATOR)[1] ?? '';
    return name === figureName(meter, stretch, rate) ? rate : [];
  });
}

/** Drops the figures of the stretches that an edit has done away with. */
export function forgetOtherStretches(all: ByMeter<unknown>, meter: HourMeter): void {
  const current = meter.stretches.flatMap((one) =>
    ratesIn(all, meter, one).map((rate) => figureName(meter, one, rate)),
  );
  for (const name of figureNames(all, meter.sku)) if (!current.includes(name)) all.delete(name);
}

/** By rate: what all resources held together within a piece, from each instant at which that changed. */
export function heldTogether(meter: HourMeter, piece: Piece, groups: readonly Group[]) {
  const rates = new Map<string, Map<number, bigint>>();
  for (const { resources, spans } of groups) {
    for (const { start, end, quantity, dimensions } of spans) {
      if (start >= piece.end || end <= piece.start) continue;
      const { rate } = meter.lot(piece, dimensions);
      const steps = rates.get(rate) ?? new Map<number, bigint>();
      const units = toUnits(quantity) * BigInt(resources.length);
      addTo(steps, Math.max(start, piece.start), units);
      if (end < piece.end) addTo(steps, end, -units);
      rates.set(rate, steps);
    }
  }
  return new Map(
    [...rates].map(([rate, steps]) => {
      let units = 0n;
      return [rate, [...steps].sort(([a], [b]) => a - b).map(([at, step]) => ({ at, units: (units += step) }))];
    }),
  );
}
