import { LIMITS, type Sku } from '@meterline/contracts';
import { excessReversalNotice, tooManyDimensionsNotice } from '../notices.ts';
import type { PeriodDocument } from '../settle/documents.ts';
import type { Group } from '../settle/overlay.ts';
import type { ShortRun } from '../settle/short-runs.ts';
import type { CountSeries } from '../usage/count-series.ts';
import type { UsageSet } from '../usage/usage-set.ts';
import { coverHour } from './cover.ts';
import { HourMeter, type Settling } from './hour-meter.ts';
import { figureNames, forgetOtherStretches, skuOfFigure } from './levels.ts';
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
  percentile(meter, { counts, groups }) {
    measurePercentile(meter, { counts, groups });
    return { counts: [], groups: [] };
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

/** The SKUs of which a period keeps more than totals. Their totals may all be 0. */
export const rememberedSkus = ({ peaks, samples, seen, reversals }: PeriodDocument) =>
  [peaks, samples, seen, reversals].flatMap((figures) => [...figures.keys()].map(skuOfFigure));

/** Drops what the period kept about the SKU under another measure or other stretches, before an edit changed them. */
function forgetEarlierTerms(meter: HourMeter): void {
  const {
    sku,
    measure,
    settling: { document },
  } = meter;
  const kept = { max: document.peaks, unique: document.seen, percentile: document.samples };
  for (const [owner, figures] of Object.entries(kept)) {
    if (owner === measure) forgetOtherStretches(figures, meter);
    else for (const name of figureNames(figures, sku)) figures.delete(name);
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
  const ofKind = (wanted: CountSeries['kind']) => series.filter(({ kind }) => kind === wanted);
  const usage = {
    groups,
    shortRuns,
    counts: ofKind('count'),
    durations: ofKind('duration'),
    reversals: ofKind('reversal'),
  };
  const meter = new HourMeter(settling, sku, measure);
  if (settling.again) forgetEarlierTerms(meter);
  const rest = { ...usage, ...MEASURES[measure](meter, usage) };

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
  // An hour that is settled again may have lost usage that the period still remembers, and a stretch needs none of its own.
  const remembered = settling.again || settling.startsStretch ? rememberedSkus(settling.document) : [];
  for (const sku of new Set([...held.keys(), ...counts.keys(), ...remembered])) {
    const own = shortRuns.filter((run) => run.sku === sku);
    measureSku(settling, sku, held.get(sku) ?? [], [...(counts.get(sku)?.values() ?? [])], own);
  }
  coverHour(settling);
}
