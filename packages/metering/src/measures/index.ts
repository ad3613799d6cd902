import { LIMITS, type Sku } from '@meterline/contracts';
import { isLevel } from '@meterline/terms';
import { excessReversalNotice, tooManyDimensionsNotice } from '../notices.ts';
import type { Group } from '../settle/overlay.ts';
import type { ShortRun } from '../settle/short-runs.ts';
import { isReversal, type CountSeries } from '../usage/count-series.ts';
import type { UsageSet } from '../usage/usage-set.ts';
import { coverHour } from './cover.ts';
import { HourMeter, type Settling } from './hour-meter.ts';
import { byRate, meterName, skuOfMeter, warnOfFreeLevel } from './levels.ts';
import { measureMax } from './max.ts';
import { measurePercentile } from './percentile.ts';
import { measureSum } from './sum.ts';
import { measureTime } from './time.ts';
import { measureUnique } from './unique.ts';

export type { Settling } from './hour-meter.ts';

/** One SKU's usage in an hour. A measure takes what it can bill out of it. */
interface Unmeasured {
  groups: readonly Group[];
  shortRuns: readonly ShortRun[];
  counts: readonly CountSeries[];
  durations: readonly CountSeries[];
  reversals: readonly CountSeries[];
}

/** Measures what it can, and returns what is then left of those kinds. */
type Measure = (meter: HourMeter, usage: Unmeasured) => Partial<Unmeasured>;

const MEASURES: Record<Sku['measure'], Measure> = {
  time(meter, { groups, shortRuns }) {
    measureTime(meter, groups, shortRuns);
    return { groups: [] };
  },
  sum(meter, { counts, reversals }) {
    measureSum(meter, counts, reversals);
    return { counts: [], reversals: [] };
  },
  duration(meter, { durations, reversals }) {
    measureSum(meter, durations, reversals);
    return { durations: [], reversals: [] };
  },
  max(meter, { counts, groups }) {
    measureMax(meter, counts, groups);
    return { counts: [], groups: [] };
  },
  unique(meter, { counts }) {
    measureUnique(
      meter,
      counts.filter(({ key }) => key !== ''),
    );
    return { counts: counts.filter(({ key }) => key === '') };
  },
  percentile(meter, { counts }) {
    measurePercentile(meter, counts);
    return { counts: [] };
  },
};

/** Admits the hour's sets of dimensions in their own order, so that it does not matter which came first. */
function admitDimensions(
  settling: Settling,
  sku: string,
  groups: readonly Group[],
  series: readonly CountSeries[],
): void {
  const given = new Set(series.map(({ dimensions }) => settling.declared(sku, dimensions)));
  for (const { spans } of groups) for (const { dimensions } of spans) given.add(dimensions);
  const known = settling.document.dimensionSets.get(sku) ?? new Set<string>();
  for (const dimensions of [...given].filter((one) => one && !known.has(one)).sort()) {
    if (known.size >= LIMITS.dimensionSets) return void settling.notices.push(tooManyDimensionsNotice(sku));
    settling.document.dimensionSets.set(sku, known.add(dimensions));
  }
}

/** Drops what another measure kept about the SKU, before an edit changed it. */
function forgetOtherMeasures({ document }: Settling, sku: string, measure: Sku['measure']): void {
  const kept = { max: document.peaks, percentile: document.samples };
  for (const [owner, meters] of Object.entries(kept)) {
    if (owner !== measure) for (const rate of byRate<unknown>(meters, sku).keys()) meters.delete(meterName(sku, rate));
  }
  if (measure !== 'sum' && measure !== 'duration') document.reversals.delete(sku);
}

function measureSku(
  settling: Settling,
  sku: string,
  groups: Group[],
  series: CountSeries[],
  shortRuns: ShortRun[],
): void {
  const definition = settling.terms.skuIn(sku, settling.period);
  const measure = definition?.measure ?? 'sum';
  if (definition?.dimensions) admitDimensions(settling, sku, groups, series);
  if (settling.again) forgetOtherMeasures(settling, sku, measure);
  const ofKind = (wanted: CountSeries['kind']) => series.filter(({ kind }) => kind === wanted);
  const usage = {
    groups,
    shortRuns,
    counts: ofKind('count'),
    durations: ofKind('duration'),
    reversals: series.filter(isReversal),
  };
  const meter = new HourMeter(settling, sku, measure);
  const rest = { ...usage, ...MEASURES[measure](meter, usage) };
  if (definition && isLevel(definition) && groups.length + series.length) warnOfFreeLevel(meter);

  // What the measure cannot take is added up as it is, and stays unpriced.
  if (rest.groups.length) measureTime(new HourMeter(settling, sku, 'time'), rest.groups, []);
  if (rest.counts.length) measureSum(new HourMeter(settling, sku, 'sum'), rest.counts);
  if (rest.durations.length) measureSum(new HourMeter(settling, sku, 'duration'), rest.durations);
  if (rest.reversals.length) settling.notices.push(excessReversalNotice(sku, 'some'));
}

/** Measures all of an hour's usage. */
export function measureHour(
  settling: Settling,
  held: Map<string, Group[]>,
  { counts }: UsageSet,
  shortRuns: ShortRun[],
): void {
  const { peaks, samples, seen, reversals } = settling.document;
  // An hour that is settled again may have lost usage that the period still remembers.
  const remembered = settling.again ? [peaks, samples, seen, reversals].flatMap((meters) => [...meters.keys()]) : [];
  for (const sku of new Set([...held.keys(), ...counts.keys(), ...remembered.map(skuOfMeter)])) {
    const own = shortRuns.filter((run) => run.sku === sku);
    measureSku(settling, sku, held.get(sku) ?? [], [...(counts.get(sku)?.values() ?? [])], own);
  }
  coverHour(settling);
}
