import { MemoryStore, Workspace } from '@meterline/state';
import { expect, test } from 'vitest';
import { hashId } from './entries.ts';
import { IdSet } from './id-set.ts';

const DAY = 86_400;
const START = 20_000 * DAY;
const hashes = (from: number, to: number) =>
  Array.from({ length: to - from }, (_, index) => hashId('acme', 'test', `id-${from + index}`));

class Stored {
  readonly store = new MemoryStore();
  private workspace = new Workspace(this.store);
  private ids = new IdSet(this.workspace);

  /** Returns how many were new. */
  async add(batch: string[], time: number, horizon = 0): Promise<number> {
    await this.ids.prepare(batch);
    const added = batch.filter((one) => this.ids.add(one, time, horizon)).length;
    this.commit();
    return added;
  }

  /** Returns false if it was cut short after `steps`. */
  async upkeep(horizon = 0, steps = Infinity): Promise<boolean> {
    if (!this.ids.needsUpkeep(horizon)) return true;
    for await (const _step of this.ids.upkeep(horizon)) {
      this.commit();
      if (--steps === 0) return false;
    }
    this.commit();
    return true;
  }

  async reopen(): Promise<void> {
    this.workspace = new Workspace(this.store);
    this.ids = new IdSet(this.workspace);
    await this.ids.load();
  }

  get sizes(): number[] {
    return [...this.store.entries()].map(({ value }) => value.length);
  }

  private commit(): void {
    this.ids.save();
    this.store.apply(this.workspace.drain());
  }
}

test('knows each of 300,000 ids across folds, splits, interrupted upkeep and reopening', async () => {
  const all = hashes(0, 300_000);
  const set = new Stored();
  let interruptions = 0;
  for (let from = 0; from < all.length; from += 25_000) {
    expect(await set.add(all.slice(Math.max(0, from - 1000), from + 25_000), START)).toBe(25_000);
    for (let steps = 1; !(await set.upkeep(0, steps)); steps *= 3, interruptions++) {
      await set.reopen();
      expect(await set.add(all.slice(0, 2000), START)).toBe(0);
    }
  }
  await set.reopen();
  expect(interruptions).toBeGreaterThan(4);
  expect(await set.add(all, START)).toBe(0);
  expect(set.sizes.reduce((sum, size) => sum + size)).toBeLessThan(all.length * 20 + 100);
  expect(Math.max(...set.sizes)).toBeLessThan(20 * 400);
});

test.each([[true], [false]])('forgets an id once the horizon has passed its day (swept: %s)', async (swept) => {
  const [old, recent] = [hashes(0, 5000), hashes(5000, 6000)];
  const set = new Stored();
  await set.add(old, START);
  await set.add(recent, START + 10 * DAY);
  await set.upkeep(START);
  const horizon = START + 10 * DAY + 500;
  if (swept) await set.upkeep(horizon);
  expect(set.sizes.reduce((sum, size) => sum + size) < 1000 * 20 + 100).toBe(swept);
  expect(await set.add(recent, horizon, horizon)).toBe(0);
  expect(await set.add(old, horizon + 20 * DAY, horizon)).toBe(5000);
  await set.upkeep(horizon + 7 * DAY);
  await set.reopen();
  expect(await set.add(old, horizon + 20 * DAY, horizon + 7 * DAY)).toBe(0);
});

test('the parts of an identity cannot run together', () => {
  expect(new Set([hashId('ab', 'c', 'd'), hashId('a', 'bc', 'd'), hashId('a', 'b', 'cd')]).size).toBe(3);
});
