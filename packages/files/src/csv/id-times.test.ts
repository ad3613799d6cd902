import { expect, it } from 'vitest';
import { IdTimes } from './id-times.ts';

function reused(table, ids, time) {
  return Array.from({ length: ids }, (_, id) => table.isReused([String(id)], time)).filter(Boolean).length;
}

it('finds every reused id while it is half full, and takes no repeat for one', () => {
  const table = new IdTimes(1024);
  expect([reused(table, 500, 1), reused(table, 500, 1), reused(table, 500, 2)]).toEqual([0, 0, 500]);
});

it('still finds ids that repeat throughout a file with more than it holds', () => {
  const table = new IdTimes(1024);
  expect(reused(table, 3000, 1)).toBe(0);
  expect(reused(table, 3000, 2)).toBeGreaterThan(20);
});
