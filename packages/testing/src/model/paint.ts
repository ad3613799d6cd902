// What each resource held in each second, and which counts and money events count.
import { DAY } from './clock.ts';
import { ascending, least, most, q, ZERO, type Q } from './rational.ts';
import { groupBy, type Dimensions, type Event, type EventOf, type Scenario, type Sku } from './scenario.ts';
import { endOf } from './terms.ts';

interface Used {
  time: number;
  resource: string;
  sku: string;
  quantity: Q;
  /** Those that the SKU declares. */
  dimensions: Dimensions;
}

/** One grain of one resource's timeline. */
export interface Cell extends Used {
  stopped: boolean;
  revision: number;
  /** On the last cell of a run, what the run lacks of `minimumSeconds`. */
  paddingSeconds?: number;
}

export interface Count extends Used {
  key?: string | undefined;
}

/** Each in order of time. */
export interface Usage {
  cells: Cell[];
  counts: Count[];
  reversals: Count[];
}

const STATE_ORDER = ['created', 'running', 'stopped', 'deleted'];
const SECONDS_PER = { second: 1, minute: 60, hour: 3600, month: NaN };

const horizonOf = ({ catalog }: Scenario, event: Event) => event.arrival - catalog.acceptLateDays * DAY;
const byTime = (a: { time: number }, b: { time: number }) => a.time - b.time;
const placeOf = ({ resource, sku }: Cell, time: number) => `${time} ${resource} ${sku}`;

export function ofKind<Kind extends Event['kind']>(events: readonly Event[], kind: Kind): EventOf<Kind>[] {
  return events.filter((event): event is EventOf<Kind> => event.kind === kind);
}

export const identityOf = (event: Event): string => `${event.id} ${event.kind} ${'sku' in event && event.sku}`;

/** The first arrival of each id, type and SKU, in order of time. */
export function once<One extends Event>(events: readonly One[]): One[] {
  const arrived = [...events].sort((a, b) => a.arrival - b.arrival);
  return [...groupBy(arrived, identityOf).values()].flatMap((copies) => copies.slice(0, 1)).sort(byTime);
}

function declared({ catalog }: Scenario, sku: string, given: Dimensions = {}): Dimensions {
  const names = [...(catalog.skus[sku]?.dimensions ?? [])].sort();
  return Object.fromEntries(names.flatMap((name) => (given[name] ? [[name, given[name]]] : [])));
}

/** Dimensions sort as their JSON does, after none at all. */
export const sortKey = ({ dimensions }: Used) => (Object.keys(dimensions).length ? JSON.stringify(dimensions) : '');

function wins(cell: Cell, other: Cell): boolean {
  const order =
    cell.revision - other.revision ||
    ascending(cell.quantity, other.quantity) ||
    Number(other.stopped) - Number(cell.stopped);
  return order ? order > 0 : sortKey(cell) < sortKey(other);
}

/** Each second keeps its strongest claim. */
function strongest(claims: readonly Cell[]): Map<string, Cell> {
  const canvas = new Map<string, Cell>();
  for (const cell of claims) {
    const other = canvas.get(placeOf(cell, cell.time));
    if (!other || wins(cell, other)) canvas.set(placeOf(cell, cell.time), cell);
  }
  return canvas;
}

function inOrder(states: readonly EventOf<'state'>[]): EventOf<'state'>[] {
  return [...states].sort(
    (a, b) =>
      a.time - b.time ||
      (a.millis ?? 0) - (b.millis ?? 0) ||
      (a.sequence ?? 0) - (b.sequence ?? 0) ||
      STATE_ORDER.indexOf(a.state) - STATE_ORDER.indexOf(b.state),
  );
}

/** `states` are one resource's, in order. */
function heldAt(scenario: Scenario, states: readonly EventOf<'state'>[], time: number): Cell[] {
  let last: EventOf<'state'> | undefined;
  for (const state of states) {
    if (state.time > time || horizonOf(scenario, state) > time) continue;
    if (state.state === 'created') last = state;
    else if (last?.state !== 'deleted') last = { ...last, expires: Infinity, ...state };
  }
  if (!last || last.state === 'deleted' || time >= (last.expires ?? Infinity)) return [];
  const { resource, state, items = {}, dimensions } = last;
  return Object.entries(items).map(([sku, quantity]) => ({
    ...{ time, resource, sku, stopped: state === 'stopped', revision: 0 },
    quantity: q(quantity),
    dimensions: declared(scenario, sku, dimensions),
  }));
}

function* stateClaims(scenario: Scenario, all: readonly EventOf<'state'>[], knownAt: number): Generator<Cell> {
  for (const states of groupBy(inOrder(all), ({ resource }) => resource).values()) {
    for (const [index, state] of states.entries()) {
      const replaced = states.slice(index + 1).map((later) => Math.max(later.time, horizonOf(scenario, later)));
      const end = Math.min(knownAt, state.state === 'deleted' ? 0 : (state.expires ?? Infinity), ...replaced);
      for (let time = state.time; time < end; time += scenario.grainSeconds) yield* heldAt(scenario, states, time);
    }
  }
}

function claimOf(scenario: Scenario, interval: EventOf<'interval'>, time: number): Cell {
  const { resource, sku, revision, quantity, state } = interval;
  const dimensions = declared(scenario, sku, interval.dimensions);
  return { time, resource, sku, revision, dimensions, quantity: q(quantity), stopped: state === 'stopped' };
}

function* wholeClaims(scenario: Scenario, intervals: readonly EventOf<'interval'>[]): Generator<Cell> {
  for (const interval of intervals) {
    const start = Math.max(interval.time, horizonOf(scenario, interval));
    for (let time = start; time < interval.end; time += scenario.grainSeconds) yield claimOf(scenario, interval, time);
  }
}

const secondsOf = ({ time, millis = 0, end, endMillis = 0 }: EventOf<'interval'>): Q =>
  q((end - time) * 1000 + endMillis - millis).over(q(1000));

function cellsOf(scenario: Scenario, events: readonly Event[], knownAt: number): Cell[] {
  const intervals = ofKind(events, 'interval').filter(({ sku }) => scenario.catalog.skus[sku]?.measure !== 'duration');
  const whole = strongest([...wholeClaims(scenario, intervals)]);
  const canvas = strongest([...whole.values(), ...stateClaims(scenario, ofKind(events, 'state'), knownAt)]);
  // A coarser grain leaves no gap of one second.
  const bridges = (scenario.grainSeconds === 1 ? intervals : [])
    .filter((one) => one.endMillis && secondsOf(one).n && one.end >= horizonOf(scenario, one))
    .map((one) => claimOf(scenario, one, one.end))
    .filter((cell) => !canvas.has(placeOf(cell, cell.time)) && whole.has(placeOf(cell, cell.time + 1)));
  const cells = [...canvas.values(), ...strongest(bridges).values()];
  return cells.filter(({ time }) => time < endOf(scenario)).sort(byTime);
}

/** The cells that hold something. One that a revision refunded is part of its run all the same. */
function padded({ catalog, grainSeconds }: Scenario, cells: Cell[]): Cell[] {
  const running = cells.filter(({ stopped, quantity, revision }) => !stopped && (quantity.above(ZERO) || revision > 0));
  for (const own of groupBy(running, ({ sku, resource }) => `${sku} ${resource}`).values()) {
    let length = 0;
    for (const [index, cell] of own.entries()) {
      length += grainSeconds;
      if (own[index + 1]?.time === cell.time + grainSeconds) continue;
      cell.paddingSeconds = Math.max(0, (catalog.skus[cell.sku]?.minimumSeconds ?? 0) - length);
      length = 0;
    }
  }
  return cells.filter(({ quantity }) => quantity.above(ZERO));
}

function stepped(size: Q, { step, min, max }: Sku['each'] = {}): Q {
  const raised = most(step ? size.over(q(step)).ceil().times(q(step)) : size, q(min ?? 0));
  return max ? least(raised, q(max)) : raised;
}

function countOf(scenario: Scenario, event: EventOf<'count' | 'reversal' | 'interval'>): Count {
  const { time, resource, sku } = event;
  const { each, measure, per = 'hour' } = scenario.catalog.skus[sku] ?? {};
  let quantity = q(event.quantity);
  if (event.kind === 'count') quantity = stepped(quantity, each);
  if (event.kind === 'reversal' && each?.step) {
    const unit = q(measure === 'duration' ? SECONDS_PER[per] : 1);
    quantity = stepped(quantity.times(unit), { step: each.step }).over(unit);
  }
  if (event.kind === 'interval') quantity = quantity.times(stepped(secondsOf(event), each)).over(q(SECONDS_PER[per]));
  const key = event.kind === 'count' ? event.key : undefined;
  return { time, resource, sku, quantity, key, dimensions: declared(scenario, sku, event.dimensions) };
}

/** The usage told by the events that arrived before `knownAt`. */
export function paint(scenario: Scenario, knownAt: number): Usage {
  const events = scenario.events.filter(({ arrival }) => arrival < knownAt);
  const timely = events.filter((event) => event.time >= horizonOf(scenario, event));
  const runs = ofKind(timely, 'interval').filter(({ sku }) => scenario.catalog.skus[sku]?.measure === 'duration');
  const counted = (all: EventOf<'count' | 'reversal' | 'interval'>[]) =>
    once(all).flatMap((event) => (event.time < endOf(scenario) ? countOf(scenario, event) : []));
  return {
    cells: padded(scenario, cellsOf(scenario, events, knownAt)),
    counts: counted([...ofKind(timely, 'count'), ...runs]),
    reversals: counted(ofKind(timely, 'reversal')),
  };
}
