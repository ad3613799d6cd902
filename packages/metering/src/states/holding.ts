// What a resource holds, as its states say. Intervals are laid over this when an hour is settled.
import {
  NEVER,
  compareText,
  type Dimensions,
  type Items,
  type ResourceState,
  type StateEvent,
} from '@meterline/contracts';
import { toUnits } from '@meterline/money';
import { memoize } from '@meterline/state';

export interface State {
  resource: string;
  /** When it takes effect: its second, or the horizon if that is later. */
  at: number;
  /** Sorts by the full-precision time, then the sequence, then created, running, stopped, deleted. */
  order: string;
  state: ResourceState;
  /** `Items` as JSON, so that resources of one shape are found by comparing strings. Null keeps the earlier items. */
  items: string | null;
  expires: number;
  dimensions?: Dimensions | undefined;
  /** The producer that gave `items`. */
  source?: string | undefined;
  /** Set while it lies outside every life of its resource. A late `created` can bring it into one. */
  void?: true | undefined;
}

export interface Holding {
  readonly order: string;
  readonly stopped: boolean;
  readonly expires: number;
  /** The `order` of the state that gave the items. */
  readonly itemsOrder: string;
  readonly items: string;
  readonly dimensions: Dimensions;
  readonly source: string;
  /** Whether it gave up items when it stopped. */
  readonly dropped: boolean;
}

export const NO_ITEMS = '[]';

const NOTHING: Holding = {
  order: '',
  stopped: false,
  expires: NEVER,
  itemsOrder: '',
  items: NO_ITEMS,
  dimensions: '',
  source: '',
  dropped: false,
};

/** One character each, in their order. They are stored, so they must never change. */
const RANK = { created: '/', running: '0', stopped: '1', deleted: '2' };

/** Nothing for 0, which is the sequence of a state that gives none. `!` sorts before every rank, and `s` after. */
function sequenceText(sequence: number): string {
  if (sequence === 0) return '';
  const digits = String(sequence < 0 ? Number.MAX_SAFE_INTEGER + sequence : sequence).padStart(16, '0');
  return `${sequence < 0 ? '!' : 's'}${digits}`;
}

export function toState(event: StateEvent, at: number): State {
  const { resource, state, items, dimensions } = event;
  const order = `${String(event.time).padStart(10, '0')}.${event.subsecond} ${sequenceText(event.sequence)}${RANK[state]}`;
  const expires = event.expires ?? NEVER;
  const source = items && event.source;
  return { resource, at, order, state, items: items ? JSON.stringify(items) : null, expires, dimensions, source };
}

/** Whether nothing but their kinds orders two states. */
export const areSimultaneous = (a: State, b: State) => a.order.slice(0, -1) === b.order.slice(0, -1);

export const parseItems = memoize((items) => JSON.parse(items) as Items);

/** The SKUs of which `before` holds something, and `after` nothing. */
export function droppedSkus(before: string, after: string): string[] {
  if (before === after) return [];
  const held = (items: string) => parseItems(items).flatMap(([sku, quantity]) => (quantity === '0' ? [] : [sku]));
  const kept = new Set(held(after));
  return held(before).filter((sku) => !kept.has(sku));
}

const totalHeld = ({ items }: State) =>
  parseItems(items ?? NO_ITEMS).reduce((sum, [, held]) => sum + toUnits(held), 0n);

/**
 * 0 for repeats. Of two states with the same time and kind, the one that holds more comes last, and so wins; on a full
 * tie, the one whose dimensions sort first.
 */
export function compareStates(a: State, b: State): number {
  return (
    a.at - b.at ||
    compareText(a.order, b.order) ||
    Number(totalHeld(a) - totalHeld(b)) ||
    compareText(a.items ?? '', b.items ?? '') ||
    a.expires - b.expires ||
    compareText(b.dimensions ?? '~', a.dimensions ?? '~')
  );
}

/** A state that the horizon delayed can be older than the holding, and then gives only what the holding lacks. */
export function applyState(before: Holding | undefined, next: State): Holding | undefined {
  if (next.void) return before;
  if (next.state === 'deleted') return undefined;
  // Twin `created` states are one birth, and the later inherits from the earlier.
  const held = !before || (next.state === 'created' && next.order > before.order) ? NOTHING : before;
  const isLatest = next.order >= held.order;
  const stopped = isLatest ? next.state === 'stopped' : held.stopped;
  const restocks = next.items !== null && next.order >= held.itemsOrder;
  const items = restocks ? (next.items as string) : held.items;
  return {
    order: isLatest ? next.order : held.order,
    stopped,
    expires: isLatest ? next.expires : held.expires,
    itemsOrder: restocks ? next.order : held.itemsOrder,
    items,
    dimensions: isLatest || !held.dimensions ? (next.dimensions ?? held.dimensions) : held.dimensions,
    source: restocks ? (next.source ?? '') : held.source,
    dropped: stopped && (held.dropped || droppedSkus(held.items, items).length > 0),
  };
}

export const applyStates = (held: Holding | undefined, states: readonly State[] = []) =>
  states.reduce(applyState, held);

type PackedHolding = [string, boolean, number, string, string, Dimensions?, string?, boolean?];

export const packHolding = (held: Holding): PackedHolding => {
  const { order, stopped, expires, itemsOrder, items, dimensions, source, dropped } = held;
  return [order, stopped, expires, itemsOrder, items, dimensions, source, dropped];
};

export function unpackHolding(packed: PackedHolding): Holding {
  const [order, stopped, expires, itemsOrder, items, dimensions = '', source = '', dropped = false] = packed;
  return { order, stopped, expires, itemsOrder, items, dimensions, source, dropped };
}
