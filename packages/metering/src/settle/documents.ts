// What is stored about an account's settled time, all under one key.
import { DAY_SECONDS, type Calendar, type Range } from '@meterline/calendar';
import { accountKey, type Codec } from '@meterline/state';
import { packTotals, unpackTotals, type PackedTotal, type UsageTotal } from '@meterline/terms';
import type { PackedUsage } from '../usage/usage-set.ts';
import { Rounding, type PackedRounding, type RoundedUse } from './rounding.ts';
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
  /** Of the last `period.settled`; -1 if there was none. */
  revision: number;
  /** Of that event's records, so that usage which changes none of them raises no revision. */
  digest: string;
  totals: UsageTotal[];
  rounded?: RoundedUse[];
  /** The counts, and the intervals that are not steady. */
  usage?: PackedUsage;
}

export const hourCodec: Codec<HourDocument> = {
  encode: (hour) => JSON.stringify({ ...hour, totals: packTotals(hour.totals) }),
  decode(text) {
    const hour = JSON.parse(text) as Omit<HourDocument, 'totals'> & { totals: PackedTotal[] };
    return { ...hour, totals: unpackTotals(hour.totals) };
  },
};

export interface PeriodDocument {
  tally: Tally;
  rounding: Rounding;
  /** For `max` SKUs: the peak of each hour, by its start. */
  peaks: Map<string, Map<number, string>>;
  /** For `unique` SKUs: when each key was first seen. */
  seen: Map<string, Map<string, number>>;
  unpriced: string[];
}

type Pairs<Key, Value> = [string, [Key, Value][]][];
type Stored = [PackedTotal[], PackedRounding, Pairs<number, string>, Pairs<string, number>, string[]];

const toPairs = <Key, Value>(maps: Map<string, Map<Key, Value>>): Pairs<Key, Value> =>
  [...maps].map(([sku, map]) => [sku, [...map]]);
const toMaps = <Key, Value>(pairs: Pairs<Key, Value>) =>
  new Map(pairs.map(([sku, entries]) => [sku, new Map(entries)]));

const revive = ([totals, rounding, peaks, seen, unpriced]: Stored): PeriodDocument => ({
  tally: new Tally(unpackTotals(totals)),
  rounding: new Rounding(rounding),
  peaks: toMaps(peaks),
  seen: toMaps(seen),
  unpriced,
});

export const newPeriod = () => revive([[], [], [], [], []]);

export const periodCodec: Codec<PeriodDocument> = {
  encode: ({ tally, rounding, peaks, seen, unpriced }) =>
    JSON.stringify([
      packTotals(tally.totals()),
      rounding.pack(),
      toPairs(peaks),
      toPairs(seen),
      unpriced,
    ] satisfies Stored),
  decode: (text) => revive(JSON.parse(text) as Stored),
};
