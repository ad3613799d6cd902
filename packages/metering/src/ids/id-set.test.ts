import earlierIds from '@meterline/migrations/count-ids.json' with { type: 'json' };
import { MemoryStore, Workspace } from '@meterline/state';
import { describe, expect, test } from 'vitest';
import { describeIds } from '../journals.ts';
import { ENTRY_BYTES, digestOf } from './entries.ts';
import { IdSet, mergeIds } from './id-set.ts';
import { buildRun } from './run.ts';

const DAY = 86_400;
const START = 20_000 * DAY;
const identity = (number) => ({ account: 'acme', source: 'test', id: `id-${number}`, type: 'usage.count', sku: 'a' });
const identities = (from, to) => Array.from({ length: to - from }, (_, index) => identity(from + index));

class Stored {
  readonly store = new MemoryStore();
  blocksRead = 0;
  largestCommit = 0;
  ids: IdSet;
  private workspace: Workspace;

  constructor(private readonly journalEntries?: number) {}

  async open() {
    const { store } = this;
    const get = (key, fields) => {
      if (key === 'id-blocks') this.blocksRead += fields.length;
      return store.get(key, fields);
    };
    this.workspace = new Workspace({ get, all: (key) => store.all(key), scan: (key) => store.scan(key) });
    this.ids = new IdSet(this.workspace, this.journalEntries);
    await this.ids.load();
    return this;
  }

  /** Returns how often each verdict was given. */
  async add(batch, { time = START, horizon = 0, content = '1' } = {}) {
    await this.ids.prepare(batch);
    const verdicts = {};
    for (const index of batch.keys()) {
      const verdict = this.ids.add(index, content, time, horizon);
      verdicts[verdict] = (verdicts[verdict] ?? 0) + 1;
    }
    this.commit();
    return verdicts;
  }

  /** Returns false if it was cut short after `steps`. */
  async upkeep(horizon = 0, steps = Infinity) {
    if (!this.ids.needsUpkeep(horizon)) return true;
    for await (const _step of this.ids.upkeep(horizon)) {
      this.commit();
      if (--steps === 0) return false;
    }
    this.commit();
    return true;
  }

  get bytes() {
    return [...this.store.entries()].reduce((sum, { value }) => sum + value.length, 0);
  }

  commit() {
    this.ids.save();
    const writes = this.workspace.drain();
    const bytes = writes.reduce((sum, { value }) => sum + (value?.length ?? 0), 0);
    this.largestCommit = Math.max(this.largestCommit, bytes);
    this.store.apply(writes);
  }
}

test('each part of an identity counts, and the parts cannot run together', async () => {
  const one = { account: 'a', source: 'b', type: 'c', sku: 'd', id: 'e' };
  const others = Object.keys(one).map((field) => ({ ...one, [field]: 'xy' }));
  const shifted = [
    { ...one, account: 'ab', source: '' },
    { ...one, source: 'bc', type: '' },
    { ...one, type: 'cd', sku: '' },
    { ...one, sku: 'de', id: '' },
  ];
  expect(await (await new Stored().open()).add([one, ...others, ...shifted, one])).toEqual({ new: 10, repeat: 1 });
});

test('the hash stays the same from one version to the next, or stored ids would be forgotten', () => {
  // printf '\4\4\13\1acmetestusage.countaid-7' | sha256sum
  expect(Buffer.from(digestOf(identity(7)), 'latin1').toString('hex', 0, 10)).toBe('2af3d0915401a59f9bc2');
});

test('answers as a Map does, whatever the batches, restarts and interrupted upkeep', async () => {
  let seed = 7;
  const random = (below) => (seed = (seed * 48_271) % 2_147_483_647) % below;
  const [set, plain] = [await new Stored(200).open(), await new Stored().open()];
  const model = new Map();
  const seen = new Set();
  for (let round = 0, horizon = START; round < 400; round++) {
    horizon += random(DAY / 4);
    const batch = Array.from({ length: 1 + random(150) }, () => identity(random(20_000)));
    await set.ids.prepare(batch);
    await plain.ids.prepare(batch);
    const answers = batch.map(({ id }, index) => {
      const [content, time] = [String(random(2)), horizon + random(30 * DAY)];
      const first = model.get(id);
      let expected = first?.content === content ? 'repeat' : 'conflict';
      if (!first || Math.floor(first.time / DAY) < Math.floor(horizon / DAY)) {
        expected = 'new';
        model.set(id, { content, time });
      }
      seen.add(first && expected);
      return [expected, ...[set, plain].map(({ ids }) => ids.add(index, content, time, horizon))];
    });
    expect(answers.filter(([expected, ...given]) => given.some((one) => one !== expected))).toEqual([]);
    if (random(2)) set.commit();
    const finished = await set.upkeep(horizon, 1 + random(40));
    if (!finished || random(50) === 0) await (set.commit(), set.open());
    if (round < 399) continue;
    for (const one of [set, plain]) {
      one.commit();
      one.store.apply([{ key: 'shard', field: 'state', value: JSON.stringify({ horizon }) }]);
    }
    const described = await describeIds(set.store);
    expect(described).toEqual(await describeIds(plain.store));
    expect(described.ids).toBe([...model.values()].filter(({ time }) => time >= horizon - (horizon % DAY)).length);
  }
  expect(seen).toEqual(new Set([undefined, 'new', 'repeat', 'conflict']));
});

test('keeps ids through both levels of merging, in small commits, and reads few blocks for new ones', async () => {
  const set = await new Stored(400).open();
  for (let from = 0; from < 120_000; from += 400) {
    await set.add(identities(from, from + 400));
    await set.upkeep();
  }
  const levels = (await set.store.all('id-parts')).flatMap(([, runs]) => JSON.parse(runs).map(({ level }) => level));
  expect(new Set(levels)).toEqual(new Set([0, 1, 2]));
  expect(set.largestCommit).toBeLessThan(set.bytes / 8);
  set.blocksRead = 0;
  await set.open();
  expect(set.ids.needsUpkeep(0)).toBe(false);
  expect(await set.add(identities(120_000, 130_000))).toEqual({ new: 10_000 });
  expect(set.blocksRead).toBeLessThan(100);
  expect(await set.add(identities(0, 120_000), { time: START + 50 * DAY })).toEqual({ repeat: 120_000 });
  expect(await set.add(identities(0, 100), { content: '2' })).toEqual({ conflict: 100 });
});

test('finds a key that fills more than a block', () => {
  const entries = Buffer.alloc(300 * ENTRY_BYTES);
  for (let number = 0; number < 300; number++)
    entries.writeUInt32LE(number < 50 ? 1 : number < 200 ? 2 ** 31 : 2 ** 32 - 1, number * ENTRY_BYTES);
  const { run } = buildRun(entries, 0, { number: 0, level: 0 });
  expect([0, 1, 1 << 31, -2, -1].map((key) => run.blocksFor(key))).toEqual([[0], [0], [0, 1, 2], [2], [2, 3]]);
});

test('ids that come one a commit are stored in few pieces', async () => {
  const set = await new Stored().open();
  for (const one of identities(0, 1300)) await set.add([one]);
  expect(await set.store.all('id-journal')).toHaveLength(10 + 20);
  expect(await (await set.open()).add(identities(0, 1300))).toEqual({ repeat: 1300 });
});

test.each([[1000], [undefined]])('frees the room of expired ids (journal of %s)', async (journalEntries) => {
  const set = await new Stored(journalEntries).open();
  await set.add(identities(0, 30_000));
  await set.add(identities(30_000, 31_000), { time: START + 20 * DAY });
  await set.upkeep(START);
  const full = set.bytes;
  await set.upkeep(START + 8 * DAY);
  expect(set.bytes).toBeLessThan(full / 5);
  const horizon = START + 21 * DAY - 1;
  expect(await set.add(identities(30_000, 31_000), { time: horizon, horizon })).toEqual({ repeat: 1000 });
  await set.upkeep(START + 28 * DAY);
  expect(set.bytes).toBe(0);
});

test.each(['id-journal', 'id-filters', 'id-blocks'])('takes no id for new when %s has lost a field', async (key) => {
  const set = await new Stored(100).open();
  await set.add(identities(0, 100));
  await set.upkeep();
  for (const one of identities(100, 103)) await set.add([one]);
  set.store.apply([{ key, field: (await set.store.all(key))[0][0], value: null }]);
  await expect(set.open().then(() => set.add(identities(0, 103)))).rejects.toThrow(`of ${key}`);
});

test('merged stores know the ids of each, once', async () => {
  const [one, other, merged] = [await new Stored(500).open(), await new Stored().open(), new Stored()];
  await one.add(identities(0, 600));
  await one.upkeep();
  await one.add(identities(600, 700));
  await other.add(identities(500, 1000));
  for await (const writes of mergeIds([one.store, other.store])) merged.store.apply(writes);
  expect((await describeIds(merged.store)).ids).toBe(1000);
  expect(await (await merged.open()).add(identities(0, 1100))).toEqual({ repeat: 1000, new: 100 });
});

describe('ids of an earlier format', () => {
  // The even ones of id-0 to id-299 were counted at START, and the odd ones ten days later.
  const open = () => {
    const set = new Stored();
    set.store.apply(earlierIds);
    return set.open();
  };

  test('are repeats, whatever their content', async () => {
    const set = await open();
    expect(await set.add(identities(0, 400), { content: '2' })).toEqual({ repeat: 300, new: 100 });
  });

  test.each([[true], [false]])('expire by their own day (swept: %s)', async (swept) => {
    const set = await open();
    const horizon = START + 10 * DAY;
    if (swept) await set.upkeep(horizon);
    await set.open();
    expect(await set.add(identities(0, 300), { time: horizon, horizon })).toEqual({ new: 150, repeat: 150 });
    await set.upkeep(horizon + 8 * DAY);
    expect(set.bytes).toBe(0);
  });

  test('cannot be merged', async () => {
    await expect(mergeIds([(await open()).store]).next()).rejects.toThrow('before the upgrade');
  });
});
