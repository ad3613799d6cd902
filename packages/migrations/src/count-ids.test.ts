import { MemoryStore, Workspace } from '@meterline/state';
import { expect, test } from 'vitest';
// What version 0.1.0 stored for id-0 to id-299: the even ones on day 20,000, and the odd ones ten days later.
import stored from './count-ids.json' with { type: 'json' };
import { EarlierIds, holdsEarlierIds } from './count-ids.ts';

const identity = (number, fields = {}) => ({
  account: 'acme',
  source: 'test',
  id: `id-${number}`,
  type: 'usage.count',
  ...fields,
});
const all = (fields) => Array.from({ length: 300 }, (_, number) => identity(number, fields));
const days = (even, odd) => Array.from({ length: 300 }, (_, number) => (number % 2 ? odd : even));

async function open() {
  const store = new MemoryStore();
  store.apply(stored);
  const read = [];
  const get = (key, fields) => (read.push(...fields), store.get(key, fields));
  const workspace = new Workspace({ get, all: (key) => store.all(key), scan: (key) => store.scan(key) });
  const ids = await EarlierIds.open(workspace);
  const commit = () => store.apply(workspace.drain());
  return { store, ids, read, commit };
}

test('a store with none has nothing to open', async () => {
  const store = new MemoryStore();
  expect(await holdsEarlierIds(store)).toBe(false);
  expect(await EarlierIds.open(new Workspace(store))).toBeUndefined();
});

test('an id is found under any type of count, but not for a kind of event that format 1 did not count', async () => {
  const { ids } = await open();
  expect(await ids.daysOf(all({}))).toEqual(days(20_000, 20_010));
  expect(await ids.daysOf(all({ type: 'request' }))).toEqual(days(20_000, 20_010));
  expect(await ids.daysOf(all({ type: 'usage.interval' }))).toEqual(days(-1, -1));
  expect(await ids.daysOf(all({ type: 'usage.reversal', isReversal: true }))).toEqual(days(-1, -1));
});

test('a bucket that has been read is seldom read again for a new id', async () => {
  const { ids, read, commit } = await open();
  await ids.daysOf(all({}));
  read.length = 0;
  for (let number = 300; number < 400; number++) {
    commit();
    expect(await ids.daysOf([identity(number)])).toEqual([-1]);
  }
  expect(read.length).toBeLessThan(4);
});

test('a sweep drops the ids before its day, and the last one leaves nothing stored', async () => {
  const { store, ids, commit } = await open();
  const sweep = async (firstDay) => {
    const steps = ids.sweep(firstDay);
    while (!(await steps.next()).done) commit();
    commit();
  };
  await sweep(20_010);
  expect((await ids.daysOf(all({}))).filter((day) => day === 20_010)).toHaveLength(150);
  expect(await holdsEarlierIds(store)).toBe(true);
  await sweep(20_011);
  expect(ids.isEmpty).toBe(true);
  expect(await holdsEarlierIds(store)).toBe(false);
});
