import { expect, onTestFinished, test, vi } from 'vitest';
import { WallClock } from './wall-clock.ts';

const NOW = 2_000_000_000;

/** One shard whose log ends at offset 5, with a tick. Gives the caps of the ticks that are sent at these times. */
async function ticksAt(times, windowing = {}, monthClose = {}) {
  const now = vi.spyOn(Date, 'now');
  onTestFinished(() => now.mockRestore());
  const figures = {
    windowing: { clock: NOW - 2, nextDue: NOW + 3600, tickedBefore: 5, ...windowing },
    'month-close': monthClose,
  };
  const caps = [];
  const clock = new WallClock({
    shards: 1,
    topics: {},
    kafka: { offsets: async () => [{ partition: 0, start: 0, end: 5 }] },
    store: (role) => ({ status: async () => ({ published: 5, figures: figures[role] }) }),
    sendControl: async (controls) => caps.push(controls()[0].upTo),
  });
  for (const seconds of times) {
    now.mockReturnValue(seconds * 1000);
    await clock.tick([0]);
  }
  return caps;
}

test.each([
  ['nothing happens', {}, {}, 0],
  ['a record came after the last tick', { tickedBefore: 4 }, {}, 1],
  ['windowing has something due', { nextDue: NOW }, {}, 1],
  ['month-close has something due', {}, { nextDue: NOW }, 1],
  ['month-close has something due later', {}, { nextDue: NOW + 1 }, 0],
  ['the last tick is half a minute old', { clock: NOW - 30 }, {}, 1],
])('where %s', async (_, windowing, monthClose, ticks) => {
  expect(await ticksAt([NOW], windowing, monthClose)).toHaveLength(ticks);
});

test("ticks go on after the host's clock has been set back", async () => {
  expect(await ticksAt([NOW, NOW / 2], { tickedBefore: 0, live: 1 })).toEqual([NOW + 10, NOW / 2 + 10]);
});

test('no tick takes a shard live on a clock that is ahead of real time', async () => {
  expect(await ticksAt([NOW], { tickedBefore: 0, clock: NOW + 86_400 })).toEqual([]);
});
