import { connectRedis, Lease, PartitionStore } from '@meterline/store';
import { testEnv } from '@meterline/testing';
import { pino } from 'pino';
import { expect, onTestFinished, test, vi } from 'vitest';
import { PartitionOwner } from './partition-owner.ts';

test('a worker that is cut off from Kafka does not take a partition back from its new owner', async () => {
  const env = testEnv();
  const redis = await connectRedis(env.METERLINE_REDIS_URL);
  onTestFinished(() => redis.disconnect());
  const store = new PartitionStore(redis, env.METERLINE_NAMESPACE, 'windowing', 0);
  const rightful = await Lease.claim(store);

  const fail = vi.fn(() => Promise.reject(new Error('no route to Kafka')));
  const kafka = { endOffset: fail, reader: () => ({ fetch: fail, close: async () => undefined }) };
  const deployment = { kafka, topics: {}, store: () => store };
  const context = { deployment, role: 'windowing', partition: 0, log: pino({ enabled: false }), committed: vi.fn() };
  const cutOff = new PartitionOwner(context, fail);
  await vi.waitFor(() => expect(fail.mock.calls.length).toBeGreaterThan(1), { timeout: 60_000 });
  await cutOff.stop();

  await rightful.commit({ offset: 1, writes: [], messages: [], figures: {} });
  expect((await store.status()).position).toBe(1);
});
