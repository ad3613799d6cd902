import { Fraction } from '@meterline/money';
import { describe, expect, test } from 'vitest';
import { JAN, MID, counted, day, january, termsOf } from './test-support.ts';

const calls = { measure: 'sum', price: 1 };
const rated = {
  ...calls,
  dimensions: ['to'],
  rates: [
    { where: { to: 'far' }, price: 5 },
    { where: { to: 'home' }, price: 0 },
  ],
};
const [far, home] = [{ rate: '[["to","far"]]' }, { rate: '[["to","home"]]' }];
const feeOf = (terms, usage, drawn = undefined) => january(terms, usage, drawn)[0].amount;

describe('plans, with a change on the 16th', () => {
  const plans = { small: { includes: { calls: 310 } }, large: { includes: { calls: 3100 } } };
  const moving = (plan, to, sku = calls) =>
    termsOf({ calls: sku }, {}, { plans, plan, changes: [{ from: MID, plan: to }] });

  test.each([
    ['an upgrade bills nothing that was included', 'small', 'large', '310', '1440', '0.00'],
    ['and includes the sum of the shares: 150 + 1,600', 'small', 'large', '310', '1500', '60.00'],
    ['but forgives no overage', 'small', 'large', '400', '0', '90.00'],
    ['a downgrade bills what was used beyond the smaller sum: 1,500 + 160', 'large', 'small', '2000', '0', '340.00'],
    ['what a plan that was left had earned stays', 'large', null, '100', '1500', '100.00'],
    ['usage before any plan draws on none', null, 'large', '100', '0', '100.00'],
  ])('%s', async (_, plan, to, before, after, fee) => {
    expect(feeOf(await moving(plan, to), [counted('calls', JAN, before), counted('calls', MID, after)])).toBe(fee);
  });

  test('dear usage after an upgrade takes nothing from cheap usage before it', async () => {
    const usage = [counted('calls', JAN, '310'), counted('calls', MID, '1750', far)];
    expect(feeOf(await moving('small', 'large', rated), usage)).toBe('1550.00');
  });

  test('no plan is said to give more than its share', async () => {
    const [{ allowances }] = january(await moving('small', 'large'), [counted('calls', JAN, '310')]);
    expect(allowances.map(({ subscription, size, drawn }) => [subscription, size, drawn])).toEqual([
      ['small', '150', '150'],
      ['large', '1600', '160'],
    ]);
  });
});

describe('beyond a commitment', () => {
  const commitment = { type: 'commitment', sku: 'calls', quantity: 10, rate: 0.5, overageRate: 2 };

  test('usage keeps its rate, and only the rest is overage', async () => {
    const usage = [counted('calls', JAN, '3'), counted('calls', JAN, '12', far), counted('calls', JAN, '99', home)];
    const [{ meters }] = january(await termsOf({ calls: rated }, { commitment }), usage);
    expect(meters.map(({ included, amount }) => [included, amount])).toEqual([
      ['0', '6.00'],
      ['10', '10.00'],
      ['0', '0.00'],
    ]);
  });

  test("usage is free while the SKU's price is 0, and leaves the allowance for later", async () => {
    const terms = await termsOf({ calls: { ...calls, price: 0, changes: [{ from: MID, price: 1 }] } }, { commitment });
    expect(feeOf(terms, [counted('calls', JAN, '50'), counted('calls', MID, '11')])).toBe('2.00');
  });
});

test('a savings plan says what it paid for usage at a rate', async () => {
  const terms = await termsOf({ calls: rated }, { saver: { type: 'savings-plan', hourly: 9, rates: { calls: 0.6 } } });
  const saved = counted('calls', JAN, '3', { ...far, part: 'reserved', subscription: 'saver' });
  const [{ allowances }] = january(terms, [counted('calls', JAN, '4', far), counted('calls', JAN, '7', home), saved]);
  expect(allowances).toMatchObject([{ drawn: '9', demand: '12' }]);
});

describe('a level whose price changes on the 16th', () => {
  const tiers = { mode: 'graduated', steps: [{ upTo: 50, price: 31, fee: 31 }, { price: 0 }] };
  const seats = { measure: 'max', price: 62, changes: [{ from: MID, tiers }] };
  const usage = [JAN, MID].map((from) => counted('seats', from, '100', { measure: 'max' }));

  test('rates each stretch whole: 6,200 x 15/31, and (50 x 31 + 31) x 16/31', async () => {
    const [meter] = january(await termsOf({ seats }), usage)[0].meters;
    expect(meter).toMatchObject({ used: '100', amount: '3816.00' });
    expect(meter.stretches.map(({ from, level }) => [from, level])).toEqual([
      [JAN, { figure: '100', share: '0.4838709677' }],
      [MID, { figure: '100', share: '0.5161290323' }],
    ]);
  });

  test('gives each stretch all that a pack had left, and draws that once', async () => {
    const terms = await termsOf({ seats }, { pack: { type: 'pack', sku: 'seats', quantity: 100, months: 2 } });
    const [{ balanceKey }] = terms.subscriptionVersions;
    const drawn = new Map([[balanceKey, Fraction.of(10)]]);
    expect(feeOf(terms, usage, drawn)).toBe('476.00');
    expect(drawn.get(balanceKey).toText()).toBe('100');
  });

  test('arises evenly over each stretch: a discount from the 11th leaves 10 of 15 days of the first', async () => {
    const terms = await termsOf({ seats }, { off: { type: 'discount', percent: 100, start: '2026-01-11' } });
    expect(january(terms, usage).map(({ amount }) => amount)).toEqual(['3816.00', '-1816.00']);
  });

  test("is not prorated by the account's start", async () => {
    const terms = await termsOf({ seats }, {}, { start: '2026-01-20' });
    expect(feeOf(terms, [counted('seats', day('01-20'), '100', { measure: 'max' })])).toBe('1581.00');
  });
});
