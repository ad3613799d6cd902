import type { Range } from '@meterline/calendar';
import { NEVER, type Dimensions } from '@meterline/contracts';
import { NO_ITEMS, applyState, parseItems, type Holding, type State } from '../states/holding.ts';
import type { Holdings, StatesByResource } from '../states/state-log.ts';
import { Timeline, type Span } from '../usage/timeline.ts';
import type { UsageSet } from '../usage/usage-set.ts';

/** Resources that held the same of one SKU throughout an hour, so that it is worked out once for them all. */
export interface Group {
  resources: string[];
  spans: readonly Span[];
  /** The same with the time that a revision refunded, where there is any. */
  withRefunds?: readonly Span[];
}

export interface Sources {
  opening: Holdings;
  states: StatesByResource;
  usage: UsageSet;
  /** The intervals of the second after the range. Needed only where a tail ends the range. */
  next: UsageSet | undefined;
  /** Leaves out the dimensions that a SKU does not declare. */
  declared(sku: string, dimensions: Dimensions): Dimensions;
}

export interface Overlaid {
  bySku: Map<string, Group[]>;
  resources: number;
  /** Until when nothing changes unless an event arrives; 0 if something changed within the range. */
  steadyUntil: number;
  /** Where a state claims the same seconds as an interval or another state, with different dimensions. */
  ambiguous: { sku: string; resource: string }[];
}

const isRefund = ({ quantity, revision }: Span) => quantity === '0' && revision > 0;

const isClaimed = (timeline: Timeline | undefined, at: number) =>
  timeline?.within({ start: at, end: at + 1 }).some(({ tail }) => !tail) ?? false;

/** The timelines whose last second in a range is a tail that `next` does not decide yet. */
export function hasOpenTail(usage: UsageSet, { end }: Range, next?: UsageSet): boolean {
  for (const timeline of usage.allTimelines()) {
    if (!timeline.within({ start: end - 1, end })[0]?.tail) continue;
    if (!isClaimed(next?.timelines.get(timeline.resource)?.get(timeline.sku), end)) return true;
  }
  return false;
}

class Overlay implements Overlaid {
  readonly bySku = new Map<string, Group[]>();
  resources = 0;
  steadyUntil = NEVER;
  readonly ambiguous: Overlaid['ambiguous'] = [];
  /** The resources with one state throughout and no interval, by what they hold: running first, then stopped. */
  private readonly steady = [0, 1].map(() => new Map<string, { held: Holding; resources: string[] }>());

  constructor(
    private readonly range: Range,
    private readonly sources: Sources,
  ) {}

  add(resource: string, opening: Holding | undefined, states: readonly State[] | undefined): void {
    const { range } = this;
    let held = opening;
    let inside: State[] | undefined;
    if (states) {
      let previous: State | undefined;
      for (const state of states) {
        if (previous?.order === state.order && previous.dimensions !== state.dimensions)
          this.compareTwins(previous, state);
        previous = state;
        if (state.at <= range.start) held = applyState(held, state);
        else if (state.at < range.end) (inside ??= []).push(state);
      }
    }
    const intervals = this.sources.usage.timelines.get(resource);
    if (!inside && !intervals) {
      if (!held || held.expires <= range.start) return;
      if (held.expires >= range.end) return this.addSteady(resource, held);
    }
    this.addChanging(resource, held, inside ?? [], intervals);
  }

  finish(): void {
    for (const { held, resources } of this.steady.flatMap((shapes) => [...shapes.values()])) {
      for (const [sku, quantity] of parseItems(held.items)) {
        this.group(sku, resources, [this.spanOf(held, sku, quantity, this.range.start, this.range.end)]);
      }
    }
  }

  /** Two states of one moment and kind, of which only the second takes effect. */
  private compareTwins(first: State, { resource, at, items, dimensions }: State): void {
    const { range, sources } = this;
    if (at < range.start || at >= range.end || first.dimensions === undefined || dimensions === undefined) return;
    for (const [sku] of parseItems(items ?? NO_ITEMS)) {
      if (sources.declared(sku, first.dimensions) !== sources.declared(sku, dimensions))
        this.ambiguous.push({ sku, resource });
    }
  }

  private spanOf(
    { stopped, dimensions: all }: Holding,
    sku: string,
    quantity: string,
    start: number,
    end: number,
  ): Span {
    return { start, end, quantity, revision: 0, stopped, dimensions: this.sources.declared(sku, all), tail: false };
  }

  private addSteady(resource: string, held: Holding): void {
    const shapes = this.steady[held.stopped ? 1 : 0];
    const shape = held.dimensions ? held.items + held.dimensions : held.items;
    if (!shapes?.get(shape)?.resources.push(resource)) shapes?.set(shape, { held, resources: [resource] });
    if (held.expires < this.steadyUntil) this.steadyUntil = held.expires;
    this.resources++;
  }

  private addChanging(
    resource: string,
    opening: Holding | undefined,
    states: State[],
    intervals?: Map<string, Timeline>,
  ) {
    this.resources++;
    this.steadyUntil = 0;
    const overlaid = new Map<string, Timeline>();
    let [held, start] = [opening, this.range.start];
    for (const next of [...states, undefined]) {
      const end = next?.at ?? this.range.end;
      if (held) {
        for (const [sku, quantity] of parseItems(held.items)) {
          const timeline = overlaid.get(sku) ?? new Timeline(resource, sku);
          timeline.paintSpan(this.spanOf(held, sku, quantity, start, Math.min(end, held.expires)));
          overlaid.set(sku, timeline);
        }
      }
      [held, start] = [next && applyState(held, next), end];
    }
    for (const [sku, timeline] of intervals ?? []) {
      const [under, spans] = [overlaid.get(sku), this.claims(timeline)];
      if (under) for (const span of spans) under.paintSpan(span);
      else this.group(sku, [resource], spans);
    }
    for (const [sku, timeline] of overlaid) {
      this.group(sku, [resource], timeline.within());
      if (timeline.isAmbiguous) this.ambiguous.push(timeline);
    }
  }

  /** A tail counts only in the second before a whole claim of an interval. */
  private claims(timeline: Timeline): Span[] {
    const { range, sources } = this;
    const { resource, sku } = timeline;
    const spans = timeline.within(range);
    if (spans.every(({ tail, dimensions }) => !tail && !dimensions)) return spans;
    return spans.flatMap((found, index) => {
      const span = { ...found, dimensions: sources.declared(sku, found.dimensions) };
      if (!span.tail) return span;
      const following = spans[index + 1];
      const bridges =
        span.end === range.end
          ? isClaimed(sources.next?.timelines.get(resource)?.get(sku), span.end)
          : following?.start === span.end && !following.tail;
      return bridges ? { ...span, start: span.end - 1 } : [];
    });
  }

  private group(sku: string, resources: string[], all: readonly Span[]): void {
    const spans = all.filter(({ quantity }) => quantity !== '0');
    const group: Group = { resources, spans };
    if (spans.length < all.length && all.some(isRefund)) {
      group.withRefunds = all.filter((span) => span.quantity !== '0' || isRefund(span));
    } else if (spans.length === 0) return;
    if (!this.bySku.get(sku)?.push(group)) this.bySku.set(sku, [group]);
  }
}

/** Lays intervals over what the states say, within one hour, and returns what was held of each SKU. */
export function overlay(range: Range, sources: Sources, only?: Iterable<string>): Overlaid {
  const { opening, states, usage } = sources;
  const result = new Overlay(range, sources);
  if (range.end <= range.start) return result;
  if (only) {
    for (const resource of only) result.add(resource, opening.get(resource), states.get(resource));
  } else {
    opening.forEach((held, resource) => result.add(resource, held, states.get(resource)));
    states.forEach((own, resource) => opening.has(resource) || result.add(resource, undefined, own));
    for (const resource of usage.timelines.keys()) {
      if (!opening.has(resource) && !states.has(resource)) result.add(resource, undefined, undefined);
    }
  }
  result.finish();
  return result;
}
