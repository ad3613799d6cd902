import { expect, test } from 'vitest';
import { isEarlierDigestOf, withoutStoppedTotals, withoutStoppedUses } from './settled-hours.ts';

test('a digest of format 1 matches only the parts that it was made of', () => {
  const digest = 'HRUBHv6Gwz-P3xkp';
  expect(isEarlierDigestOf(['[1]', '[2]'], digest)).toBe(true);
  expect(isEarlierDigestOf(['[1]', '[3]'], digest)).toBe(false);
  expect(isEarlierDigestOf(['[1]', '[2]'], digest.slice(0, 12))).toBe(false);
  expect(isEarlierDigestOf(['[1]', '[2]'], '')).toBe(false);
});

test('stopped time is dropped from the rounding entries of an hour and of a period', () => {
  const running = ['vm', 0, false, '1800', ['a']];
  expect(withoutStoppedUses([['vm', 0, true, '1800', ['a']], running])).toEqual([running]);
  const totals = ['["vm",0,false,"spot"]', [['a', '1800']]];
  expect(withoutStoppedTotals([['["vm",0,true]', [['a', '60']]], totals])).toEqual([totals]);
});
