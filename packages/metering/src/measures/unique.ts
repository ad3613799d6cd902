import { compareText } from '@meterline/contracts';
import { UNIT } from '@meterline/money';
import type { CountSeries } from '../usage/count-series.ts';
import { CountedUnits } from './counted.ts';
import type { HourMeter, Lot } from './hour-meter.ts';
import { byRate, meterName } from './levels.ts';

interface Sighting {
  key: string;
  at: number;
  resource: string;
  lot: Lot;
}

const isEarlier = (a: Sighting, b: Sighting) =>
  (a.at - b.at || compareText(a.resource, b.resource) || compareText(a.lot.dimensions, b.lot.dimensions)) < 0;

/** The hour's first sighting of each key under each rate. */
function firstSightings(meter: HourMeter, all: readonly CountSeries[]): Iterable<Sighting> {
  const sightings = new Map<string, Sighting>();
  for (const series of all) {
    for (const piece of meter.pieces) {
      const at = series.startFrom(piece.start);
      if (at >= piece.end) continue;
      const sighting = { key: series.key, at, resource: series.resource, lot: meter.lot(piece, series.dimensions) };
      const name = meterName(series.key, sighting.lot.rate);
      const known = sightings.get(name);
      if (!known || isEarlier(sighting, known)) sightings.set(name, sighting);
    }
  }
  return sightings.values();
}

/** The period's distinct keys. Each counts in the hour, and for the resource, that saw it first. */
export function measureUnique(meter: HourMeter, all: readonly CountSeries[]): void {
  const { hour, again, document, outdated } = meter.settling;
  // An edit can have moved this hour's keys to another rate.
  for (const seen of again ? byRate(document.seen, meter.sku).values() : []) {
    for (const [key, at] of seen) if (at >= hour.start && at < hour.end) seen.delete(key);
  }
  const counted = new CountedUnits(meter);
  for (const { key, at, resource, lot } of firstSightings(meter, all)) {
    const name = meterName(meter.sku, lot.rate);
    const seen = document.seen.get(name) ?? new Map<string, number>();
    const first = seen.get(key) ?? at;
    if (first < hour.start) continue;
    if (first >= hour.end) outdated.push(first);
    document.seen.set(name, seen.set(key, at));
    counted.add(resource, lot, UNIT);
  }
  counted.finish();
}
