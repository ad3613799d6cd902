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
