import { decodeEvent } from '@meterline/contracts';
import { expect, test } from 'vitest';
import { EventWriter } from './events.ts';
import { createProducer } from './index.ts';

const writer = new EventWriter('test');
const start = '2026-01-15T09:30:00+08:00';
const interval = {
  account: 'acme',
  resource: 'vm',
  sku: 'ram',
  quantity: 1,
  start,
  end: new Date('2026-01-15T02:00:00Z'),
};
const count = { account: 'acme', sku: 'calls' };
const call = { ...count, resource: 'fn', start };
const state = { account: 'acme', resource: 'vm', state: 'running' };

test('an interval reaches the pipeline as it was given', () => {
  expect(decodeEvent(writer.interval({ ...interval, state: 'stopped', revision: 2, id: 'a' }).json)).toMatchObject({
    ...{ kind: 'interval', id: 'a', source: 'test', account: 'acme', resource: 'vm', sku: 'ram', quantity: '1' },
    ...{ time: Date.parse(start) / 1000, end: Date.parse(start) / 1000 + 1800, stopped: true, revision: 2 },
  });
});

test.each([
  [123456789012345678901234567890n, '123456789012345678901234567890'],
  ['0.123456789012345678901234567891', '0.123456789012345678901234567891'],
  [Number.MAX_SAFE_INTEGER, '9007199254740991'],
  [0.1, '0.1'],
  [1e-7, '0.0000001'],
  [undefined, '1'],
])('the quantity %s keeps every digit', (quantity, expected) => {
  expect(decodeEvent(writer.count({ ...count, quantity }).json).quantity).toBe(expected);
});

test.each([
  ['2026-01-31T23:59:59.999999+01:00', '0.000002', '2026-01-31T23:00:00.000001000Z'],
  ['2026-01-01T00:00:00.123456789Z', '61.5000009', '2026-01-01T00:01:01.623456789Z'],
  [new Date('2026-01-01T00:00:00.700Z'), 0.1 + 0.2, '2026-01-01T00:00:01.000000000Z'],
  ['2026-01-01T00:00:00Z', 90n, '2026-01-01T00:01:30.000000000Z'],
])('a duration from %s of %s seconds ends exactly', (start, seconds, end) => {
  expect(JSON.parse(writer.duration({ ...call, start, seconds }).json).data).toMatchObject({ quantity: '1', end });
});

test('every kind of usage carries its dimensions', () => {
  const dimensions = { model: 'large' };
  const events = [
    writer.interval({ ...interval, dimensions }),
    writer.duration({ ...call, seconds: 1, dimensions }),
    writer.count({ ...count, dimensions }),
    writer.reversal({ ...count, quantity: 2, dimensions }),
    writer.state({ ...state, state: 'created', sequence: 3, dimensions }),
  ].map(({ json }) => decodeEvent(json));
  expect(events.map((event) => event.dimensions)).toEqual(Array(5).fill('[["model","large"]]'));
  expect(events.slice(3)).toMatchObject([
    { kind: 'reversal', quantity: '2' },
    { state: 'created', sequence: 3 },
  ]);
});

test('events get ids of their own, and states times in the order of the calls', () => {
  const events = Array.from({ length: 500 }, () => JSON.parse(writer.state({ ...state, items: { ram: 4n } }).json));
  const times = events.map(({ time }) => time);
  expect(new Set(events.map(({ id }) => id)).size).toBe(500);
  expect([...new Set(times)].sort()).toEqual(times);
  expect(decodeEvent(JSON.stringify(events[0])).items).toEqual([['ram', '4']]);
});

test.each([
  ['count', { sku: 'calls' }, /^account is missing/],
  ['count', undefined, /must be an object/],
  ['count', { ...count, quantitiy: 5 }, /"quantitiy" is not a field/],
  ['count', { ...count, quantity: -1 }, /^quantity must not be negative/],
  ['count', { ...count, quantity: NaN }, /^quantity "NaN" is not a decimal/],
  ['count', { ...count, quantity: 2 ** 53 }, /give a bigint or a string/],
  ['count', { ...count, time: '2026-01-15 09:30' }, /^time must be an RFC 3339 time with an offset/],
  ['count', { ...count, time: Date.now() }, /^time must be an RFC 3339/],
  ['count', { ...count, time: new Date('soon') }, /^time is an invalid Date/],
  ['count', { ...count, id: '' }, /^id must be a non-empty string/],
  ['count', { ...count, sku: 'x'.repeat(513) }, /^sku has 513 characters/],
  ['interval', { ...interval, start: undefined }, /^start is missing/],
  ['interval', { ...interval, end: '2026-01-01T00:00:00Z' }, /^end is before start/],
  ['state', { ...state, state: 'paused' }, /^state must be created, running, stopped or deleted/],
  ['state', { ...state, sequence: 1.5 }, /^sequence must be a whole number/],
  ['count', { ...count, dimensions: new Map() }, /not a Map/],
  ['count', { ...count, dimensions: { model: {} } }, /^dimensions.model must be text/],
  ['reversal', count, /^quantity is missing/],
  ['duration', { ...call, seconds: -1 }, /^seconds must be a length/],
  ['duration', call, /^seconds must be a length/],
  ['duration', { ...call, start: 'noon', seconds: 1 }, /^start must be an RFC 3339/],
  ['state', { ...state, items: new Map([['ram', 1]]) }, /not a Map/],
  ['state', { ...state, items: { ram: 'lots' } }, /^items.ram "lots" is not a decimal/],
])('%s throws at the call, and takes nothing: case %#', async (call, usage, message) => {
  const producer = createProducer({ env: {} });
  expect(() => producer[call](usage)).toThrow(message);
  expect(producer.pending).toBe(0);
  await producer.close();
});

test.each([
  [{ format: 'avro' }, /needs a schema registry/],
  [{ compression: 'brotli' }, /compression must be one of/],
  [{ shards: 0 }, /shards must be a whole number/],
  [{ brokers: 'localhost:9092' }, /brokers must be a list/],
  [{ env: { METERLINE_KAFKA_BROKERS: 'localhost' } }, /METERLINE_KAFKA_BROKERS must be host:port/],
])('the options %j are refused', (options, message) => {
  expect(() => createProducer({ env: {}, ...options })).toThrow(message);
});

test("the services' settings are no concern of a producer, and a closed one takes no events", async () => {
  const producer = createProducer({ env: { METERLINE_REDIS_URL: 'nonsense', METERLINE_PORT: 'tcp://10.0.0.1:80' } });
  await producer.close();
  expect(() => producer.count(count)).toThrow(expect.objectContaining({ code: 'closed' }));
});
