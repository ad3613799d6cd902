import { expect, test } from 'vitest';
import { isRepeat } from './forwarding.ts';

test('a forwarded record is a repeat by its offset, unless the log has lost its tail and used the offset again', () => {
  const forwarded = {};
  const arrives = ([offset, timeMs]) =>
    isRepeat(forwarded, { partition: 1, offset, timeMs }, { value: Buffer.from('{}') });
  const [before, after] = [
    [
      [5, 100],
      [9, 100],
    ],
    [
      [6, 200],
      [7, 200],
    ],
  ];
  expect(before.map(arrives)).toEqual([false, false]);
  expect(before.map(arrives)).toEqual([true, true]);
  expect(after.map(arrives)).toEqual([false, false]);
  expect(after.map(arrives)).toEqual([true, true]);
});
