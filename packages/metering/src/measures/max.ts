import { compareText, groupBy } from '@meterline/contracts';
import { fromUnits, toUnits } from '@meterline/money';
import type { Group } from '../settle/overlay.ts';
import type { CountSeries } from '../usage/count-series.ts';
import { CountedUnits } from './counted.ts';
import type { HourMeter, Lot, Piece } from './hour-meter.ts';
import { figureName, heldTogether, ratesIn } from './levels.ts';

interface Reading {
  at: number;
  resource: string;
  lot: Lot;
  units: bigint;
}

/** In order of time, and within a second the largest first. */
const compareReadings = (a: Reading, b: Reading) =>
  a.at - b.at ||
  Number(b.units - a.units) ||
  compareText(a.resource, b.resource) ||
  compareText(a.lot.dimensions, b.lot.dimensions);

/** The counts in a range, at the rates that they have under a piece's prices. */
function countsIn(meter: HourMeter, piece: Piece, all: readonly CountSeries[], start: number, end: number): Reading[] {
  return all.flatMap((series) =>
    series.within({ start, end }).map(({ at, max }) => {
      return { at, resource: series.resource, lot: meter.lot(piece, series.dimensions), units: toUnits(max) };
    }),
  );
}

/** Notes the hour's latest count before a stretch, under each of that stretch's rates. */
function noteLatestCounts(meter: HourMeter, stretch: Piece, all: readonly CountSeries[]): void {
  const { hour, again, document, outdated } = meter.settling;
  const end = Math.min(hour.end, stretch.start);
  let changed = false;
  for (const rate of again ? ratesIn(document.peaks, meter, stretch) : []) {
    const peaks = document.peaks.get(figureName(meter, stretch, rate));
    for (const at of peaks?.keys() ?? []) if (at >= hour.start && at < end && peaks?.delete(at)) changed = true;
  }
  for (const [rate, counts] of groupBy(countsIn(meter, stretch, all, hour.start, end), ({ lot }) => lot.rate)) {
    const { at, units } = counts.reduce((last, one) => ((one.at - last.at || one.units - last.units) > 0 ? one : last));
    const name = figureName(meter, stretch, rate);
    document.peaks.set(name, (document.peaks.get(name) ?? new Map<number, string>()).set(at, fromUnits(units)));
    changed = true;
  }
  if (changed && stretch.start >= hour.end) outdated.push(stretch.start);
}

/** `piece` is the hour's part of the stretch. */
function raisePeak(counted: CountedUnits, stretch: Piece, piece: Piece, rate: string, own: readonly Reading[]): void {
  const { meter } = counted;
  const { document, outdated } = meter.settling;
  const name = figureName(meter, stretch, rate);
  const peaks = document.peaks.get(name) ?? new Map<number, string>();
  let peak = 0n;
  let latestCountAt = 0;
  for (const [at, text] of peaks) {
    if (at < stretch.start) latestCountAt = Math.max(latestCountAt, at);
    else if (at < piece.start && toUnits(text) > peak) peak = toUnits(text);
  }
  const readings = [...own];
  const latestCount = piece.start === stretch.start ? peaks.get(latestCountAt) : undefined;
  if (latestCount)
    readings.push({ at: piece.start, resource: '', lot: meter.lot(piece, '', rate), units: toUnits(latestCount) });

  let highest = 0n;
  for (const { resource, lot, units } of readings.sort(compareReadings)) {
    if (units > highest) highest = units;
    if (units <= peak) continue;
    counted.add(resource, lot, units - peak);
    peak = units;
  }

  const before = toUnits(peaks.get(piece.start) ?? '0');
  if (before === highest) return;
  const lower = before < highest ? before : highest;
  for (const [at, text] of peaks) if (at > piece.start && at < stretch.end && toUnits(text) > lower) outdated.push(at);
  document.peaks.set(name, peaks.set(piece.start, fromUnits(highest)));
}

/** The largest count, or the most that was held at once. A stretch begins with the period's latest count before it. */
export function measureMax(meter: HourMeter, all: readonly CountSeries[], groups: readonly Group[]): void {
  const { hour, document } = meter.settling;
  const counted = new CountedUnits(meter);
  for (const stretch of meter.stretches) {
    if (stretch.start > hour.start) noteLatestCounts(meter, stretch, all);
    const piece = meter.pieces.find(({ name }) => name === stretch.name);
    if (!piece) continue;
    const held = [...heldTogether(meter, piece, groups)].flatMap(([rate, steps]) =>
      steps.map((step) => ({ ...step, resource: '', lot: meter.lot(piece, '', rate) })),
    );
    const byRate = groupBy([...countsIn(meter, piece, all, piece.start, piece.end), ...held], ({ lot }) => lot.rate);
    for (const rate of new Set([...ratesIn(document.peaks, meter, stretch), ...byRate.keys()])) {
      raisePeak(counted, stretch, piece, rate, byRate.get(rate) ?? []);
    }
  }
  counted.finish();
}
