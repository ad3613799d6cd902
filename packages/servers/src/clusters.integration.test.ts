import { Redis } from 'ioredis';
import { expect, onTestFinished, test, vi } from 'vitest';
import { startKafkaCluster, startRedisSentinel } from './index.ts';

const alive = async (node) => (await node.view()).alive.length;
const until = (node, count) =>
  vi.waitFor(async () => expect(await alive(node)).toBe(count), { timeout: 90_000, interval: 500 });

test('a broker that is cut off still answers, with what it last knew', async () => {
  const { nodes, stop } = await startKafkaCluster({ settings: { 'broker.session.timeout.ms': 3000 } });
  onTestFinished(stop);
  const [first, second] = nodes;
  await until(first, 3);
  first.cut();
  await until(second, 2);
  expect(await alive(first)).toBe(3);
  first.heal();
  await until(second, 3);
});

test('Redis fails over and back, and loses writes only when asked to', async () => {
  const group = await startRedisSentinel({ downAfterMs: 1000 });
  onTestFinished(group.stop);
  const onMaster = async (...command) => {
    const client = new Redis((await group.currentMaster()).url);
    return client.call(...command).finally(() => client.disconnect());
  };
  await onMaster('set', 'kept', '1');
  await vi.waitFor(async () => expect(await onMaster('wait', 1, 1000)).toBe(1), 30_000);
  await group.failOver({ by: 'pause' });
  expect(await group.currentMaster()).toBe(group.replica);

  const failover = group.failOver({ lossMs: 3000 });
  await vi.waitFor(async () => expect(await onMaster('info', 'replication')).toContain('connected_slaves:0'), 30_000);
  await onMaster('set', 'lost', '1');
  await failover;
  expect(await group.currentMaster()).toBe(group.master);
  expect(await onMaster('mget', 'kept', 'lost')).toEqual(['1', null]);
});
