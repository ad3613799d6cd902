import { compareText } from '@meterline/contracts';
import { fromUnits, toUnits } from '@meterline/money';
import type { Group } from '../settle/overlay.ts';
import { addTo } from '../settle/tally.ts';
import type { CountSeries } from '../usage/count-series.ts';
import { CountedUnits } from './counted.ts';
import type { HourMeter, Lot } from './hour-meter.ts';
import { byRate, meterName } from './levels.ts';

interface Reading {
  at: number;
  resource: string;
  lot: Lot;
  units: bigint;
}

/** What all resources held together under each rate, at each instant when that changed. */
function heldTogether(meter: HourMeter, groups: readonly Group[]): Reading[] {
  return meter.pieces.flatMap((piece) => {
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
    return [...rates].flatMap(([rate, steps]) => {
      const lot = meter.lot(piece, '', rate);
      let units = 0n;
      return [...steps]
        .sort(([a], [b]) => a - b)
        .map(([at, step]) => ({ at, resource: '', lot, units: (units += step) }));
    });
  });
}

const compareReadings = (a: Reading, b: Reading) =>
  a.at - b.at ||
  Number(b.units - a.units) ||
  compareText(a.resource, b.resource) ||
  compareText(a.lot.dimensions, b.lot.dimensions);

function raisePeak(counted: CountedUnits, rate: string, readings: readonly Reading[]): void {
  const { hour, document, outdated } = counted.meter.settling;
  const name = meterName(counted.meter.sku, rate);
  const peaks = document.peaks.get(name) ?? new Map<number, string>();
  let peak = 0n;
  for (const [start, text] of peaks) if (start < hour.start && toUnits(text) > peak) peak = toUnits(text);

  let highest = 0n;
  for (const { resource, lot, units } of readings) {
    if (units > highest) highest = units;
    if (units <= peak) continue;
    counted.add(resource, lot, units - peak);
    peak = units;
  }

  const before = toUnits(peaks.get(hour.start) ?? '0');
  if (before === highest) return;
  const lower = before < highest ? before : highest;
  for (const [start, text] of peaks) if (start > hour.start && toUnits(text) > lower) outdated.push(start);
  document.peaks.set(name, peaks.set(hour.start, fromUnits(highest)));
}

/** The period's largest count, or the most that was held at once. */
export function measureMax(meter: HourMeter, all: readonly CountSeries[], groups: readonly Group[]): void {
  const counts = all.flatMap((series) =>
    series.within().map(({ at, max }) => {
      const lot = meter.lot(meter.pieceAt(at), series.dimensions);
      return { at, resource: series.resource, lot, units: toUnits(max) };
    }),
  );
  const readings = [...counts, ...heldTogether(meter, groups)].sort(compareReadings);
  const counted = new CountedUnits(meter);
  const known = byRate(meter.settling.document.peaks, meter.sku).keys();
  for (const rate of new Set([...known, ...readings.map(({ lot }) => lot.rate)])) {
    raisePeak(
      counted,
      rate,
      readings.filter(({ lot }) => lot.rate === rate),
    );
  }
  counted.finish();
}
