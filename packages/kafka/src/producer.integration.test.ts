import { execFile } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { promisify } from 'node:util';
import kafkajs from 'kafkajs';
import { afterAll, expect, onTestFinished, test, vi } from 'vitest';
import { KafkaClosedError } from './errors.ts';
import { homePartition } from './home-partition.ts';
import { numbered, testKafka, valuesOf } from './test-support.ts';

const { kafka, brokers, newTopic, readAll } = testKafka();
afterAll(() => kafka.close());

test.each(['none', 'gzip', 'snappy', 'lz4', 'zstd'])(
  'librdkafka reads what is written with %s',
  async (compression) => {
    const topic = await newTopic();
    const values = numbered(4000, '-mètre'.repeat(40));
    await kafka
      .producer({ compression })
      .send(values.map((value) => ({ topic, key: 'k', value, headers: { é: 'ü' } })));
    const args = ['-b', brokers.join(), '-t', topic, '-C', '-c', '4000', '-X', 'check.crcs=true', '-f', '%k %h %s\n'];
    const { stdout } = await promisify(execFile)('kcat', args, { maxBuffer: 2 ** 24 });
    expect(stdout.trimEnd().split('\n')).toEqual(values.map((value) => `k é=ü ${value}`));
  },
);

test('fields at the sizes where a length takes another byte survive', async () => {
  const topic = await newTopic();
  const values = [0, 1, 56, 57, 58, 63, 64, 65, 8184, 8191, 8192, 8193].map((size) => randomBytes(size));
  await kafka.producer().send([...values, null].map((value) => ({ topic, value })));
  expect((await readAll(topic)).map(({ value }) => value)).toEqual([...values, null]);
});

test('keys go to their home partition, in the order of overlapping sends', async () => {
  const topic = await newTopic(3);
  const producer = kafka.producer();
  const keys = numbered(30, '-account');
  const results = await Promise.all(keys.map((key) => producer.send([{ topic, key, value: key }])));
  for (const partition of [0, 1, 2]) {
    const expected = keys.filter((key) => homePartition(key, 3) === partition);
    expect(valuesOf(await readAll(topic, partition))).toEqual(expected);
    expect(results.flat().filter((result) => result.partition === partition)).toEqual(
      expected.map((_, baseOffset) => ({ topic, partition, baseOffset })),
    );
  }
});

test('a send of many megabytes that do not compress is split, across topics', async () => {
  const topics = [await newTopic(), await newTopic()];
  const values = Array.from({ length: 60 }, () => randomBytes(200_000));
  const results = await kafka.producer().send(values.map((value, index) => ({ topic: topics[index % 2], value })));
  expect(results).toEqual(topics.map((topic) => ({ topic, partition: 0, baseOffset: 0 })));
  for (const [side, topic] of topics.entries()) {
    const stored = Buffer.concat((await readAll(topic)).map(({ value }) => value));
    expect(stored.equals(Buffer.concat(values.filter((_, index) => index % 2 === side)))).toBe(true);
  }
});

test('prepared sends write nothing until they are made', async () => {
  const topic = await newTopic();
  const producer = kafka.producer();
  const [first, second] = [
    await producer.prepare([{ topic, value: 'first' }]),
    await producer.prepare([{ topic, value: 'second' }]),
  ];
  await kafka.producer().send([{ topic, value: 'other' }]);
  await first();
  await second();
  expect(valuesOf(await readAll(topic))).toEqual(['other', 'first', 'second']);
});

test('a refused send names its cause, and the next one works', async () => {
  const topic = await newTopic();
  const producer = kafka.producer();
  await producer.send([{ topic, value: 'before' }]);
  await expect(producer.send([{ topic, value: randomBytes(2_000_000) }])).rejects.toThrow(/MESSAGE_TOO_LARGE/);
  await expect(producer.send([{ topic: `${topic}.no`, value: 'x' }])).rejects.toThrow(/\.no: .*UNKNOWN_TOPIC/);
  await producer.send([{ topic, value: 'after' }]);
  expect(valuesOf(await readAll(topic))).toEqual(['before', 'after']);
});

test('closing finishes the sends that were made, and refuses later ones', async () => {
  const topic = await newTopic();
  const producer = kafka.producer();
  const sent = producer.send([{ topic, value: 'last' }]);
  await producer.close();
  expect(await sent).toEqual([{ topic, partition: 0, baseOffset: 0 }]);
  await expect(producer.send([{ topic, value: 'late' }])).rejects.toThrow(KafkaClosedError);
});

test('a batch whose acknowledgement is lost is sent again, and stored once', async () => {
  const topic = await newTopic();
  const { produce } = kafkajs.Broker.prototype;
  const spy = vi.spyOn(kafkajs.Broker.prototype, 'produce').mockImplementationOnce(async function (request) {
    await produce.call(this, request);
    throw new kafkajs.KafkaJSConnectionError('the answer was lost');
  });
  onTestFinished(() => spy.mockRestore());
  const producer = kafka.producer();
  expect(await producer.send([{ topic, value: 'once' }])).toEqual([{ topic, partition: 0, baseOffset: 0 }]);
  expect(spy).toHaveBeenCalledTimes(2);
  await producer.send([{ topic, value: 'next' }]);
  expect(valuesOf(await readAll(topic))).toEqual(['once', 'next']);
});
