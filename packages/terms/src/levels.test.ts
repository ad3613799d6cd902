import { expect, test } from 'vitest';
import { dateOf, january, termsOf } from './test-support.ts';

const plans = { a: { includes: { seats: 5 } }, b: { fee: 9, includes: { seats: 5 } }, c: { includes: { seats: 8 } } };
const moving = (plan) => ({ plan: 'a', changes: [{ from: '2026-01-11', plan }] });
const committed = (start, more = {}) => ({
  type: 'commitment',
  sku: 'seats',
  quantity: 9,
  rate: 1,
  months: 1,
  start,
  ...more,
});
const holding = (subscriptions) => ({ subscriptions });
const WHOLE = ['01-01 1/1'];
const CUT = ['01-01 10/31', '01-11 21/31'];

test.each([
  ['a plan that includes more starts a stretch', moving('c'), CUT],
  ['one that includes the same does not', moving('b'), WHOLE],
  ['a price does', { prices: { seats: { price: 3, until: '2026-01-11' } } }, CUT],
  ['a commitment does', holding({ c: committed('2026-01-11') }), CUT],
  ['its renewal does not', holding({ c: committed('2025-12-11', { renew: true }) }), WHOLE],
  ['nor another just like it', holding({ c: committed('2025-12-11'), d: committed('2026-01-11') }), WHOLE],
  [
    'but one with another overage rate does',
    holding({ c: committed('2025-12-11'), d: committed('2026-01-11', { overageRate: 2 }) }),
    CUT,
  ],
  ['a discount does not', holding({ d: { type: 'discount', percent: 5, start: '2026-01-11' } }), WHOLE],
  [
    "shares are of the account's own time",
    { ...moving('c'), start: '2026-01-06', end: '2026-01-26' },
    ['01-06 1/4', '01-11 3/4'],
  ],
])('%s', (_, account, expected) => {
  const terms = termsOf({ skus: { seats: { measure: 'max', price: 2 } }, plans, account });
  const stretches = terms.levelStretches('seats', terms.meter('seats', january(terms)));
  expect(stretches.map(({ start, share }) => `${dateOf(start)} ${share.toRatio()}`)).toEqual(expected);
});
