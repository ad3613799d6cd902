import { expect, test } from 'vitest';
import { dateOf, january, termsOf } from './test-support.ts';

function pricesOf(...documents) {
  const terms = termsOf(...documents);
  return terms
    .prices('calls', january(terms))
    .map(({ start, pricing }) =>
      [dateOf(start), pricing?.price, ...(pricing?.rates ?? []).map(({ price }) => price)].join(' '),
    );
}

const rates = (price) => [{ where: { model: 'large' }, price }];
const skus = (more) => ({ calls: { measure: 'sum', dimensions: ['model'], price: 1, rates: rates(3), ...more } });
const onPlan = (calls) => ({
  skus: skus({}),
  plans: { pro: { prices: { calls } } },
  account: { changes: [{ from: '2026-01-16', plan: 'pro' }] },
});
const rising = skus({ changes: [{ from: '2026-01-10', price: 2 }] });

test.each([
  ['a change replaces only what it names', [{ skus: rising }], ['01-01 1 3', '01-10 2 3']],
  ["a plan's price replaces the rates too", [onPlan({ price: 2 })], ['01-01 1 3', '01-16 2']],
  ["a plan's rates alone keep the price", [onPlan({ rates: rates(2) })], ['01-01 1 3', '01-16 1 2']],
  ['a plan with the same prices starts no piece', [onPlan({ price: 1, rates: rates(3) })], ['01-01 1 3']],
  [
    'an own price holds until its end',
    [{ skus: rising, account: { prices: { calls: { price: 7, until: '2026-01-20' } } } }],
    ['01-01 7', '01-20 2 3'],
  ],
  ['pinned prices ignore later changes', [{ skus: rising, account: { pricesAsOf: '2026-01-05' } }], ['01-01 1 3']],
  ['an edit reaches back to the horizon', [{}, { skus: skus({ price: 5 }), from: '01-12' }], ['01-01 1', '01-12 5 3']],
  ['a first price reaches all the way back', [{ skus: { calls: { measure: 'sum' } } }, { from: '01-12' }], ['01-01 1']],
])('%s', (_, documents, expected) => {
  expect(pricesOf(...documents)).toEqual(expected);
});
