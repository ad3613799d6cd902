import type { Range } from '@meterline/calendar';
import { NEVER } from '@meterline/contracts';
import type { Codec } from '@meterline/state';
import { CountSeries, packCounts, setPacked, type PackedCounts } from './count-series.ts';
import { Timeline, packSpans, paintPacked, type PackedSpans } from './timeline.ts';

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

function prune<T>(outer: Nested<T>, isEmpty: (leaf: T) => boolean): void {
  for (const [name, map] of outer) {
    for (const [key, leaf] of map) if (isEmpty(leaf)) map.delete(key);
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
    const name = `${resource.length}:${resource}${key}`;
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
    for (const { spans } of this.allTimelines()) first = Math.min(first, spans[0]?.start ?? NEVER);
    for (const { seconds } of this.allSeries()) first = Math.min(first, seconds[0]?.at ?? NEVER);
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
      const spans = timeline.takeBefore(end);
      if (spans.length) taken.timeline(timeline.resource, timeline.sku).spans = spans;
    }
    for (const series of this.allSeries()) {
      const seconds = series.takeBefore(end);
      if (seconds.length) taken.series(series.sku, series.resource, series.key).seconds = seconds;
    }
    prune(this.timelines, ({ spans }) => spans.length === 0);
    prune(this.counts, ({ seconds }) => seconds.length === 0);
    return taken;
  }

  pack(): PackedUsage {
    return {
      spans: Array.from(this.allTimelines(), ({ resource, sku, spans }) => [resource, sku, packSpans(spans)]),
      counts: Array.from(this.allSeries(), ({ sku, resource, key, seconds }) => [
        sku,
        resource,
        key,
        packCounts(seconds),
      ]),
    };
  }

  /** Paints the packed intervals. Packed counts replace what is held for their seconds. */
  unpack({ spans, counts }: PackedUsage): this {
    for (const [resource, sku, packed] of spans) paintPacked(this.timeline(resource, sku), packed);
    for (const [sku, resource, key, packed] of counts) setPacked(this.series(sku, resource, key), packed);
    return this;
  }
}

export const usageCodec: Codec<UsageSet> = {
  encode: (usage) => JSON.stringify(usage.pack()),
  decode: (text) => new UsageSet().unpack(JSON.parse(text) as PackedUsage),
};
