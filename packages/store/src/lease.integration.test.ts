import { startRedis } from '@meterline/servers';
import { testEnv } from '@meterline/testing';
import { expect, onTestFinished, test } from 'vitest';
import { connectRedis } from './connect.ts';
import { Lease, raiseAlarm } from './lease.ts';
import { PartitionStore } from './partition-store.ts';

async function open(url = testEnv().METERLINE_REDIS_URL) {
  const redis = await connectRedis(url);
  onTestFinished(() => redis.disconnect());
  const store = new PartitionStore(redis, testEnv().METERLINE_NAMESPACE, 'windowing', 0);
  const dump = () => Promise.all(['meta', 'outbox', 'a', 'b'].map((key) => redis.hgetallBuffer(store.prefix + key)));
  return { redis, store, dump, lease: await Lease.claim(store) };
}

const message = { topic: 't', partition: 0, key: null, value: Buffer.from('out') };
const batch = (offset, more = {}) => ({
  offset,
  writes: ['a', 'b'].map((key) => ({ key, field: 'f', value: `at ${offset}` })),
  messages: [message],
  figures: {},
  ...more,
});
/** The same owner, unaware of its later commits, as after a lost reply. */
const copyOf = (lease) => Object.assign(Object.create(Lease.prototype), lease);

test('a commit stores state, outputs and position together, and the next owner finds the outputs', async () => {
  const { store, lease } = await open();
  await lease.commit(batch(5));
  expect(await store.get('b', ['f'])).toEqual(['at 5']);
  const next = await Lease.claim(store);
  expect(next.status).toMatchObject({ position: 5, published: 0, outboxDepth: 1 });
  const [entry] = await next.unpublished();
  expect(entry.messages).toEqual([message]);
  await next.acknowledge(entry);
  expect(await store.status()).toMatchObject({ published: 5, outboxDepth: 0 });
  expect(await next.unpublished()).toEqual([]);
});

test('a repeat is refused and writes nothing, even between two steps at one offset', async () => {
  const { dump, lease } = await open();
  await lease.commit(batch(5));
  const unaware = copyOf(lease);
  await lease.commit(batch(5));
  const before = await dump();
  await expect(unaware.commit(batch(6))).rejects.toMatchObject({ answer: 'moved' });
  expect(await dump()).toEqual(before);
});

test('a superseded owner can neither commit, acknowledge nor raise an alarm', async () => {
  const { store, dump, lease } = await open();
  const entry = await lease.commit(batch(5));
  await Lease.claim(store);
  const before = await dump();
  const fenced = { answer: 'fenced' };
  await expect(lease.commit(batch(6))).rejects.toMatchObject(fenced);
  await expect(lease.acknowledge(entry)).rejects.toMatchObject(fenced);
  await expect(raiseAlarm(store, { reason: 'r', isFinal: true, epoch: lease.epoch })).rejects.toMatchObject(fenced);
  expect(await dump()).toEqual(before);
});

test('a key of the wrong type is found before anything is written', async () => {
  const { redis, store, lease } = await open();
  await redis.set(`${store.prefix}b`, 'text');
  await expect(lease.commit(batch(5))).rejects.toThrow('WRONGTYPE');
  expect([await store.all('a'), (await store.status()).position]).toEqual([[], undefined]);
});

test('more values than Lua can unpack are set and deleted in one commit', async () => {
  const { store, lease } = await open();
  const fields = Array.from({ length: 20_001 }, (_, index) => `f${index}`);
  await lease.commit(batch(1, { writes: fields.map((field) => ({ key: 'a', field, value: field })) }));
  expect(await store.get('a', fields)).toEqual(fields);
  await lease.commit(batch(2, { writes: fields.slice(1).map((field) => ({ key: 'a', field, value: null })) }));
  expect(await store.all('a')).toEqual([['f0', 'f0']]);
});

test('an outbox entry whose acknowledgement Redis lost goes with the next commit', async () => {
  const { lease } = await open();
  await lease.commit(batch(5));
  await lease.commit(batch(6, { messages: [] }));
  expect(await lease.unpublished()).toEqual([]);
});

test('at the memory limit a commit is stored whole or not at all', async () => {
  const server = await startRedis();
  onTestFinished(server.stop);
  const { redis, store, dump, lease } = await open(server.url);
  await redis.config('SET', 'maxmemory', '1');
  const before = await dump();
  await expect(lease.commit(batch(1))).rejects.toThrow('OOM');
  expect(await dump()).toEqual(before);

  // Redis lets a script that starts by deleting run to its end.
  await lease.commit(batch(1, { writes: [{ key: 'a', field: 'f', value: null }, ...batch(1).writes.slice(1)] }));
  expect([await store.get('b', ['f']), (await store.status()).position]).toEqual([['at 1'], 1]);
});
