// Random events, with repeats and late arrivals.
import fc from 'fast-check';
import { DAY } from '../model/clock.ts';
import { identityOf } from '../model/paint.ts';
import type { Event } from '../model/scenario.ts';
import { COUNTED, array, maybe, money, oneOf, quantity, record, tuple, upTo, type Stage } from './stages.ts';

/** An event without its id and arrival, which may ask for an id that others have too. */
type Drawn = Event & { sharedId?: string };

const resource = oneOf('a', 'a', 'a', 'b', 'c');
const held = fc.oneof(quantity, quantity, oneOf('0', '7', '7'));
const millis = oneOf(0, 0, 10, 500, 990);
const dimensions = maybe(
  record({ zone: oneOf('east', 'west', 'north'), team: oneOf('red', 'blue') }, { requiredKeys: [] }),
  4,
);
const sharedId = maybe(oneOf('x', 'y'));
const some = <Value>(value: fc.Arbitrary<Value>, maxLength: number) => array(value, { minLength: 1, maxLength });
const grains = (stage: Stage, count: fc.Arbitrary<number>) => count.map((many) => many * stage.grainSeconds);

const claim = record({
  quantity: held,
  state: oneOf('running', 'running', 'stopped'),
  revision: oneOf(0, 0, 1, 2),
  dimensions,
});

/** One long interval, or heartbeats whose ends are a little early or late. */
function intervals(stage: Stage) {
  const beat = { claim, millis, endMillis: millis, gap: grains(stage, oneOf(0, 0, 1, 1, 2)) };
  const beats = fc.oneof(
    some(record({ ...beat, length: stage.length }), 1),
    some(record({ ...beat, length: grains(stage, oneOf(0, 1, 1, 2)) }), 5),
  );
  const place = record({ resource, sku: stage.among(['vm', 'disk', 'peak', 'jobs', 'net']) });
  return tuple(stage.time, place, beats).map(([first, where, drawn]) => {
    let end = first;
    return drawn.map(({ claim: holds, gap, length, ...parts }) => {
      const time = end + gap;
      end = time + length;
      const endMillis = length ? parts.endMillis : Math.max(parts.millis, parts.endMillis);
      return { kind: 'interval', time, end, ...where, ...holds, ...parts, endMillis };
    });
  });
}

/** States of one resource, close together or at one moment. */
function states(stage: Stage) {
  const one = record({
    state: oneOf('created', 'created', 'running', 'running', 'running', 'stopped', 'stopped', 'deleted'),
    millis: oneOf(0, 0, 0, 50, 500),
    sequence: maybe(oneOf(0, 1, 2)),
    items: maybe(record({ vm: held, disk: held, peak: held }, { requiredKeys: ['vm'] }), 4),
    dimensions,
    after: grains(stage, oneOf(0, 0, 0, 1, 7)),
    length: stage.length,
  });
  return tuple(stage.time, resource, some(one, 3)).map(([first, name, drawn]) =>
    drawn.map(({ after, length, items, dimensions: labels, ...rest }) => {
      const state = { kind: 'state', resource: name, time: first + after, ...rest };
      return rest.state === 'deleted' ? state : { ...state, items, dimensions: labels, expires: state.time + length };
    }),
  );
}

function single(stage: Stage, kind: string, fields: object) {
  return record({ kind: fc.constant(kind), time: stage.time, millis, sharedId, ...fields }).map((one) => [one]);
}

function usage(stage: Stage) {
  const used = { resource, quantity, dimensions };
  const counts = single(stage, 'count', { ...used, sku: stage.among(COUNTED), key: oneOf('ann', 'bob', 'cy') });
  const reversals = single(stage, 'reversal', { ...used, sku: stage.among(['calls', 'jobs']) });
  const [spans, holdings] = [intervals(stage), states(stage)];
  const fitting: Record<string, fc.Arbitrary<object[]>[]> = {
    all: [spans, spans, holdings, holdings, counts, counts, counts, reversals],
    vm: [spans, holdings],
    disk: [spans, holdings],
    peak: [spans, holdings, counts],
    net: [spans, counts, counts],
    calls: [counts, counts, reversals],
    jobs: [spans, reversals],
  };
  return fc.oneof(...(fitting[stage.closeUp?.sku ?? 'all'] ?? [counts]));
}

function moneyEvents(stage: Stage) {
  return fc.oneof(
    single(stage, 'payment', { amount: fc.oneof(money, oneOf('0.9999999999', '0.004')) }),
    single(stage, 'refund', { amount: money }),
    single(stage, 'charge', { amount: fc.oneof(money, oneOf('-20', '0.125')), description: oneOf('Help') }),
    credits(stage),
  );
}

/** The model has no rule for two states of one moment and kind. Which of two rivals for an id stands is not random. */
function clashOf(event: Event): string {
  if (event.kind !== 'state') return identityOf(event);
  return `${event.resource} ${event.time} ${event.millis} ${event.sequence ?? 0} ${event.state}`;
}

/** Most come once their invoice is out. */
function credits(stage: Stage) {
  const time = tuple(stage.time, oneOf(0, 35 * DAY, 35 * DAY)).map(([at, later]) => at + later);
  const fields = { invoice: oneOf(1, 2, 2, 3, 3), amount: maybe(money), reason: oneOf('outage') };
  return some(record({ kind: oneOf('credit'), time, ...fields }), 3);
}

export function events(stage: Stage): fc.Arbitrary<Event[]> {
  const group = fc.oneof({ arbitrary: usage(stage), weight: 3 }, moneyEvents(stage));
  const delay = fc.oneof(
    oneOf(0, 0, 0, 900, 3600, 3 * DAY, 40 * DAY),
    upTo(5000).map((count) => count * 900),
  );
  return array(tuple(group, some(some(delay, 2), 2)), { maxLength: stage.closeUp ? 14 : 24, size: 'max' }).map(
    (groups) => {
      const taken = new Set<string>();
      return groups.flatMap(([drawn, delays], index) =>
        (drawn as Drawn[]).flatMap(({ sharedId: id, ...fields }, place) => {
          const event = { ...fields, id: id ?? `e${index}.${place}` };
          if (taken.has(clashOf(event))) return [];
          taken.add(clashOf(event));
          return (delays[place % delays.length] ?? []).map((seconds) => ({ ...event, arrival: event.time + seconds }));
        }),
      );
    },
  );
}
