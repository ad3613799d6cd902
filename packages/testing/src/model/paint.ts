// What each resource held in each second, and which counts and payments count.
import { DAY } from './clock.ts';
import { q, ZERO, type Q } from './rational.ts';
import { groupBy, type Event, type EventOf, type Scenario } from './scenario.ts';

/** One grain of one resource's timeline. */
export interface Cell {
  time: number;
  resource: string;
  sku: string;
  quantity: Q;
  stopped: boolean;
  revision: number;
}

export interface Usage {
  /** In order of time. */
  cells: Cell[];
  /** In order of time. */
  counts: EventOf<'count'>[];
}

const STATE_ORDER = ['running', 'stopped', 'deleted'];

const horizonOf = ({ catalog }: Scenario, event: Event) => event.arrival - catalog.acceptLateDays * DAY;

export function ofKind<Kind extends Event['kind']>(events: readonly Event[], kind: Kind): EventOf<Kind>[] {
  return events.filter((event): event is EventOf<Kind> => event.kind === kind);
}

/** The first arrival of each id, in order of time. */
export function once<One extends Event>(events: readonly One[]): One[] {
  const byId = groupBy(
    [...events].sort((a, b) => a.arrival - b.arrival),
    ({ id }) => id,
  );
  return [...byId.values()].flatMap((copies) => copies.slice(0, 1)).sort((a, b) => a.time - b.time);
}

function wins(cell: Cell, other: Cell): boolean {
  if (cell.revision !== other.revision) return cell.revision > other.revision;
  if (cell.quantity.above(other.quantity)) return true;
  return !other.quantity.above(cell.quantity) && !cell.stopped;
}

/** `states` are one resource's, in order. */
function heldAt(scenario: Scenario, states: readonly EventOf<'state'>[], time: number): Cell[] {
  let items: Record<string, string> = {};
  let last: EventOf<'state'> | undefined;
  for (const state of states) {
    if (state.time > time || horizonOf(scenario, state) > time) continue;
    if (state.state === 'deleted') return [];
    items = state.items ?? items;
    last = state;
  }
  if (!last || time >= (last.expires ?? Infinity)) return [];
  const common = { time, resource: last.resource, stopped: last.state === 'stopped', revision: 0 };
  return Object.entries(items).map(([sku, quantity]) => ({ ...common, sku, quantity: q(quantity) }));
}

/** The usage told by the events that arrived before `knownAt`. */
export function paint(scenario: Scenario, knownAt: number): Usage {
  const events = scenario.events.filter(({ arrival }) => arrival < knownAt);
  const canvas = new Map<string, Cell>();
  const stroke = (cell: Cell) => {
    const key = `${cell.time} ${cell.resource} ${cell.sku}`;
    const other = canvas.get(key);
    if (!other || wins(cell, other)) canvas.set(key, cell);
  };
  for (const event of ofKind(events, 'interval')) {
    const { resource, sku, revision } = event;
    const held = { resource, sku, revision, quantity: q(event.quantity), stopped: event.state === 'stopped' };
    const start = Math.max(event.time, horizonOf(scenario, event));
    for (let time = start; time < event.end; time += scenario.grainSeconds) stroke({ ...held, time });
  }
  const rank = ({ state }: EventOf<'state'>) => STATE_ORDER.indexOf(state);
  const ordered = ofKind(events, 'state').sort((a, b) => a.time - b.time || a.millis - b.millis || rank(a) - rank(b));
  for (const states of groupBy(ordered, ({ resource }) => resource).values()) {
    for (const [index, state] of states.entries()) {
      const replaced = states.slice(index + 1).map((later) => Math.max(later.time, horizonOf(scenario, later)));
      const end = Math.min(knownAt, state.state === 'deleted' ? 0 : (state.expires ?? Infinity), ...replaced);
      for (let time = state.time; time < end; time += scenario.grainSeconds) heldAt(scenario, states, time).map(stroke);
    }
  }
  return {
    cells: [...canvas.values()].filter(({ quantity }) => quantity.above(ZERO)).sort((a, b) => a.time - b.time),
    counts: once(ofKind(events, 'count').filter((count) => count.time >= horizonOf(scenario, count))),
  };
}
