import { expect, test } from 'vitest';
import { waitSecondsOf } from './prefer.ts';

test.each([
  [undefined, undefined],
  ['wait', 10],
  ['wait=0', 0],
  ['respond-async, Wait = "5"; any=thing', 5],
  [['return=minimal', 'wait=3, wait=4'], 3],
  ['wait=86400', 60],
  ['wait=soon', undefined],
  ['waiting', undefined],
  ['note="a, wait=5"', undefined],
])('Prefer: %s waits %s seconds', (header, seconds) => {
  expect(waitSecondsOf(header)).toBe(seconds);
});
