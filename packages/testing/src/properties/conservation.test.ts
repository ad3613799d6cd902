import { bill } from '@meterline/engine';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { DAY, instant, seconds } from '../model/clock.ts';
import { UNHURRIED, check } from './check.ts';
import { array, maybe, oneOf, record, tuple, upTo } from './stages.ts';
import { vanished } from './conservation.ts';

const sum = { measure: 'sum', price: '1' };
const foreign = (name) => ({ ...sum, event: { type: 'llm.request', valueProperty: `$.${name}` } });
const config = {
  timeZone: 'UTC',
  acceptLateDays: 5,
  skus: {
    vm: { price: '1', stoppedPrice: '0' },
    disk: { price: '1' },
    calls: sum,
    bytes: sum,
    job: { measure: 'duration', price: '1' },
    peak: { measure: 'max', price: '1' },
    users: { measure: 'unique', price: '1' },
    prompt: foreign('prompt'),
    cached: foreign('cached'),
  },
};
const engine = (events) => bill({ config, events, until: '2026-03-02T00:00:00Z' });

// A few seconds around the end of an hour and of a period, with few ids and names, so that events collide.
const JANUARY = seconds('2026-01-10T10:00:00Z');
const second = tuple(oneOf(JANUARY, seconds('2026-02-01T00:00:00Z')), upTo(6)).map(([at, later]) => at + later - 3);
const [resource, quantity] = [oneOf('a', 'a', 'b'), oneOf(1, 2, 5)];
const of = (type, data, requiredKeys = Object.keys(data)) =>
  record({ type: fc.constant(type), data: record(data, { requiredKeys }) });
const counted = oneOf('calls', 'calls', 'bytes', 'peak', 'users', 'unknown', 'vm');

const content = fc.oneof(
  of('usage.interval', {
    resource,
    sku: oneOf('vm', 'vm', 'vm', 'job', 'job', 'calls', 'unknown'),
    quantity,
    revision: oneOf(0, 0, 1),
  }),
  of('resource.state', {
    resource,
    state: oneOf('created', 'running', 'running', 'stopped', 'deleted'),
    sequence: oneOf(0, 0, 1),
    items: maybe(oneOf({ vm: 1 }, { vm: 2, disk: 1 }), 3),
  }),
  of('usage.count', { sku: counted, quantity: oneOf(1, 1, 2, 5, null), key: maybe(oneOf('ann', 'bob')) }),
  of('usage.count', { sku: oneOf('calls', 'bytes'), quantity }),
  of('usage.reversal', { sku: oneOf('calls', 'calls', 'vm'), quantity }),
  of('llm.request', { prompt: quantity, cached: quantity }, []),
);

function cloudEvent({ content: { type, data }, id = 'x', at = JANUARY, part = 0, lengthMs = 3000, delay = 0 }) {
  const ends = {
    'usage.interval': { end: instant(at, part + lengthMs) },
    'resource.state': { expires: instant(at + 5) },
  };
  const times = { time: instant(at, part), recordedtime: instant(at + delay) };
  const attributes = { specversion: '1.0', id, source: 'test', type, subject: 'acme', ...times };
  return JSON.parse(JSON.stringify({ ...attributes, data: { ...data, ...ends[type] } }));
}

const drawn = record({
  content,
  id: oneOf('x', 'x', 'x', 'y', 'z'),
  at: second,
  part: oneOf(0, 0, 100, 900),
  lengthMs: oneOf(50, 500, 1000, 2500, 4000),
  delay: oneOf(0, 0, 0, 2, 2 * DAY, 6 * DAY),
});

test('every usage event is in a meter, a true repeat, outranked, or reported', UNHURRIED, () =>
  check(array(drawn.map(cloudEvent), { maxLength: 12, size: 'max' }), 100, async (events) => {
    expect(await vanished(engine, events)).toEqual([]);
  }),
);

const make = (type, data, more = {}) => cloudEvent({ content: { type, data }, ...more });
const calls = (data) => make('usage.count', { sku: 'calls', quantity: 1, ...data });
const held = (more) => make('usage.interval', { resource: 'a', sku: 'vm', quantity: 1 }, more);
const state = (name, items?, at?) => make('resource.state', { resource: 'a', state: name, items }, { at });

const hides = (code) => async (events) => (await engine(events)).filter(({ data }) => data.code !== code);
const byIdAlone = (events) => engine(events.filter((one) => events.find(({ id }) => id === one.id) === one));
const clips = (events) =>
  engine(events.map((one) => ({ ...one, data: { ...one.data, end: instant(seconds(one.data.end) - 1) } })));

test.each([
  ['takes one id on two SKUs for a repeat', byIdAlone, [calls({}), calls({ sku: 'bytes' })]],
  ['loses the last second of an interval', clips, [held({})]],
  ['floors an interval to nothing', hides('shorter_than_a_second'), [held({ lengthMs: 500 })]],
  ['drops a repeat that conflicts', hides('conflicting_duplicate'), [calls({}), calls({ quantity: 2 })]],
  ['ignores a state', hides('state_after_delete'), [state('deleted'), state('running', { vm: 1 }, JANUARY + 1)]],
  ['runs a resource with no items', hides('items_missing'), [state('running')]],
  ['skips a missing property', hides('property_missing'), [make('llm.request', { prompt: 1 })]],
  ['takes nothing back', hides('reversal_exceeds_usage'), [make('usage.reversal', { sku: 'calls', quantity: 1 })]],
  ['drops what is too late', hides('too_late'), [held({ delay: 6 * DAY })]],
])('that fails for an engine that silently %s', async (_fault, faulty, events) => {
  expect(await vanished(engine, events)).toEqual([]);
  expect(await vanished(faulty, events)).toEqual(events.slice(-1));
});
