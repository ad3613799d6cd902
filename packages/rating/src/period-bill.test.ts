import { describe, expect, test } from 'vitest';
import { JAN, counted, january, termsOf } from './test-support.ts';

const skus = { calls: { measure: 'sum', price: 1 } };

async function linesOf(subscriptions, usage = [], until = undefined) {
  const lines = january(await termsOf(skus, subscriptions), usage, new Map(), {}, until);
  return Object.fromEntries(lines.map(({ type, amount }) => [type, amount]));
}

describe('a minimum of 310 counts', () => {
  const counting = (...counts) => ({ type: 'minimum', amount: 310, counts });

  test.each([
    [
      'a month of an annual license',
      'purchase_fee',
      { type: 'license', price: 1200, cycle: 'annual', start: '2025-06-01' },
      '210.00',
    ],
    ['a month of a pack', 'upfront_fee', { type: 'pack', sku: 'calls', quantity: 1, fee: 60, months: 6 }, '300.00'],
    [
      'the days of a cycle that lie in the period',
      'purchase_fee',
      { type: 'license', price: 31, start: '2026-01-22' },
      '300.00',
    ],
    [
      'a change of seats before its invoice comes',
      'correction',
      { type: 'license', price: 31, start: '2026-01-15', changes: [{ date: '2026-01-22', quantity: 3 }] },
      '290.00',
    ],
    ['a fee for no term in the period of its date', 'one_time_fee', { type: 'one-time', price: 10 }, '300.00'],
    [
      "nothing of next month's fee, though it is on this invoice",
      'one_time_fee',
      { type: 'one-time', price: 10, start: '2026-02-01' },
      '310.00',
    ],
  ])('%s', async (_, type, paid, trueUp) => {
    expect((await linesOf({ least: counting(type), paid })).true_up).toBe(trueUp);
  });
});

test("a true-up arises over its minimum's part of the period", async () => {
  const least = { type: 'minimum', amount: 310, start: '2026-01-22' };
  const gift = (start) => ({ type: 'credit', amount: 500, months: 1, start });
  expect(await linesOf({ least, gift: gift('2026-01-28') })).toMatchObject({ true_up: '100.00', credit: '-40.00' });
  expect(await linesOf({ least, gift: gift('2025-12-22') })).toEqual({ usage_fee: '0.00', true_up: '100.00' });
});

test('the bill so far has the hours that have passed of a savings plan, but nothing of a commitment', async () => {
  const subscriptions = {
    saver: { type: 'savings-plan', hourly: 2, rates: { calls: 0.5 }, start: '2026-01-02' },
    promised: { type: 'commitment', sku: 'calls', quantity: 1000, rate: 1 },
  };
  expect(await linesOf(subscriptions, [], '2026-01-02T00:00:00Z')).toEqual({ usage_fee: '0.00' });
  expect(await linesOf(subscriptions, [], '2026-01-02T03:00:00Z')).toEqual({
    usage_fee: '0.00',
    commitment_fee: '6.00',
  });
});

test('a discount comes before the minimum, and no credit pays a surcharge', async () => {
  const subscriptions = {
    gift: { type: 'credit', amount: 500 },
    support: { type: 'surcharge', steps: [{ percent: 10 }] },
    least: { type: 'minimum', amount: 100 },
    off: { type: 'discount', percent: 50 },
  };
  expect(await linesOf(subscriptions, [counted('calls', JAN, '120')])).toEqual({
    usage_fee: '120.00',
    discount: '-60.00',
    true_up: '40.00',
    surcharge: '10.00',
    credit: '-100.00',
  });
});
