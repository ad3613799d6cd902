import { MemoryStore } from '@meterline/state';
import { expect, test } from 'vitest';
import { DiskStore } from './disk-store.ts';

test('holds what a store in memory holds, as values grow, shrink and go', async () => {
  let seed = 1;
  const random = (below) => (seed = (seed * 48_271) % 2_147_483_647) % below;
  const fields = ['a', 'b', 'c', 'd'];
  const stores = [new DiskStore(20_000), new MemoryStore()];
  const byText = (all) => all.map((one) => JSON.stringify(one)).sort();
  for (let round = 0; round < 300; round++) {
    const value = random(5) ? `${round}${['x', '\x01\xff', '€😀'][random(3)].repeat(random(2100))}` : null;
    const write = { key: `k${random(2)}`, field: fields[random(4)], value };
    const [found, expected] = await Promise.all(
      stores.map(async (store) => {
        store.apply([write]);
        return [await store.get('k0', fields), byText(await store.scan('k1')), byText([...store.entries()])];
      }),
    );
    expect(found).toEqual(expected);
  }
});
