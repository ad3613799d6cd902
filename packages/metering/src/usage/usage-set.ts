import type { Range } from '@meterline/calendar';
import { NEVER } from '@meterline/contracts';
import type { Codec } from '@meterline/state';
import { CountSeries, type PackedCounts } from './count-series.ts';
import type { Series } from './series.ts';
import { Timeline, type PackedSpans } from './timeline.ts';

export interface PackedUsage {
  spans: [resource: string, sku: string, spans: PackedSpans][];
  counts: [sku: string, resource: string, key: string, seconds: PackedCounts][];
}

type Nested<T> = Map<string, Map<string, T>>;

function inner<T>(outer: Nested<T>, name: string): Map<string, T> {
  let map = outer.get(name);
  if (!map) outer.set(name, (map = new Map()));
  return map;
}

function* leaves<T>(outer: Nested<T>): Generator<T> {
  for (const map of outer.values()) yield* map.values();
}

function prune(outer: Nested<Series>): void {
  for (const [name, map] of outer) {
    for (const [key, series] of map) if (series.rows === 0) map.delete(key);
    if (map.size === 0) outer.delete(name);
  }
}

/** Some of one account's intervals and counts. */
export class UsageSet {
  /** By resource, then SKU. */
  readonly timelines: Nested<Timeline> = new Map();
  /** By SKU, then resource and key. */
  readonly counts: Nested<CountSeries> = new Map();

  timeline(resource: string, sku: string): Timeline {
    const skus = inner(this.timelines, resource);
    let timeline = skus.get(sku);
    if (!timeline) skus.set(sku, (timeline = new Timeline(resource, sku)));
    return timeline;
  }

  series(sku: string, resource: string, key: string): CountSeries {
    const all = inner(this.counts, sku);
    // Most counts have no key, and their resource alone is quicker to look up. No name holds half a surrogate pair.
    const name = key === '' ? resource : `${resource}\udc00${key}`;
    let series = all.get(name);
    if (!series) all.set(name, (series = new CountSeries(sku, resource, key)));
    return series;
  }

  allTimelines(): Generator<Timeline> {
    return leaves(this.timelines);
  }

  allSeries(): Generator<CountSeries> {
    return leaves(this.counts);
  }

  get isEmpty(): boolean {
    return this.timelines.size === 0 && this.counts.size === 0;
  }

  /** The first second with anything in it, or NEVER. */
  get earliest(): number {
    let first = NEVER;
    for (const { earliest } of [...this.allTimelines(), ...this.allSeries()]) first = Math.min(first, earliest);
    return first;
  }

  /** Paints the intervals of `other`, and adds its counts, as far as they lie inside `range`. */
  merge(other: UsageSet, range: Range): void {
    for (const timeline of other.allTimelines()) {
      for (const span of timeline.within(range)) {
        this.timeline(timeline.resource, timeline.sku).paint(span.start, span.end, span);
      }
    }
    for (const series of other.allSeries()) {
      const seconds = series.within(range);
      const target = seconds.length ? this.series(series.sku, series.resource, series.key) : undefined;
      for (const { at, sum, max } of seconds) target?.add(at, sum, max);
    }
  }

  /** Removes everything before `end`, and returns it. */
  takeBefore(end: number): UsageSet {
    const taken = new UsageSet();
    for (const timeline of this.allTimelines()) {
      if (timeline.earliest < end) timeline.moveBefore(end, taken.timeline(timeline.resource, timeline.sku));
    }
    for (const series of this.allSeries()) {
      if (series.earliest < end) series.moveBefore(end, taken.series(series.sku, series.resource, series.key));
    }
    prune(this.timelines);
    prune(this.counts);
    return taken;
  }

  pack(): PackedUsage {
    return {
      spans: Array.from(this.allTimelines(), (one) => [one.resource, one.sku, one.pack()]),
      counts: Array.from(this.allSeries(), (one) => [one.sku, one.resource, one.key, one.pack()]),
    };
  }

  /** Paints the packed intervals. Packed counts replace what is held for their seconds. */
  unpack({ spans, counts }: PackedUsage): this {
    for (const [resource, sku, packed] of spans) this.timeline(resource, sku).unpack(packed);
    for (const [sku, resource, key, packed] of counts) this.series(sku, resource, key).unpack(packed);
    return this;
  }
}

export const usageCodec: Codec<UsageSet> = {
  encode: (usage) => JSON.stringify(usage.pack()),
  decode: (text) => new UsageSet().unpack(JSON.parse(text) as PackedUsage),
};
