import { expect, test } from 'vitest';
import { BATCH, STRUCTURED, readEvents } from './read-events.ts';

const NOW = new Date('2026-01-10T10:00:00Z');
const read = (type, body, headers = {}) => readEvents({ 'content-type': type, ...headers }, Buffer.from(body), NOW);
const envelope = {
  specversion: '1.0',
  id: '1',
  source: 's',
  type: 'usage.count',
  subject: 'acme',
  time: '2026-01-01T00:00:00Z',
};
const event = (changes = {}) => JSON.stringify({ ...envelope, data: { sku: 'a' }, ...changes }, null, 1);
const binary = Object.fromEntries(Object.entries(envelope).map(([name, value]) => [`ce-${name}`, value]));

test('a batch is split into the texts that were written', () => {
  const texts = ['],{', '\\', '\\"}', '[é'].map((id) => event({ id, nested: [[1, {}], []] }));
  expect(read(BATCH, `\uFEFF [\n${texts.join(' ,\t')} ]\n`).map(({ json }) => json)).toEqual(texts);
  expect(read(BATCH, '[ ]')).toEqual([]);
});

test.each([undefined, null])('a time and a version that are %s are filled in', (absent) => {
  expect(read(STRUCTURED, `${event({ time: absent, specversion: absent })}\n`)[0].event.time).toBe(NOW / 1000);
});

test.each([
  ['caf%C3%A9', 'café'],
  ['caf\u00c3\u00a9', 'café'],
  ['café', 'café'],
  ['100%', '100%'],
  ['"acme corp"', 'acme corp'],
  ['"a \\"b\\" \\\\ %22c%22"', 'a "b" \\ "c"'],
  ['%22acme%22', '"acme"'],
  ['5" disks', '5" disks'],
])('binary mode reads the subject %s, and every digit', (subject, account) => {
  const [checked] = read('application/json', '{"sku":"a","quantity":9007199254740993.1}', {
    ...binary,
    'ce-subject': subject,
  });
  expect(checked.event).toMatchObject({ account, quantity: '9007199254740993.1' });
});

test('binary mode needs no body, and its body cannot add attributes', () => {
  expect(read(undefined, '', { ...binary, 'ce-type': 'ping' })[0].event.kind).toBe('foreign');
  expect(() => read('application/json', '{"sku":"a"},"subject":"other"', binary)).toThrow('not valid JSON');
});

test.each([undefined, 'application/vnd.acme.usage+json; charset=utf-8', 'text/json'])(
  'binary mode takes data of type %s',
  (type) => expect(read(type, '{"sku":"a","quantity":2}', binary)[0].event.quantity).toBe('2'),
);

test('a structured event may repeat its attributes in headers, and data that is not JSON is refused', () => {
  expect(read(STRUCTURED, event(), { ...binary, 'ce-subject': 'other' })[0].event.account).toBe('acme');
  for (const type of ['text/xml', 'application/cloudevents+avro']) {
    expect(() => read(type, '{"sku":"a"}', binary)).toThrow(expect.objectContaining({ status: 415 }));
  }
});

const encoded = (text, changes) => event({ data: undefined, data_base64: btoa(text), ...changes });

test.each([undefined, null])('data_base64 is sent on as data, with every digit, when data is %s', (data) => {
  const [checked] = read(BATCH, `[${encoded('{"sku":"a","quantity":9007199254740993.1}\n', { data })}]`);
  expect(checked.event.quantity).toBe('9007199254740993.1');
  expect(Object.keys(JSON.parse(checked.json))).toEqual([...Object.keys(envelope), 'data']);
});

test('data_base64 cannot add attributes, and need not be JSON in an event of another system', () => {
  expect(() => read(STRUCTURED, encoded('{"sku":"a"},"subject":"other"'))).toThrow('data_base64 must be JSON');
  expect(read(STRUCTURED, encoded('\xff', { type: 'ping' }))[0].event.kind).toBe('foreign');
});

test('each invalid event of a batch is named', () => {
  const errors = [
    { index: 1, id: 'b', code: 'invalid_event', detail: 'data.sku is missing' },
    { index: 2, id: undefined, code: 'invalid_event', detail: 'the event must be an object, not 7' },
    { index: 3, id: undefined, code: 'invalid_event', detail: 'id is missing' },
  ];
  expect(() => read(BATCH, `[${event()},${event({ id: 'b', data: {} })},7,{ }]`)).toThrow(
    expect.objectContaining({ status: 400, errors }),
  );
});

test.each([
  [BATCH, event(), 'must be a list'],
  [STRUCTURED, '[]', BATCH],
  [STRUCTURED, '', 'not valid JSON'],
  [STRUCTURED, [0xff], 'not valid UTF-8'],
  [BATCH, `[${'1,'.repeat(10_000)}1]`, 'the limit is 10000'],
])('a bad body of type %s is refused (%#)', (type, body, message) => {
  expect(() => read(type, body)).toThrow(message);
});
