import { expect, onTestFinished, test, vi } from 'vitest';
import { WallClock } from './wall-clock.ts';

test("ticks go on after the host's clock has been set back", async () => {
  const now = vi.spyOn(Date, 'now').mockReturnValue(2_000_000_000_000);
  const caps = [];
  const deployment = {
    shards: 1,
    topics: {},
    kafka: { offsets: async () => [{ partition: 0, start: 0, end: 0 }] },
    store: () => ({ status: async () => ({ published: 0 }) }),
    async sendControl(controls) {
      caps.push(controls()[0].upTo);
      now.mockReturnValue(1_000_000_000_000);
    },
  };
  const clock = new WallClock(deployment, () => [0]);
  onTestFinished(() => clock.stop().finally(() => now.mockRestore()));
  await vi.waitFor(() => expect(caps.slice(0, 2)).toEqual([2_000_000_010, 1_000_000_010]), { timeout: 60_000 });
});
