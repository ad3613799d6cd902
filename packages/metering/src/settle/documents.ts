// What is stored about an account's settled time, all under one key.
import { DAY_SECONDS, type Calendar, type Range } from '@meterline/calendar';
import type { Dimensions } from '@meterline/contracts';
import { accountKey, type Codec } from '@meterline/state';
import { packTotals, unpackTotals, type PackedTotal, type UsageTotal } from '@meterline/terms';
import type { PackedUsage } from '../usage/usage-set.ts';
import { Rounding, packUses, unpackUses, type PackedRounding, type PackedUse, type RoundedUse } from './rounding.ts';
import { Tally } from './tally.ts';

export const usageKey = (account: string) => accountKey('usage', account);
export const hourField = (start: number) => `hour:${start}`;
export const periodField = (start: number) => `period:${start}`;
/** The intervals that fill whole hours of a block, merged. */
export const steadyField = (start: number) => `steady:${start}`;

/** A run of hours of about a day, within one period. */
export function blockAt(calendar: Calendar, instant: number): Range {
  const period = calendar.periodAt(instant);
  const days = Math.floor((calendar.hourAt(instant).start - period.start) / DAY_SECONDS);
  const edge = (day: number) => (day === 0 ? period.start : calendar.hourAt(period.start + day * DAY_SECONDS - 1).end);
  return { start: edge(days), end: Math.min(period.end, edge(days + 1)) };
}

export interface HourDocument {
  /** The revision of the hour's last `period.settled`, or -1 if there was none. */
  revision: number;
  /** A hash of that event's records, so that usage which changes none of them raises no revision. */
  digest: string;
  totals: UsageTotal[];
  rounded?: RoundedUse[];
  /** The counts, and the intervals that are not steady. */
  usage?: PackedUsage;
}

type StoredHour = Omit<HourDocument, 'totals' | 'rounded'> & { totals: PackedTotal[]; rounded?: PackedUse[] };

export const hourCodec: Codec<HourDocument> = {
  encode: ({ revision, digest, totals, rounded, usage }) =>
    JSON.stringify({ revision, digest, totals: packTotals(totals), rounded: rounded && packUses(rounded), usage }),
  decode(text) {
    const { totals, rounded, ...rest } = JSON.parse(text) as StoredHour;
    return { ...rest, totals: unpackTotals(totals), ...(rounded && { rounded: unpackUses(rounded) }) };
  },
};

/** By SKU, rate and stretch, as `figureName` puts them together. */
export type ByMeter<T> = Map<string, T>;

export type Sample = [slot: number, counted: string, mostHeld?: string];

/** What each hour, by its start, adds to a stretch's slots. */
export type Samples = Map<number, Sample[]>;

/** The units with some dimensions from `at` to their next entry, or with `by` a reversal at `at`. */
export interface LedgerEntry {
  at: number;
  quantity: string;
  /** The usage's dimensions, if it has any. A reversal's are in `by`. */
  dimensions?: Dimensions;
  by?: { resource: string; dimensions: Dimensions };
}

/** Each hour's entries, by the hour's start. */
export type ReversalLedger = Map<number, LedgerEntry[]>;

export interface PeriodDocument {
  tally: Tally;
  rounding: Rounding;
  /** For `max`: each hour's peak, by the start of its part of the stretch. Before the stretch, each hour's latest count. */
  peaks: ByMeter<Map<number, string>>;
  /** For `unique`: when each key was first seen. */
  seen: ByMeter<Map<string, number>>;
  /** For `percentile`: what each hour adds to the slots. */
  samples: ByMeter<Samples>;
  /** A ledger for each SKU that has a reversal in the period. */
  reversals: Map<string, ReversalLedger>;
  /** By SKU: the sets of dimensions that records and totals tell apart. */
  dimensionSets: Map<string, Set<Dimensions>>;
  unpriced: string[];
  warned: string[];
  /** Hours that share the document of their first. */
  runs: { start: number; end: number }[];
  /** The hour that was settled last, if the next one can share its document. */
  latest: { end: number; fingerprint: string } | undefined;
}

type Pairs<Maps> = Maps extends Map<string, Map<infer Key, infer Value>> ? [string, [Key, Value][]][] : never;

/** A member is left out while it is empty, and the whole object while all are. */
interface StoredExtras {
  samples?: Pairs<PeriodDocument['samples']>;
  reversals?: Pairs<PeriodDocument['reversals']>;
  dimensionSets?: [string, Dimensions[]][];
  warned?: string[];
  /** The start and end of each. */
  runs?: [number, number][];
  latest?: [end: number, fingerprint: string];
}

type StoredPeriod = [
  totals: PackedTotal[],
  rounding: PackedRounding,
  peaks: Pairs<PeriodDocument['peaks']>,
  seen: Pairs<PeriodDocument['seen']>,
  unpriced: string[],
  extras?: StoredExtras,
];

const toPairs = <Key, Value>(maps: Map<string, Map<Key, Value>>) =>
  [...maps].map(([name, map]): [string, [Key, Value][]] => [name, [...map]]);
const toMaps = <Key, Value>(pairs: [string, [Key, Value][]][] = []) =>
  new Map(pairs.map(([name, entries]) => [name, new Map(entries)]));

const revive = ([totals, rounding, peaks, seen, unpriced, extras = {}]: StoredPeriod): PeriodDocument => ({
  tally: new Tally(unpackTotals(totals)),
  rounding: new Rounding(rounding),
  peaks: toMaps(peaks),
  seen: toMaps(seen),
  samples: toMaps(extras.samples),
  reversals: toMaps(extras.reversals),
  dimensionSets: new Map(extras.dimensionSets?.map(([sku, sets]) => [sku, new Set(sets)])),
  unpriced,
  warned: extras.warned ?? [],
  runs: extras.runs?.map(([start, end]) => ({ start, end })) ?? [],
  latest: extras.latest && { end: extras.latest[0], fingerprint: extras.latest[1] },
});

export const newPeriod = () => revive([[], [], [], [], []]);

export const periodCodec: Codec<PeriodDocument> = {
  encode({ tally, rounding, peaks, seen, samples, reversals, dimensionSets, unpriced, warned, runs, latest }) {
    const stored: StoredPeriod = [packTotals(tally.totals()), rounding.pack(), toPairs(peaks), toPairs(seen), unpriced];
    const extras: StoredExtras = {};
    if (samples.size) extras.samples = toPairs(samples);
    if (reversals.size) extras.reversals = toPairs(reversals);
    if (dimensionSets.size) extras.dimensionSets = [...dimensionSets].map(([sku, sets]) => [sku, [...sets]]);
    if (warned.length) extras.warned = warned;
    if (runs.length) extras.runs = runs.map(({ start, end }) => [start, end]);
    if (latest) extras.latest = [latest.end, latest.fingerprint];
    if (Object.keys(extras).length) stored.push(extras);
    return JSON.stringify(stored);
  },
  decode: (text) => revive(JSON.parse(text) as StoredPeriod),
};
