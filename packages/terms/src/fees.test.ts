import { expect, test } from 'vitest';
import { at, dateOf, termsOf } from './test-support.ts';

function feesOf(month, ...documents) {
  const terms = termsOf(...documents);
  const period = terms.calendar.periodAt(at(`${month}-01`));
  return [...terms.planFees(period), ...terms.fees(period)].map(
    ({ type, date, quantity, unitPrice }) => `${type} ${dateOf(date)} ${quantity.times(unitPrice).toFixed(2)}`,
  );
}

const holding = (one, more = {}) => ({ account: { subscriptions: { one }, ...more } });
const license = { type: 'license', price: 28, quantity: 10, start: '2026-01-01' };
const commitment = {
  type: 'commitment',
  sku: 'calls',
  quantity: 28,
  rate: 1,
  start: '2026-01-15',
  months: 1,
  renew: true,
};

test.each([
  ["a fee dated at a period's end is in that period", holding(license), ['cycle_fee 03-01 280.00']],
  [
    'a change of seats is corrected at the next anniversary',
    holding({ ...license, changes: [{ date: '2026-02-22', quantity: 12 }] }),
    ['correction 03-01 14.00', 'cycle_fee 03-01 336.00'],
  ],
  ["the account's end cancels a license", holding(license, { end: '2026-02-22' }), ['correction 02-22 -70.00']],
  ['the terms of a monthly commitment make one fee', holding(commitment), ['commitment_fee 03-01 28.00']],
  [
    'each term of an upfront one has its own',
    holding({ ...commitment, billing: 'upfront' }),
    ['upfront_fee 02-15 28.00'],
  ],
  [
    'a term that would start on renewUntil does not',
    holding({ ...commitment, renewUntil: '2026-02-15' }),
    ['commitment_fee 03-01 14.00'],
  ],
  [
    'a savings plan is paid by the hour',
    holding({ type: 'savings-plan', hourly: 1, rates: { calls: 0.5 }, start: '2026-02-28' }),
    ['commitment_fee 03-01 24.00'],
  ],
  [
    'a plan is paid by its share',
    { plans: { pro: { fee: 56 } }, account: { plan: 'pro', start: '2026-02-22' } },
    ['plan_fee 03-01 14.00'],
  ],
])('in February, %s', (_, document, expected) => {
  expect(feesOf('02', document)).toEqual(expected);
});

test('an edit changes a fee from the horizon on', () => {
  const edit = { ...holding({ ...commitment, rate: 2 }), from: '02-08' };
  expect(feesOf('02', holding(commitment), edit)).toEqual(['commitment_fee 03-01 7.00', 'commitment_fee 03-01 42.00']);
});
