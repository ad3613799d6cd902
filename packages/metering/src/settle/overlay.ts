import type { Range } from '@meterline/calendar';
import { NEVER } from '@meterline/contracts';
import { applyState, parseItems, type Holding, type State } from '../states/holding.ts';
import type { Holdings, StatesByResource } from '../states/state-log.ts';
import { Timeline, type Span } from '../usage/timeline.ts';
import type { UsageSet } from '../usage/usage-set.ts';

/** Resources that held the same of one SKU throughout an hour, so that it is worked out once for them all. */
export interface Group {
  resources: string[];
  spans: readonly Span[];
}

class Overlay {
  readonly bySku = new Map<string, Group[]>();
  resources = 0;
  /** Until when nothing changes unless an event arrives; 0 if something changed within the hour. */
  steadyUntil = NEVER;
  /** The resources with one state all hour and no interval, by their items: running first, then stopped. */
  private readonly steady = [new Map<string, string[]>(), new Map<string, string[]>()] as const;

  constructor(
    private readonly hour: Range,
    private readonly usage: UsageSet,
  ) {}

  add(resource: string, opening: Holding | undefined, states: readonly State[] | undefined): void {
    const { hour } = this;
    let held = opening;
    let inside: State[] | undefined;
    if (states) {
      for (const state of states) {
        if (state.at <= hour.start) held = applyState(held, state);
        else if (state.at < hour.end) (inside ??= []).push(state);
      }
    }
    const intervals = this.usage.timelines.get(resource);
    if (!inside && !intervals) {
      if (!held || held[2] <= hour.start) return;
      if (held[2] >= hour.end) return this.addSteady(resource, held);
    }
    this.addChanging(resource, held, inside ?? [], intervals);
  }

  finish(): void {
    for (const [index, shapes] of this.steady.entries()) {
      for (const [items, resources] of shapes) {
        for (const [sku, quantity] of parseItems(items)) {
          const { start, end } = this.hour;
          this.group(sku, resources, [{ start, end, quantity, revision: 0, stopped: index === 1 }]);
        }
      }
    }
  }

  private addSteady(resource: string, held: Holding): void {
    const shapes = this.steady[held[1] ? 1 : 0];
    const resources = shapes.get(held[4]);
    if (resources) resources.push(resource);
    else shapes.set(held[4], [resource]);
    if (held[2] < this.steadyUntil) this.steadyUntil = held[2];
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
    let [held, start] = [opening, this.hour.start];
    for (const next of [...states, undefined]) {
      const end = next?.at ?? this.hour.end;
      if (held) {
        const [, stopped, expires, , items] = held;
        for (const [sku, quantity] of parseItems(items)) {
          const timeline = overlaid.get(sku) ?? new Timeline(resource, sku);
          timeline.paint(start, Math.min(end, expires), { quantity, revision: 0, stopped });
          overlaid.set(sku, timeline);
        }
      }
      [held, start] = [next && applyState(held, next), end];
    }
    for (const [sku, timeline] of intervals ?? []) {
      const under = overlaid.get(sku);
      if (under) for (const span of timeline.within()) under.paint(span.start, span.end, span);
      else overlaid.set(sku, timeline);
    }
    for (const [sku, timeline] of overlaid) this.group(sku, [resource], timeline.within());
  }

  private group(sku: string, resources: string[], all: readonly Span[]): void {
    const spans = all.filter(({ quantity }) => quantity !== '0');
    if (spans.length === 0) return;
    const groups = this.bySku.get(sku);
    if (groups) groups.push({ resources, spans });
    else this.bySku.set(sku, [{ resources, spans }]);
  }
}

/** Lays an hour's intervals over what the states say, and returns what was held of each SKU. */
export function overlayHour(
  hour: Range,
  { opening, states }: { opening: Holdings; states: StatesByResource },
  usage: UsageSet,
): { bySku: Map<string, Group[]>; resources: number; steadyUntil: number } {
  const overlay = new Overlay(hour, usage);
  opening.forEach((held, resource) => overlay.add(resource, held, states.get(resource)));
  states.forEach((own, resource) => opening.has(resource) || overlay.add(resource, undefined, own));
  for (const resource of usage.timelines.keys()) {
    if (!opening.has(resource) && !states.has(resource)) overlay.add(resource, undefined, undefined);
  }
  overlay.finish();
  return overlay;
}
