import { NEVER } from '@meterline/contracts';
import { expect, test } from 'vitest';
import { firstDifference } from './compare.ts';
import { at, january, termsOf } from './test-support.ts';

const rise = { changes: [{ from: '2026-01-20', price: 2 }] };
const pack = { account: { subscriptions: { p: { type: 'pack', sku: 'calls', quantity: 1, start: '2026-01-20' } } } };

test.each([
  ['a new price, from its date', 'sum', rise, {}, at('01-20')],
  ['a pack, from its start', 'sum', {}, pack, at('01-20')],
  ["a level's new price, from the period's start", 'max', rise, {}, at('01-01')],
  ["a level's pack too", 'max', {}, pack, at('01-01')],
  ['nothing for a tax rate', 'max', {}, { account: { taxRate: 0.1 } }, NEVER],
])('an edit has hours settled again: %s', (_, measure, prices, more, expected) => {
  const skus = (extra) => ({ calls: { measure, price: 1, ...extra } });
  const after = termsOf({ skus: skus({}) }, { skus: skus(prices), ...more });
  expect(firstDifference(after.upTo(1), after, 'calls', january(after))).toBe(expected);
});
