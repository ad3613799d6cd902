// What a resource holds, as its states say. Intervals are laid over this when an hour is settled.
import { NEVER, compareText, type Items, type ResourceState, type StateEvent } from '@meterline/contracts';
import { toUnits } from '@meterline/money';
import { memoize } from '@meterline/state';

export interface State {
  resource: string;
  /** When it takes effect: its second, or the horizon if that is later. */
  at: number;
  /** Sorts by the full-precision time, and then running, stopped, deleted. */
  order: string;
  state: ResourceState;
  /** `Items` as JSON, so that resources of one shape are found by comparing strings. Null keeps the earlier items. */
  items: string | null;
  expires: number;
}

export type Holding = readonly [order: string, stopped: boolean, expires: number, itemsOrder: string, items: string];

const RANK = { running: 0, stopped: 1, deleted: 2 };

export function toState(event: StateEvent, at: number): State {
  const { resource, state, items } = event;
  const order = `${String(event.time).padStart(10, '0')}.${event.subsecond} ${RANK[state]}`;
  return { resource, at, order, state, items: items ? JSON.stringify(items) : null, expires: event.expires ?? NEVER };
}

export const parseItems = memoize((items) => JSON.parse(items) as Items);

const totalHeld = ({ items }: State) => parseItems(items ?? '[]').reduce((sum, [, held]) => sum + toUnits(held), 0n);

/** A total order. Of two states with the same time and kind, the one that holds more comes last, and so wins. */
export function compareStates(a: State, b: State): number {
  return (
    a.at - b.at ||
    compareText(a.order, b.order) ||
    Number(totalHeld(a) - totalHeld(b)) ||
    compareText(a.items ?? '', b.items ?? '') ||
    a.expires - b.expires
  );
}

/** A state that the horizon delayed can be older than the holding, and then gives only what the holding lacks. */
export function applyState(held: Holding | undefined, next: State): Holding | undefined {
  if (next.state === 'deleted') return undefined;
  const [order, stopped, expires, itemsOrder, items] = held ?? ['', false, NEVER, '', '[]'];
  const stock = next.items !== null && next.order >= itemsOrder ? ([next.order, next.items] as const) : undefined;
  const status = next.order >= order ? ([next.order, next.state === 'stopped', next.expires] as const) : undefined;
  return [...(status ?? [order, stopped, expires]), ...(stock ?? [itemsOrder, items])] as Holding;
}

export const applyStates = (held: Holding | undefined, states: readonly State[] = []) =>
  states.reduce(applyState, held);
