import { afterAll, expect, test } from 'vitest';
import { testKafka } from './test-support.ts';

const { kafka, newTopic } = testKafka();
afterAll(() => kafka.close());

test('creating a topic again changes nothing, even in a race', async () => {
  const topic = `${await newTopic()}.raced`;
  const spec = { topic, partitions: 2, config: { 'retention.ms': '-1' } };
  await Promise.all([kafka.createTopics([spec]), kafka.createTopics([spec])]);
  await kafka.createTopics([{ topic, partitions: 5, config: { 'retention.ms': '1000' } }]);
  expect(await kafka.partitionCount(topic)).toBe(2);
  expect(await kafka.topicConfig(topic)).toMatchObject({ 'retention.ms': '-1', 'cleanup.policy': 'delete' });
});

test('a bad topic is refused with the reason', async () => {
  const topic = `${await newTopic()}.bad`;
  const creating = kafka.createTopics([{ topic, partitions: 1, config: { 'retention.ms': 'long' } }]);
  await expect(creating).rejects.toThrow(/Cannot create .*\.bad.*INVALID_CONFIG/);
});

test('added partitions can be written at once, by a producer that knew fewer', async () => {
  const topic = await newTopic();
  const producer = kafka.producer();
  await producer.send([{ topic, value: 'x' }]);
  await kafka.addPartitions(topic, 2);
  await kafka.addPartitions(topic, 2);
  await producer.send(['y', 'z'].map((value) => ({ topic, partition: 1, value })));
  expect(await kafka.offsets(topic)).toEqual([
    { partition: 0, start: 0, end: 1 },
    { partition: 1, start: 0, end: 2 },
  ]);
});

test('a deleted topic is missing', async () => {
  const topic = await newTopic();
  await kafka.deleteTopics([topic, `${topic}.never`]);
  await expect.poll(() => kafka.partitionCount(topic), { timeout: 60_000 }).toBeUndefined();
});
