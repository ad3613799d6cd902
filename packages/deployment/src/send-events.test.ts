import { once } from 'node:events';
import { createServer } from 'node:http';
import { AvroCodec } from '@meterline/avro';
import { decodeEvent } from '@meterline/contracts';
import { expect, test, vi } from 'vitest';
import { sendEvents } from './send-events.ts';
import { Signer } from './signer.ts';

const registry = createServer((_, response) => response.end('{"id":1}'));
await once(registry.listen(0, '127.0.0.1'), 'listening');
const avro = new AvroCodec({ url: `http://127.0.0.1:${registry.address().port}` });
await avro.register('usage').finally(() => registry.close().closeAllConnections());

/** What is written for an event when Avro is asked for. */
async function written(type, data) {
  const send = vi.fn();
  const signer = new Signer('test', ['secret']);
  const time = '2026-01-10T00:00:00Z';
  const json = JSON.stringify({ specversion: '1.0', id: '1', source: 's', type, subject: 'acme', time, data });
  const deployment = { avro, signer, topics: { usage: 'usage' }, homeOf: () => 0, producer: { send } };
  await sendEvents(deployment, [{ json, event: decodeEvent(json) }], true);
  const [[[{ value }]]] = send.mock.calls;
  return value === json ? 'JSON' : 'Avro';
}

test.each([
  ['Avro', 'usage.count', { sku: 'calls' }],
  ['Avro', 'payment.received', { amount: 5, invoice: 7 }],
  // These two are warned of, and Avro would drop what the warning rests on.
  ['JSON', 'usage.count', { sku: 'calls', value: 500 }],
  ['JSON', 'usage.count', { sku: 'calls', quantity: null }],
  // These are valid, and do not fit the schema.
  ['JSON', 'payment.received', { amount: 5, invoice: 'INV-7' }],
  ['JSON', 'usage.count', { sku: 'calls', dimensions: { region: null } }],
  ['JSON', 'their.type', { tokens: 5 }],
])('with a registry, %s is written for %s %j', async (format, type, data) => {
  expect(await written(type, data)).toBe(format);
});
