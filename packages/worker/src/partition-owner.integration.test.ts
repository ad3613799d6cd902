import { connectRedis, Halt, Lease, PartitionStore } from '@meterline/store';
import { testEnv } from '@meterline/testing';
import { pino } from 'pino';
import { expect, onTestFinished, test, vi } from 'vitest';
import { PartitionOwner } from './partition-owner.ts';

async function openStore() {
  const env = testEnv();
  const redis = await connectRedis(env.METERLINE_REDIS_URL);
  onTestFinished(() => redis.disconnect());
  return new PartitionStore(redis, env.METERLINE_NAMESPACE, 'windowing', 0);
}

/** Owns the partition until `open`, or a request to Kafka, has been tried again. */
async function own(store, request, open = request) {
  const kafka = { endOffset: request, reader: () => ({ fetch: request, close: async () => undefined }) };
  const deployment = { kafka, topics: {}, store: () => store };
  const context = { deployment, role: 'windowing', partition: 0, log: pino({ enabled: false }), committed: vi.fn() };
  const owner = new PartitionOwner(context, open);
  await vi.waitFor(() => expect(open.mock.calls.length).toBeGreaterThan(1), { timeout: 60_000 });
  await owner.stop();
}

test('a worker that is cut off from Kafka does not take a partition back from its new owner', async () => {
  const store = await openStore();
  const rightful = await Lease.claim(store);
  await own(store, vi.fn().mockRejectedValue(new Error('no route to Kafka')));

  await rightful.commit({ offset: 1, writes: [], messages: [], figures: {} });
  expect((await store.status()).position).toBe(1);
});

test('a worker whose commits Redis has lost reloads, and raises no alarm on what it remembers', async () => {
  const store = await openStore();
  const open = vi.fn().mockImplementationOnce(async ({ lease }) => {
    await lease.commit({ offset: 1, writes: [], messages: [], figures: {} });
    await store.redis.hdel(`${store.prefix}meta`, 'position');
    throw new Halt('the state does not fit');
  });
  await own(store, async () => 0, open);
  expect((await store.status()).alarm).toBeUndefined();
});
