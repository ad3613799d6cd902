import { MemoryStore } from '@meterline/state';
import { startRedis } from '@meterline/servers';
import { testEnv } from '@meterline/testing';
import { expect, onTestFinished, test, vi } from 'vitest';
import { connectRedis } from './connect.ts';
import { Lease, raiseAlarm } from './lease.ts';
import { packWrites, unpackWrites } from './packing.ts';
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
  await lease.commit(batch(1, { writes: [] }));
  await redis.set(`${store.prefix}b`, 'text');
  await expect(lease.commit(batch(5))).rejects.toThrow('WRONGTYPE');
  expect([await store.all('a'), (await store.status()).position]).toEqual([[], 1]);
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

const set = (key, field, value) => ({ key, field, value });
const quiet = (offset, writes = []) => batch(offset, { writes, messages: [] });

test('a commit of any size has a few arguments', async () => {
  const { redis, store, lease } = await open();
  await lease.commit(quiet(1));
  const sent = vi.spyOn(redis, 'sendCommand');
  await lease.commit(
    quiet(
      2,
      Array.from({ length: 9000 }, (_, index) => set(`k${index}`, 'é', '\x01\xff\x00')),
    ),
  );
  expect(sent.mock.calls.map(([{ args }]) => args.length < 30)).toEqual([true]);
  expect(await store.all('k8999')).toEqual([['é', '\x01\xff\x00']]);
});

test.each([
  ['written', () => [set('a', 'g', 'new')]],
  ['read', (reader) => reader.get('a', ['f']).then(() => [])],
  ['read whole', (reader) => reader.all('a').then(() => [])],
  ['scanned', (reader) => reader.scan('a').then(() => [])],
])('a key that is lost and then %s stops the next commit, and the next claim', async (_, use) => {
  const { redis, store, dump, lease } = await open();
  await lease.commit(batch(1));
  await redis.del(`${store.prefix}a`);
  const before = await dump();
  await expect(lease.commit(batch(2, { writes: await use(lease.reader) }))).rejects.toThrow('such as "a"');
  expect(await dump()).toEqual(before);
  await expect(Lease.claim(store)).rejects.toThrow('such as "a"');
});

test.each([
  ['written again', () => [set('a', 'f', 'new')]],
  ['read with one that remains', (reader) => reader.get('a', ['f', 'g']).then(() => [])],
  ['scanned', (reader) => reader.scan('a').then(() => [])],
])('a field that is lost and then %s stops the next commit, and the next claim', async (_, use) => {
  const { redis, store, dump, lease } = await open();
  await lease.commit(quiet(1, [set('a', 'f', '1'), set('a', 'g', '2'), set('a', 'h', '3')]));
  await lease.commit(quiet(2, [set('a', 'g', '4'), set('a', 'h', null), set('a', 'never', null)]));
  await redis.hdel(`${store.prefix}a`, 'f');
  const before = await dump();
  await expect(lease.commit(quiet(3, await use(lease.reader)))).rejects.toThrow('such as "a"');
  expect(await dump()).toEqual(before);
  await expect(Lease.claim(store)).rejects.toThrow('such as "a"');
});

test('keys that are listed without their number of fields are counted by the next claim', async () => {
  const { redis, store, lease } = await open();
  await lease.commit(quiet(1, [set('a', 'f', '1'), set('a', 'g', '2')]));
  await redis.hset(`${store.prefix}keys`, 'a', '');
  await Lease.claim(store);
  await redis.hdel(`${store.prefix}a`, 'f');
  await expect(Lease.claim(store)).rejects.toThrow('such as "a"');
});

test.each([['keys'], ['meta'], ['outbox'], ['meta', 'keys']])('the loss of %s is noticed', async (...keys) => {
  const { redis, store, lease } = await open();
  await lease.commit(batch(1));
  await redis.del(keys.map((key) => store.prefix + key));
  const carryOn = async () => {
    const next = await Lease.claim(store);
    await next.unpublished();
    await next.commit(quiet(2));
  };
  await expect(carryOn()).rejects.toThrow('lost some');
});

test('a key that was emptied, or never written, is not lost', async () => {
  const { store, lease } = await open();
  await lease.commit(batch(1));
  await lease.commit(quiet(2, [set('a', 'f', null), set('never', 'f', null)]));
  for (const key of ['a', 'never']) expect(await lease.reader.all(key)).toEqual([]);
  await lease.commit(quiet(3));
  expect((await Lease.claim(store)).status.position).toBe(3);
});

test('state of format 1 is marked as upgraded, and its keys are watched from then on', async () => {
  const { redis, store } = await open();
  await redis.hset(`${store.prefix}meta`, { format: 1, position: '7:3' });
  for (const key of ['shard', 'a']) await redis.hset(store.prefix + key, 'f', 'old');
  expect((await Lease.claim(store)).status).toMatchObject({ position: 7, figures: { upgradedFrom: 1 } });
  expect(await store.format()).toBe(3);
  await redis.del(`${store.prefix}a`);
  await expect(Lease.claim(store)).rejects.toThrow('such as "a"');
});

test('a copy has the state of one commit, whatever is committed while it is read', async () => {
  const { lease } = await open();
  const all = (value, from, to) =>
    Array.from({ length: to - from }, (_, n) => set(n % 2 ? 'big' : `k${from + n}`, `f${from + n}`, value));
  const original = all('then', 0, 3000);
  await lease.commit(quiet(1, original));
  const copied = new MemoryStore();
  let round = 0;
  for await (const page of lease.copyState()) {
    copied.apply(unpackWrites(packWrites(page)));
    if (++round < 8) await lease.commit(quiet(round, all([null, 'later'][round % 2], round * 400, round * 400 + 900)));
  }
  const sorted = (writes) => [...writes].map((write) => JSON.stringify(write)).sort();
  expect(sorted(copied.entries())).toEqual(sorted(original));
});

test('a copy fails if another owner took over meanwhile', async () => {
  const { store, lease } = await open();
  await lease.commit(batch(1));
  const read = async () => {
    for await (const _page of lease.copyState()) await Lease.claim(store);
  };
  await expect(read()).rejects.toMatchObject({ answer: 'fenced' });
});

test('accounts whose ledger or profile was written are listed by time', async () => {
  const { store, lease } = await open();
  const { nowMs } = await store.changedSince(Infinity);
  await lease.commit(quiet(1, [set('ledgers', 'acme', '{}'), set('profiles', 'bee', null), set('other', 'cat', '{}')]));
  const changed = await store.changedSince(nowMs);
  expect(changed.accounts).toEqual(['acme', 'bee']);
  expect((await store.changedSince(changed.nowMs + 1)).accounts).toEqual([]);
});
