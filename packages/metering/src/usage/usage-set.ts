import type { Range } from '@meterline/calendar';
import { NEVER, type Dimensions } from '@meterline/contracts';
import type { Codec } from '@meterline/state';
import { CountSeries, type PackedCounts, type SeriesName } from './count-series.ts';
import type { Series } from './series.ts';
import { Timeline, type PackedSpans } from './timeline.ts';

/** The last two members are left out for plain counts. */
type PackedSeries = [
  sku: string,
  resource: string,
  key: string,
  seconds: PackedCounts,
  dimensions?: Dimensions,
  kind?: SeriesName['kind'],
];

export interface PackedUsage {
  spans: [resource: string, sku: string, spans: PackedSpans][];
  counts: PackedSeries[];
}

export const packSeries = (
  { sku, resource, key, dimensions, kind }: SeriesName,
  seconds: PackedCounts,
): PackedSeries =>
  dimensions || kind !== 'count' ? [sku, resource, key, seconds, dimensions, kind] : [sku, resource, key, seconds];

type Nested<T> = Map<string, Map<string, T>>;

function inner<T>(outer: Nested<T>, name: string): Map<string, T> {
  let map = outer.get(name);
  if (!map) outer.set(name, (map = new Map()));
  return map;
}

function leaves<T>(outer: Nested<T>, into: T[] = []): T[] {
  for (const map of outer.values()) for (const leaf of map.values()) into.push(leaf);
  return into;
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
  /** By SKU, then the rest of their name. */
  readonly counts: Nested<CountSeries> = new Map();

  timeline(resource: string, sku: string): Timeline {
    const skus = inner(this.timelines, resource);
    let timeline = skus.get(sku);
    if (!timeline) skus.set(sku, (timeline = new Timeline(resource, sku)));
    return timeline;
  }

  series(name: SeriesName): CountSeries {
    const { sku, resource, key, dimensions, kind } = name;
    const all = inner(this.counts, sku);
    // Most counts have only a resource, which is quicker to look up alone. No name holds half a surrogate pair.
    const plain = key === '' && dimensions === '' && kind === 'count';
    const text = plain ? resource : `${resource}\udc00${key}\udc00${kind}${dimensions}`;
    let series = all.get(text);
    if (!series) all.set(text, (series = new CountSeries(name)));
    return series;
  }

  allTimelines(): Timeline[] {
    return leaves(this.timelines);
  }

  allSeries(): CountSeries[] {
    return leaves(this.counts);
  }

  all(): Series[] {
    return leaves<Series>(this.counts, this.allTimelines());
  }

  get isEmpty(): boolean {
    return this.timelines.size === 0 && this.counts.size === 0;
  }

  /** The first second with anything in it, or NEVER. */
  get earliest(): number {
    return this.all().reduce((first, { earliest }) => Math.min(first, earliest), NEVER);
  }

  /** Paints the intervals of `other`, and adds its counts, as far as they lie inside `range`. */
  merge(other: UsageSet, range: Range): void {
    for (const timeline of other.allTimelines()) {
      for (const span of timeline.within(range)) this.timeline(timeline.resource, timeline.sku).paintSpan(span);
    }
    for (const series of other.allSeries()) {
      const seconds = series.within(range);
      const target = seconds.length ? this.series(series) : undefined;
      for (const { at, sum, max } of seconds) target?.add(at, sum, max);
    }
  }

  /** The first instant from this one on at which a count lies, or after it at which a span starts or ends. */
  nextChange(instant: number): number {
    let next = NEVER;
    for (const timeline of this.allTimelines()) next = Math.min(next, timeline.edgeAfter(instant));
    for (const series of this.allSeries()) next = Math.min(next, series.startFrom(instant));
    return next;
  }

  /** Takes all that `other` holds. It must be empty before. */
  copy(other: UsageSet): void {
    for (const timeline of other.allTimelines()) this.timeline(timeline.resource, timeline.sku).copy(timeline);
    for (const series of other.allSeries()) this.series(series).copy(series);
  }

  /** Removes everything before `end`, and returns it. */
  takeBefore(end: number): UsageSet {
    const taken = new UsageSet();
    for (const timeline of this.allTimelines()) {
      if (timeline.earliest < end) timeline.moveBefore(end, taken.timeline(timeline.resource, timeline.sku));
    }
    for (const series of this.allSeries()) {
      if (series.earliest < end) series.moveBefore(end, taken.series(series));
    }
    prune(this.timelines);
    prune(this.counts);
    return taken;
  }

  pack(): PackedUsage {
    return {
      spans: this.allTimelines().map((one) => [one.resource, one.sku, one.pack()]),
      counts: this.allSeries().map((one) => packSeries(one, one.pack())),
    };
  }

  /** Paints the packed intervals. Packed counts replace what is held for their seconds. */
  unpack({ spans, counts }: PackedUsage): this {
    for (const [resource, sku, packed] of spans) this.timeline(resource, sku).unpack(packed);
    for (const [sku, resource, key, packed, dimensions = '', kind = 'count'] of counts) {
      this.series({ sku, resource, key, dimensions, kind }).unpack(packed);
    }
    return this;
  }
}

export const usageCodec: Codec<UsageSet> = {
  encode: (usage) => JSON.stringify(usage.pack()),
  decode: (text) => new UsageSet().unpack(JSON.parse(text) as PackedUsage),
};
