import { execFile } from 'node:child_process';
import { setTimeout as sleep } from 'node:timers/promises';
import { promisify } from 'node:util';
import kafkajs from 'kafkajs';
import { afterAll, describe, expect, onTestFinished, test, vi } from 'vitest';
import { CODECS } from './compression.ts';
import { KafkaClosedError, OffsetOutOfRangeError } from './errors.ts';
import { numbered, testKafka, valuesOf } from './test-support.ts';

const { kafka, brokers, newTopic, readAll } = testKafka();
afterAll(() => kafka.close());

const producer = kafka.producer({ compression: 'none' });
const write = (topic, values) => producer.send(values.map((value) => ({ topic, partition: 0, value })));
const stock = new kafkajs.Kafka({ brokers, logLevel: kafkajs.logLevel.NOTHING, retry: { retries: 10 } });

function kcat(topic, args, lines) {
  const running = promisify(execFile)('kcat', ['-b', brokers.join(), '-t', topic, '-P', ...args]);
  running.child.stdin.end(lines.join('\n') + '\n');
  return running;
}

async function transactional(transactionalId) {
  const writer = stock.producer({ transactionalId, idempotent: true, maxInFlightRequests: 1 });
  await writer.connect();
  onTestFinished(() => writer.disconnect());
  return async (topic) => {
    const transaction = await writer.transaction();
    const send = (value, key) => transaction.send({ topic, messages: [{ key, value }] });
    return { send, commit: () => transaction.commit(), abort: () => transaction.abort() };
  };
}

const stableEnd = (topic, end) => expect.poll(() => kafka.endOffset(topic, 0), { timeout: 60_000 }).toBe(end);

describe.each(['gzip', 'snappy', 'lz4', 'zstd'])('%s', (codec) => {
  const values = numbered(3000, '-usage'.repeat(60));

  async function expectValues(topic) {
    const decompress = vi.spyOn(CODECS[codec], 'decompress');
    onTestFinished(() => decompress.mockRestore());
    expect(valuesOf(await readAll(topic))).toEqual(values);
    expect(decompress).toHaveBeenCalled();
  }

  test('as librdkafka frames it', async () => {
    const topic = await newTopic();
    await kcat(topic, ['-z', codec, '-X', 'linger.ms=200'], values);
    await expectValues(topic);
  });

  test('as Java frames it', async () => {
    // The broker compresses these itself, with the Java client's code.
    const topic = await newTopic(1, { 'compression.type': codec });
    await write(topic, values);
    await expectValues(topic);
  });
});

test('keys, tombstones and headers of any name arrive as written', async () => {
  const topic = await newTopic();
  await kcat(topic, ['-K:', '-Z', '-H', '__proto__=a', '-H', 'ce_id=1', '-H', 'ce_id=2', '-H', 'bare'], ['acme:']);
  await kcat(topic, [], ['plain']);
  const [tombstone, plain] = await readAll(topic);
  expect([String(tombstone.key), tombstone.value]).toEqual(['acme', null]);
  expect(Object.entries(tombstone.headers).map(([name, value]) => `${name}=${value}`)).toEqual([
    '__proto__=a',
    'ce_id=2',
    'bare=',
  ]);
  expect(tombstone.headers.constructor).toBeUndefined();
  expect(plain).toMatchObject({ offset: 1, key: null, headers: undefined });
});

test('the time is the append time where the topic says so, and otherwise the producer’s', async () => {
  const [appended, created] = [await newTopic(1, { 'message.timestamp.type': 'LogAppendTime' }), await newTopic()];
  const times = [Date.now() - 400 * 86_400_000, Date.now() - 3_600_000, Date.now() - 86_400_000];
  const writer = stock.producer({ createPartitioner: kafkajs.Partitioners.DefaultPartitioner });
  await writer.connect();
  onTestFinished(() => writer.disconnect());
  const messages = times.map((time) => ({ value: 'x', timestamp: String(time) }));
  const [{ logAppendTime }] = await writer.send({ topic: appended, messages });
  await writer.send({ topic: created, messages });
  expect((await readAll(appended)).map(({ timeMs }) => timeMs)).toEqual(times.map(() => Number(logAppendTime)));
  expect((await readAll(created)).map(({ timeMs }) => timeMs)).toEqual(times);
});

test('a range starts and ends inside a batch, and stops at the end it was called at', async () => {
  const topic = await newTopic();
  await write(topic, numbered(10));
  expect(valuesOf(await readAll(topic, 0, 3, 6))).toEqual(['3', '4', '5']);
  expect(await readAll(topic, 0, 10)).toEqual([]);
  const seen = [];
  for await (const records of kafka.readRange(topic, 0, 8, 99)) {
    seen.push(...valuesOf(records));
    await write(topic, ['later']);
  }
  expect(seen).toEqual(['8', '9']);
});

test('well compressed batches come in bounded portions, and a fetch elsewhere discards the rest', async () => {
  const topic = await newTopic(1, { 'compression.type': 'zstd' });
  const values = numbered(40, 'x'.repeat(100_000));
  await write(topic, values);
  const reader = kafka.reader(topic, 0);
  const first = await reader.fetch(0, { maxBytes: 100_000 });
  expect([first.records.length, first.nextOffset, first.endOffset]).toEqual([8, 8, 40]);
  expect(valuesOf((await reader.fetch(8, { maxBytes: 100_000 })).records)).toEqual(values.slice(8, 16));
  expect(valuesOf((await reader.fetch(2, { maxBytes: 100_000 })).records)).toEqual(values.slice(2, 8));
});

test('aborted transactions are dropped, however they interleave and wherever a fetch starts', async () => {
  const topic = await newTopic();
  const [a, b, c] = await Promise.all(['a', 'b', 'c'].map((name) => transactional(`${topic}.${name}`)));
  const [a1, b1, c1] = [await a(topic), await b(topic), await c(topic)];
  await a1.send('aborted');
  await b1.send('aborted');
  await c1.send('c1');
  await write(topic, ['plain']);
  await b1.send('aborted, with the key of an abort marker', Buffer.alloc(4));
  await b1.send('aborted');
  await a1.send('aborted');
  const reader = kafka.reader(topic, 0);
  expect(await reader.fetch(0, { maxWaitMs: 10 })).toEqual({ records: [], nextOffset: 0, endOffset: 0 });
  await b1.abort();
  await a1.abort();
  await c1.commit();
  await stableEnd(topic, 10);
  const a2 = await a(topic);
  await a2.send('a2');
  await a2.commit();
  await stableEnd(topic, 12);

  const committed = [
    [2, 'c1'],
    [3, 'plain'],
    [10, 'a2'],
  ];
  for (let from = 0; from < 12; from++) {
    const { records, nextOffset } = await reader.fetch(from);
    expect(records.map(({ offset, value }) => [offset, String(value)])).toEqual(committed.filter(([at]) => at >= from));
    expect(nextOffset).toBe(12);
  }
  // One batch a fetch: markers and aborted batches give nothing, and still move the offset.
  for (let from = 0; from < 12; from++) {
    const { records, nextOffset } = await reader.fetch(from, { maxBytes: 1 });
    expect([records.length, nextOffset]).toEqual([committed.filter(([at]) => at === from).length, from + 1]);
  }
});

test('an offset that Kafka does not have is an error, never a reset', async () => {
  const topic = await newTopic();
  await write(topic, numbered(10));
  await kafka.deleteRecords(topic, 0, 4);
  const reader = kafka.reader(topic, 0);
  await expect(reader.fetch(3)).rejects.toThrow(new OffsetOutOfRangeError(topic, 0, 3));
  await expect(reader.fetch(11)).rejects.toThrow(OffsetOutOfRangeError);
  await expect(readAll(topic, 0, 0)).rejects.toThrow(OffsetOutOfRangeError);
  await expect(readAll(topic, 0, 11)).rejects.toThrow(OffsetOutOfRangeError);
  expect((await reader.fetch(4)).records).toHaveLength(6);
  expect(await kafka.offsets(topic)).toEqual([{ partition: 0, start: 4, end: 10 }]);
});

test('closing ends a fetch that would outwait the test', async () => {
  const topic = await newTopic();
  for (const delayMs of [0, 300]) {
    const reader = kafka.reader(topic, 0);
    const ended = expect(reader.fetch(0, { maxWaitMs: 3_600_000 })).rejects.toThrow(KafkaClosedError);
    if (delayMs) await sleep(delayMs);
    await reader.close();
    await ended;
  }
});
