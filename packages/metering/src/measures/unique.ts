import { UNIT } from '@meterline/money';
import type { CountSeries } from '../usage/count-series.ts';
import { CountedUnits } from './counted.ts';
import { HourMeter, type Settling } from './hour-meter.ts';

/** The period's distinct keys. Each counts in the hour, and for the resource, that saw it first. */
export function measureUnique(settling: Settling, sku: string, all: readonly CountSeries[]): void {
  const { hour, document, outdated } = settling;
  const sightings = new Map<string, { at: number; resource: string }>();
  for (const { key, resource, earliest: at } of all) {
    const known = sightings.get(key);
    if (!known || at < known.at || (at === known.at && resource < known.resource)) sightings.set(key, { at, resource });
  }

  const seen = document.seen.get(sku) ?? new Map<string, number>();
  document.seen.set(sku, seen);
  const counted = new CountedUnits(new HourMeter(settling, sku, 'unique'));
  for (const [key, { at, resource }] of sightings) {
    const first = seen.get(key) ?? at;
    if (first < hour.start) continue;
    if (first >= hour.end) outdated.push(first);
    seen.set(key, at);
    counted.add(resource, at, UNIT);
  }
  counted.finish();
}
