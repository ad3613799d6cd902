import { setTimeout as sleep } from 'node:timers/promises';
import { afterAll, expect, test } from 'vitest';
import { testKafka } from './test-support.ts';

const { kafka, newTopic, logLines } = testKafka();
afterAll(() => kafka.close());

const eventually = (read) => expect.poll(read, { timeout: 60_000 });

function join(topic, { sessionTimeoutMs = 600_000, name = undefined, then = () => undefined } = {}) {
  const joins = [];
  const onAssigned = (partitions) => joins.push(partitions) && then();
  const member = kafka.joinGroup({ groupId: topic, topic, name, sessionTimeoutMs, onAssigned });
  return { member, joins, owns: () => joins.at(-1) };
}

test('members share the partitions, and one that leaves hands them over without waiting for its session', async () => {
  const topic = await newTopic(4);
  const first = join(topic);
  await eventually(first.owns).toEqual([0, 1, 2, 3]);
  const second = join(topic);
  await eventually(() => [first.owns(), second.owns()]).toEqual([
    [0, 1],
    [2, 3],
  ]);
  await first.member.leave();
  await eventually(second.owns).toEqual([0, 1, 2, 3]);
});

test('a member that leaves in the middle of its first join holds nothing up', async () => {
  const topic = await newTopic(2);
  const first = join(topic);
  await eventually(first.owns).toEqual([0, 1]);
  const second = join(topic);
  await sleep(100);
  await second.member.leave();
  const third = join(topic);
  await eventually(() => [first.owns(), third.owns()]).toEqual([[0], [1]]);
});

test('offsets of owned partitions reach the group, the last ones on leaving', async () => {
  const topic = await newTopic(2);
  const { member, owns } = join(topic);
  await eventually(owns).toEqual([0, 1]);
  member.commit(1, 5);
  member.commit(7, 5);
  await eventually(() => kafka.groupOffsets(topic, topic)).toEqual([{ partition: 1, offset: 5 }]);
  member.commit(1, 9);
  await member.leave();
  expect(await kafka.groupOffsets(topic, topic)).toEqual([{ partition: 1, offset: 9 }]);
});

test('a topic created later and added partitions are noticed, though the handler throws', async () => {
  const topic = `${await newTopic()}.later`;
  const { owns } = join(topic, { then: () => Promise.reject(new TypeError('handler bug')) });
  await eventually(owns).toEqual([]);
  await kafka.createTopics([{ topic, partitions: 1 }]);
  await eventually(owns).toEqual([0]);
  await kafka.addPartitions(topic, 3);
  await eventually(owns).toEqual([0, 1, 2]);
  expect(logLines.join()).toContain('handler bug');
});

test('a member that stalls past its session joins again and is told', async () => {
  const topic = await newTopic();
  const { joins } = join(topic, { sessionTimeoutMs: 2000 });
  await eventually(() => joins.length).toBeGreaterThan(0);
  const before = joins.length;
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 4000);
  await eventually(() => joins.slice(before)[0]).toEqual([0]);
});

test('a member takes the place of its namesake without a rebalance, and a namesake that lives goes on without the name', async () => {
  const topic = await newTopic(2);
  const older = join(topic, { name: 'a' });
  await eventually(older.owns).toEqual([0, 1]);
  const newer = join(topic, { name: 'a' });
  await eventually(() => newer.joins[0]).toEqual([0, 1]);
  await eventually(() => [newer.owns(), older.owns()]).toEqual([[0], [1]]);
  await older.member.leave();
  await kafka.addPartitions(topic, 3);
  await eventually(newer.owns).toEqual([0, 1, 2]);
  await newer.member.leave();
  await eventually(join(topic).owns).toEqual([0, 1, 2]);
});
