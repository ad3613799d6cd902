import { expect, test } from 'vitest';
import { dateOf, january, termsOf } from './test-support.ts';

function allowancesOf(document, sku = 'calls') {
  const terms = termsOf(document);
  return terms.allowances(sku, terms.meter(sku, january(terms)));
}

const sizesOf = (subscriptions, more = {}, sku = 'calls') =>
  allowancesOf({ account: { subscriptions }, ...more }, sku).map(({ id, quantity }) => `${id} ${quantity.toText()}`);
const commitment = { type: 'commitment', sku: 'calls', quantity: 310, rate: 1, months: 1 };

test('packs come before commitments, each the earliest to expire first', () => {
  const pack = { type: 'pack', sku: 'calls', quantity: 7, start: '2026-01-20' };
  const subscriptions = {
    a: { ...commitment, start: '2026-01-22' },
    b: { ...pack, months: 3 },
    c: { ...pack, months: 1 },
  };
  expect(sizesOf(subscriptions)).toEqual(['c 7', 'b 7', 'a 100']);
});

test('a commitment that renews is one allowance, which expires with its last term', () => {
  const renewing = { ...commitment, start: '2025-12-11', renew: true };
  expect(sizesOf({ a: renewing, b: { ...commitment, start: '2026-01-22' } })).toEqual(['b 100', 'a 310']);
});

test('a pool includes the hours of its term', () => {
  const pool = { type: 'pool', sku: 'vm', count: 2, start: '2026-01-22' };
  expect(sizesOf({ pool }, { skus: { vm: { price: 1 } } }, 'vm')).toEqual(['pool 480']);
});

test('before an upgrade, usage can draw only what the old plan would have included', () => {
  const plans = { small: { includes: { calls: 310 } }, large: { includes: { calls: 3100 } } };
  const account = { plan: 'small', changes: [{ from: '2026-01-11', plan: 'large' }] };
  const limits = allowancesOf({ plans, account }).map((one) =>
    one.limits.map(({ from, most }) => `${dateOf(from)} ${most.toText()}`),
  );
  expect(limits).toEqual([
    ['01-01 100', '01-11 100'],
    ['01-01 210', '01-11 2100'],
  ]);
});
