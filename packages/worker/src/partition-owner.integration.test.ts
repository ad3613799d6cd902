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
async function own(store, request, open = request, log = pino({ enabled: false })) {
  const kafka = { endOffset: request, reader: () => ({ fetch: request, close: async () => undefined }) };
  const deployment = { kafka, topics: {}, store: () => store };
  const context = { deployment, role: 'windowing', partition: 0, log, committed: vi.fn() };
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

test('nor does it stop if its connection is reset while it asks whether Redis has lost them', async () => {
  const [store, admin] = [await openStore(), await openStore()];
  const open = vi.fn().mockImplementationOnce(async () => {
    const id = await store.redis.client('ID');
    // Commands wait behind this one, so the reset meets the next in flight.
    store.redis.blpop(`${store.prefix}nothing`, 0).catch(() => undefined);
    setTimeout(() => void admin.redis.client('KILL', 'ID', id), 50);
    throw new Halt('windowing was rebuilt');
  });
  const lines = [];
  await own(store, async () => 0, open, pino({}, { write: (line) => lines.push(JSON.parse(line).msg) }));
  expect(lines).toContain('partition interrupted; reloading it');
  expect(lines).not.toContain('partition stopped');
  expect((await store.status()).alarm).toBeUndefined();
});

test.each([
  ['is logged as an error', false, 'error'],
  ['is only a warning if Redis has lost the state that it was reading', true, 'warn'],
])('a TypeError %s', async (_, isLost, level) => {
  const store = await openStore();
  const open = vi.fn().mockImplementationOnce(async ({ lease }) => {
    if (isLost) {
      await lease.commit({ offset: 1, writes: [], messages: [], figures: {} });
      await store.redis.hdel(`${store.prefix}meta`, 'position');
    }
    throw new TypeError('the invoice is undefined');
  });
  const levels = [];
  const log = pino({ level: 'warn' }, { write: (line) => levels.push(pino.levels.labels[JSON.parse(line).level]) });
  await own(store, async () => 0, open, log);
  expect(levels[0]).toBe(level);
});
