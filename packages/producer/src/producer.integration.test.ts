import { AvroCodec, isAvro } from '@meterline/avro';
import { decodeEvent, readEvent } from '@meterline/contracts';
import { openConnection } from '@meterline/deployment/client';
import { homePartition } from '@meterline/kafka';
import { startKafka } from '@meterline/servers';
import { startTestRegistry, testEnv } from '@meterline/testing';
import { expect, onTestFinished, test } from 'vitest';
import { createProducer } from './index.ts';

const PARTITIONS = 4;

function setUp(overrides = {}) {
  const env = testEnv({
    METERLINE_SECRET: '',
    METERLINE_REDIS_URL: '',
    METERLINE_SCHEMA_REGISTRY_URL: '',
    ...overrides,
  });
  const { kafka } = openConnection({ env });
  const topic = `${env.METERLINE_NAMESPACE}.usage`;
  const errors = [];
  onTestFinished(() => kafka.close());
  return {
    errors,
    createTopic: () => kafka.createTopics([{ topic, partitions: PARTITIONS }]),
    open(options = {}) {
      const producer = createProducer({ env, onError: (error) => errors.push(error), ...options });
      onTestFinished(() => producer.close().catch(() => undefined));
      return producer;
    },
    async readAll() {
      const all = [];
      for (let partition = 0; partition < PARTITIONS; partition++) {
        for await (const records of kafka.readRange(topic, partition, 0)) {
          for (const { key, value } of records) all.push({ partition, key: String(key), value });
        }
      }
      return all;
    },
  };
}

test.each([
  [{}, PARTITIONS],
  [{ shards: 3, compression: 'zstd', maxBufferBytes: 50_000 }, 3],
])('with %j, a flush leaves every event in its home partition, in order', async (options, shards) => {
  const { createTopic, open, readAll } = setUp();
  await createTopic();
  const producer = open(options);
  for (let n = 0; n < 15_000; n++) await producer.count({ account: `account-${n % 15}`, sku: 'calls', quantity: n });
  await producer.flush();
  const records = await readAll();
  expect(records).toHaveLength(15_000);
  expect(records.filter(({ key, partition }) => partition !== homePartition(key, shards))).toEqual([]);
  expect(records.filter(({ key }) => key === 'account-7').map(({ value }) => decodeEvent(value).quantity)).toEqual(
    Array.from({ length: 1000 }, (_, n) => String(7 + 15 * n)),
  );
});

test('a missing topic says what to run, and the events wait for it', async () => {
  const { createTopic, open, readAll } = setUp();
  const producer = open();
  const missing = { code: 'missing_topic', message: expect.stringContaining('Run `meterline init`') };
  await expect(producer.connect()).rejects.toMatchObject(missing);
  await producer.count({ account: 'acme', sku: 'calls' });
  await expect(producer.flush()).rejects.toMatchObject(missing);
  await createTopic();
  await expect.poll(() => producer.pending, { timeout: 60_000 }).toBe(0);
  expect(await readAll()).toHaveLength(1);
  await expect(open({ shards: 5 }).connect()).rejects.toThrow(/shards is 5, but .* has 4 partitions/);
});

test('closing stops a gauge and sends its heartbeats', async () => {
  const { createTopic, open, readAll } = setUp();
  await createTopic();
  const producer = open({ lingerMs: 600_000 });
  producer.gauge({ account: 'acme', resource: 'vm', sku: 'ram', read: () => 512n });
  await expect.poll(() => producer.pending, { timeout: 60_000 }).toBeGreaterThanOrEqual(2);
  await producer.close();
  const [first, second] = (await readAll()).map(({ value }) => decodeEvent(value));
  expect(second).toMatchObject({ kind: 'interval', quantity: '512', time: first.end });
});

test('with a schema registry, events travel as Avro', async () => {
  const registry = await startTestRegistry();
  onTestFinished(() => registry.stop());
  const { createTopic, open, readAll } = setUp({ METERLINE_SCHEMA_REGISTRY_URL: registry.url });
  await createTopic();
  const producer = open({ flushTimeoutMs: 120_000 });
  await producer.state({ account: 'acme', resource: 'vm', state: 'created', sequence: 2, items: { ram: 2n ** 70n } });
  await producer.reversal({ account: 'acme', sku: 'calls', quantity: 5, dimensions: { model: 'large' } });
  await producer.duration({
    account: 'acme',
    resource: 'fn',
    sku: 'run',
    start: '2026-01-01T00:00:00.5Z',
    seconds: '0.000007',
  });
  await producer.count({ account: 'acme', sku: 'calls', quantity: null });
  await producer.count({ account: 'acme', sku: 'calls', dimensions: { model: null } });
  await producer.close();
  const records = await readAll();
  // Avro has no way to say these two, so they stay JSON.
  expect(records.splice(3).map(({ value }) => decodeEvent(value))).toMatchObject([
    { whyAssumed: expect.stringContaining('null') },
    { quantity: '1', dimensions: '' },
  ]);
  const codec = new AvroCodec({ url: registry.url });
  await codec.prepare(records);
  expect(records.map(({ value }) => isAvro(value))).toEqual([true, true, true]);
  expect(records.map(({ value }) => readEvent(codec.decode(value)))).toMatchObject([
    { state: 'created', sequence: 2, items: [['ram', '1180591620717411303424']] },
    { kind: 'reversal', quantity: '5', dimensions: '[["model","large"]]' },
    { timeNanoseconds: 500_000_000, endNanoseconds: 500_007_000 },
  ]);
});

test('through a broker outage, events are kept or handed back', async () => {
  const broker = await startKafka();
  onTestFinished(() => broker.stop());
  const { createTopic, open, readAll, errors } = setUp({ METERLINE_KAFKA_BROKERS: broker.brokers });
  await createTopic();
  const [patient, hasty] = [open({ flushTimeoutMs: 200_000 }), open({ flushTimeoutMs: 200 })];
  const count = (producer, quantity) => producer.count({ account: 'acme', sku: 'calls', quantity });
  await count(patient, 1);
  await patient.flush();

  await broker.kill();
  await count(patient, 2);
  const flushed = patient.flush();
  await count(hasty, 9);
  const failure = await hasty.close().catch((error) => error);
  expect(failure).toMatchObject({ code: 'unavailable', message: expect.stringContaining('not acknowledged 1 of') });
  expect(failure.unsent.map((json) => decodeEvent(json).quantity)).toEqual(['9']);
  await expect.poll(() => errors[0]?.message, { timeout: 60_000 }).toMatch(/ECONNREFUSED/);
  await count(patient, 3);

  await broker.restart();
  await flushed;
  await patient.close();
  const byId = new Map(
    (await readAll()).map(({ value }) => decodeEvent(value)).map(({ id, quantity }) => [id, quantity]),
  );
  expect([...byId.values()]).toEqual(['1', '2', '3']);
});
