import { compareText } from '@meterline/contracts';
import { UNIT } from '@meterline/money';
import type { CountSeries } from '../usage/count-series.ts';
import { CountedUnits } from './counted.ts';
import type { HourMeter, Lot, Piece } from './hour-meter.ts';
import { figureName, figureNames, ratesIn } from './levels.ts';

interface Sighting {
  key: string;
  at: number;
  resource: string;
  lot: Lot;
}

const isEarlier = (a: Sighting, b: Sighting) =>
  (a.at - b.at || compareText(a.resource, b.resource) || compareText(a.lot.dimensions, b.lot.dimensions)) < 0;

/** The first sighting of each key in a range, under each of a piece's rates. */
function firstSightings(meter: HourMeter, piece: Piece, all: readonly CountSeries[], start: number, end: number) {
  const sightings = new Map<string, Sighting>();
  for (const series of all) {
    const at = series.startFrom(start);
    if (at >= end) continue;
    const sighting = { key: series.key, at, resource: series.resource, lot: meter.lot(piece, series.dimensions) };
    const name = `${series.key}\udc00${sighting.lot.rate}`;
    const known = sightings.get(name);
    if (!known || isEarlier(sighting, known)) sightings.set(name, sighting);
  }
  return sightings.values();
}

/** Notes a key's sighting for a stretch, which may lie ahead. Returns whether it is the period's first. */
function noteSighting(meter: HourMeter, stretch: Piece, { key, at, lot }: Sighting): boolean {
  const { hour, document, outdated } = meter.settling;
  const name = figureName(meter, stretch, lot.rate);
  const seen = document.seen.get(name) ?? new Map<string, number>();
  const first = seen.get(key) ?? at;
  if (first < at) return false;
  if (first >= Math.max(hour.end, stretch.start)) outdated.push(first);
  document.seen.set(name, seen.set(key, at));
  return true;
}

/**
 * The distinct keys from the period's start to the stretch's end. Each counts in the hour, and for the resource, that saw
 * it first. Those of earlier stretches count together at the stretch's start.
 */
export function measureUnique(meter: HourMeter, all: readonly CountSeries[]): void {
  const { hour, again, document, outdated } = meter.settling;
  // An edit can have moved this hour's keys to another rate.
  for (const name of again ? figureNames(document.seen, meter.sku) : []) {
    const seen = document.seen.get(name);
    for (const [key, at] of seen ?? []) if (at >= hour.start && at < hour.end) seen?.delete(key);
  }
  const counted = new CountedUnits(meter);
  for (const stretch of meter.stretches) {
    const earlier = [...firstSightings(meter, stretch, all, hour.start, Math.min(hour.end, stretch.start))];
    const firsts = earlier.filter((sighting) => noteSighting(meter, stretch, sighting));
    if (firsts.length && stretch.start >= hour.end) outdated.push(stretch.start);
    const piece = meter.pieces.find(({ name }) => name === stretch.name);
    if (!piece) continue;
    for (const rate of piece.start === stretch.start ? ratesIn(document.seen, meter, stretch) : []) {
      const times = [...(document.seen.get(figureName(meter, stretch, rate))?.values() ?? [])];
      const known = times.filter((at) => at < stretch.start).length;
      if (known) counted.add('', meter.lot(piece, '', rate), UNIT * BigInt(known));
    }
    for (const sighting of firstSightings(meter, piece, all, piece.start, piece.end)) {
      if (noteSighting(meter, stretch, sighting)) counted.add(sighting.resource, sighting.lot, UNIT);
    }
  }
  counted.finish();
}
