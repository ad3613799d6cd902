import { compareText } from '@meterline/contracts';
import { fromUnits, toUnits } from '@meterline/money';
import type { Group } from '../settle/overlay.ts';
import { addTo } from '../settle/tally.ts';
import type { CountSeries } from '../usage/count-series.ts';
import { CountedUnits } from './counted.ts';
import { HourMeter, type Settling } from './hour-meter.ts';

interface Reading {
  at: number;
  resource: string;
  units: bigint;
}

/** What all resources held together, at each instant when that changed. */
function heldTogether(groups: readonly Group[]): Reading[] {
  const steps = new Map<number, bigint>();
  for (const { resources, spans } of groups) {
    for (const { start, end, quantity } of spans) {
      const units = toUnits(quantity) * BigInt(resources.length);
      addTo(steps, start, units);
      addTo(steps, end, -units);
    }
  }
  let units = 0n;
  return [...steps].sort(([a], [b]) => a - b).map(([at, step]) => ({ at, resource: '', units: (units += step) }));
}

/** The period's largest count, or the most that was held at once. An hour adds what it raises that peak by. */
export function measureMax(
  settling: Settling,
  sku: string,
  all: readonly CountSeries[],
  groups: readonly Group[],
): void {
  const { hour, document, outdated } = settling;
  const counts = all.flatMap((series) =>
    series.within().map(({ at, max }) => ({ at, resource: series.resource, units: toUnits(max) })),
  );
  const readings = [...counts, ...heldTogether(groups)].sort(
    (a, b) => a.at - b.at || Number(b.units - a.units) || compareText(a.resource, b.resource),
  );
  const peaks = document.peaks.get(sku) ?? new Map<number, string>();
  let peak = 0n;
  for (const [start, text] of peaks) if (start < hour.start && toUnits(text) > peak) peak = toUnits(text);

  const counted = new CountedUnits(new HourMeter(settling, sku, 'max'));
  let highest = 0n;
  for (const { at, resource, units } of readings) {
    if (units > highest) highest = units;
    if (units <= peak) continue;
    counted.add(resource, at, units - peak);
    peak = units;
  }
  counted.finish();

  const before = toUnits(peaks.get(hour.start) ?? '0');
  if (before === highest) return;
  const lower = before < highest ? before : highest;
  for (const [start, text] of peaks) if (start > hour.start && toUnits(text) > lower) outdated.push(start);
  document.peaks.set(sku, peaks.set(hour.start, fromUnits(highest)));
}
