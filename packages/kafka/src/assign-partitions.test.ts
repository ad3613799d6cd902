import { expect, test } from 'vitest';
import { assignPartitions } from './assign-partitions.ts';

test.each([
  ['a newcomer takes only the surplus', { a: [0, 1, 2], b: [3, 4], c: [] }, 5, { a: [0, 1], b: [3, 4], c: [2] }],
  ['orphans go to who has fewest', { a: [0], b: [2, 3] }, 4, { a: [0, 1], b: [2, 3] }],
  ['a partition claimed twice gets one owner', { a: [0, 1], b: [0, 1] }, 4, { a: [0, 1], b: [2, 3] }],
  ['claims beyond the topic lapse', { a: [7], b: [0] }, 2, { a: [1], b: [0] }],
  ['spare members get nothing', { a: [], b: [0], c: [] }, 1, { a: [], b: [0], c: [] }],
])('%s', (_, held, count, expected) => {
  expect(Object.fromEntries(assignPartitions(new Map(Object.entries(held)), count))).toEqual(expected);
});
