import { SchemaRegistry } from '@kafkajs/confluent-schema-registry';
import { startTestRegistry } from '@meterline/testing';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { AvroCodec } from './codec.ts';
import { RegistryUnavailableError, UndecodableError } from './errors.ts';
import { count, EVENTS, frame, variant, withoutNulls } from './test-support.ts';

const auth = { username: 'meterline', password: 'not:for-the-log' };
let registry;
beforeAll(async () => (registry = await startTestRegistry({ auth })) && undefined);
afterAll(() => registry?.stop());

const newCodec = (credentials = auth) => new AvroCodec({ url: registry.url, auth: credentials });
const stockClient = () => new SchemaRegistry({ host: registry.url, auth });

async function decodeAll(codec, values) {
  await codec.prepare(values.map((value) => ({ value })));
  return values.map((value) => withoutNulls(codec.decode(value)));
}

async function ask(method, path, body?) {
  const authorization = `Basic ${btoa(`${auth.username}:${auth.password}`)}`;
  const headers = { authorization, 'content-type': 'application/json' };
  return (await fetch(registry.url + path, { method, headers, body: JSON.stringify(body) })).json();
}

const registerStock = async (subject, schema) =>
  (await ask('POST', `/subjects/${subject}/versions`, { schema: JSON.stringify(schema) })).id;

test('every type of event survives, for this codec and for a stock client', async () => {
  const writer = newCodec();
  const id = await writer.register('all.usage');
  expect(await newCodec().register('all.usage')).toBe(id);
  expect(await stockClient().getLatestSchemaId('all.usage-value')).toBe(id);
  const values = EVENTS.map((event) => writer.encode(event));
  expect(await decodeAll(newCodec(), values)).toEqual(EVENTS);
  expect(withoutNulls(await Promise.all(values.map((value) => stockClient().decode(value))))).toEqual(EVENTS);
});

test('older and newer schemas of one subject are read', async () => {
  const older = variant((fields) => fields.filter(({ name }) => name === 'sku' || name === 'quantity'));
  const labels = { name: 'labels', type: { type: 'map', values: { type: 'array', items: 'string' } }, default: {} };
  const newer = variant((fields) => [labels, ...fields.toReversed()]);
  const olderId = await registerStock('evolved.usage-value', older);
  await newCodec().register('evolved.usage');
  const newerId = await registerStock('evolved.usage-value', newer);
  const values = [
    await stockClient().encode(olderId, count),
    await stockClient().encode(newerId, { ...count, data: { ...count.data, labels: { zones: ['a', 'b'] } } }),
  ];
  expect(await decodeAll(newCodec(), values)).toEqual([count, count]);
});

test('an unknown id and an incompatible schema reject the event', async () => {
  const id = await registerStock(
    'taken.usage-value',
    variant(() => [{ name: 'quantity', type: 'double' }]),
  );
  const incompatible = await stockClient().encode(id, { ...count, data: { quantity: 0.1 } });
  for (const value of [incompatible, ...[0, 987_654, 2 ** 31 - 1].map((unknown) => frame(unknown, Buffer.of(0)))]) {
    await expect(decodeAll(newCodec(), [value])).rejects.toThrow(UndecodableError);
  }
  await expect(newCodec().register('taken.usage')).rejects.toThrow('refused the schema for taken.usage-value');
});

test("the subject's compatibility level is set, and a weaker one that was chosen is reported", async () => {
  const codec = newCodec();
  await codec.register('level.usage');
  expect(await codec.requireCompatibility('level.usage')).toEqual([]);
  expect(await ask('GET', '/config/level.usage-value')).toEqual({ compatibilityLevel: 'BACKWARD' });
  await ask('PUT', '/config/level.usage-value', { compatibility: 'FORWARD' });
  expect(await codec.requireCompatibility('level.usage')).toEqual([expect.stringContaining('is FORWARD')]);
});

test('wrong credentials and an outage reject nothing, and reveal no password', async () => {
  const [warm, cold] = [newCodec(), newCodec()];
  await warm.register('outage.usage');
  const values = [warm.encode(count)];
  await decodeAll(warm, values);
  const refusal = await decodeAll(newCodec({ ...auth, password: `${auth.password}!` }), values).catch((error) => error);
  expect(refusal).toBeInstanceOf(RegistryUnavailableError);
  expect(refusal.message).toContain('refused the credentials');
  expect(refusal.stack).not.toContain(auth.password);

  await registry.stop();
  await expect(decodeAll(cold, values)).rejects.toThrow(RegistryUnavailableError);
  await expect(cold.register('outage.usage')).rejects.toThrow(/is unavailable: .*ECONNREFUSED/);
  expect(await decodeAll(warm, values)).toEqual([count]);
  await registry.restart();
  expect(await decodeAll(cold, values)).toEqual([count]);
});
