import { expect, test } from 'vitest';
import { ReplayGuard } from './replay.ts';

function guarded() {
  const world = { nowMs: 0, replaying: new Set(), looks: 0 };
  const backend = {
    views: { shards: [{}, {}], homeOf: (account) => (account === 'acme' ? 0 : 1) },
    isReplaying: async (shard) => (world.looks++, world.replaying.has(shard)),
  };
  return { world, guard: new ReplayGuard(backend, () => world.nowMs) };
}

test('a replayed shard refuses its own accounts and the totals, and no other account', async () => {
  const { world, guard } = guarded();
  world.replaying.add(1);
  await expect(guard.check('acme', false)).resolves.toBeUndefined();
  for (const account of ['globex', undefined])
    await expect(guard.check(account, false)).rejects.toMatchObject({
      status: 503,
      message: 'shard 1 is being replayed into Redis: try again',
    });
});

test('reads share one look for a tenth of a second', async () => {
  const { world, guard } = guarded();
  for (; world.nowMs < 100; world.nowMs++) await guard.check('acme', false);
  expect(world.looks).toBe(1);
  world.replaying.add(0);
  await expect(guard.check('acme', false)).rejects.toMatchObject({ status: 503 });
});

test('a write does not rely on an earlier look', async () => {
  const { world, guard } = guarded();
  await guard.check('acme', false);
  world.replaying.add(0);
  await expect(guard.check('acme', true)).rejects.toMatchObject({ status: 503 });
});
