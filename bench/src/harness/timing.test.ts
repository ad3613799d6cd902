import { expect, test } from 'vitest';
import { median, percentile, warmedUp } from './timing.ts';

const lane = (...samples) => samples.map(([atMs, value]) => ({ atMs, value }));

test('the clock starts when the lanes together pass the warm-up, however long they took to start', () => {
  const { atMs, events } = warmedUp([lane([0, 0], [5000, 0], [6000, 1000]), lane([5100, 0], [6100, 1000])], 500);
  expect(atMs).toBeCloseTo(5300, 1);
  expect(events).toBeCloseTo(500, 1);
});

test('events that were done before the first sample are not credited to the timed part', () => {
  expect(warmedUp([lane([1000, 800], [2000, 1000])], 100).events).toBeCloseTo(800, 1);
});

test('medians and percentiles', () => {
  expect([median([3, 10, 1]), median([4, 1]), percentile([4, 2, 1, 3], 0.99)]).toEqual([3, 2.5, 4]);
});
