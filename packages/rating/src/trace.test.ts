import { Fraction } from '@meterline/money';
import { expect, test } from 'vitest';
import { FEB, JAN, MID, counted, day, january, termsOf } from './test-support.ts';

const calls = { measure: 'sum', price: 1 };

test('each quantity has its time, its list price, and the allowance or price that took it', async () => {
  const tiers = { mode: 'graduated', steps: [{ upTo: 5, price: 3, fee: 1 }, { price: 2 }] };
  const terms = await termsOf(
    { calls: { ...calls, changes: [{ from: MID, tiers }] } },
    { bundle: { type: 'pack', sku: 'calls', quantity: 12, months: 3 } },
  );
  const [usage] = january(terms, [counted('calls', JAN, '10'), counted('calls', MID, '10')]);
  expect(usage.meters[0].stretches).toEqual([
    { from: JAN, to: MID, listPrice: '1', parts: [{ type: 'pack', subscription: 'bundle', quantity: '10' }] },
    {
      from: MID,
      to: FEB,
      listPrice: '3',
      parts: [
        { type: 'pack', subscription: 'bundle', quantity: '2' },
        { type: 'tier', quantity: '5', unitPrice: '3' },
        { type: 'tier', quantity: '3', unitPrice: '2' },
      ],
    },
  ]);
});

test('every allowance has its term, its size, what it had left and what was drawn, used or not', async () => {
  const terms = await termsOf(
    { calls, mails: calls, jobs: calls },
    {
      bundle: { type: 'pack', sku: 'calls', quantity: 100, start: '2025-12-01', months: 3 },
      idle: { type: 'commitment', sku: 'mails', quantity: 31, rate: 1, billing: 'monthly', start: '2026-01-16' },
      saver: { type: 'savings-plan', hourly: 1, rates: { jobs: '0.5' } },
    },
  );
  const { balanceKey } = terms.subscriptionVersions.find(({ id }) => id === 'bundle');
  const saved = counted('jobs', JAN, '6', { part: 'reserved', subscription: 'saver' });
  const used = [counted('calls', JAN, '25'), counted('jobs', JAN, '8'), saved];
  const [usage] = january(terms, used, new Map([[balanceKey, Fraction.of(90)]]));
  expect(usage.allowances.map((one) => Object.values(one))).toEqual([
    ['savings-plan', 'saver', null, 'USD', JAN, FEB, '744', '744', '3', '4'],
    ['pack', 'bundle', 'calls', 'units', '2025-12-01T00:00:00Z', day('03-01'), '100', '10', '10', '25'],
    ['commitment', 'idle', 'mails', 'units', MID, FEB, '16', '16', '0', '0'],
  ]);
});

const ADJUSTING = {
  off: { type: 'discount', percent: 10 },
  least: { type: 'minimum', amount: 120 },
  support: { type: 'surcharge', steps: [{ upTo: 100, percent: 10 }, { percent: 5 }], minimum: 15 },
  gift: { type: 'credit', amount: 50, start: '2026-01-16' },
};

test('a discount, minimum, surcharge and credit tell their steps', async () => {
  const lines = january(await termsOf({ calls }, ADJUSTING), [
    counted('calls', JAN, '40'),
    counted('calls', MID, '60'),
  ]);
  const told = lines
    .slice(1)
    .map(({ amount, steps }) => [amount, ...steps.map((one) => `${one.description}: ${one.amount}`)]);
  expect(told).toEqual([
    ['-10.00', '10% of the usage that it applies to: -10'],
    ['30.00', 'Minimum for the period: 120', 'Less usage after discounts: -90'],
    ['15.00', '10% of the usage fee: 10', '5% of the usage fee above 100: 1', 'Raised to its minimum: 4'],
    [
      '-50.00',
      'Usage fees that a credit can pay: -120',
      'Outside its term: 50.52',
      'More than the credit had left: 19.48',
    ],
  ]);
});

test('without the trace, the lines are otherwise the same', async () => {
  const [terms, usage] = [await termsOf({ calls }, ADJUSTING), [counted('calls', MID, '60')]];
  const bare = january(terms, usage).map(({ steps, allowances, meters, ...line }) => ({
    ...line,
    meters: meters.map(({ stretches, ...meter }) => meter),
  }));
  expect(january(terms, usage, new Map(), { trace: false })).toStrictEqual(bare);
});

test('stretches are left out where they would make the invoice too large', async () => {
  const names = Array.from({ length: 600 }, (_, index) => `sku-${index}`);
  const terms = await termsOf(Object.fromEntries(names.map((name) => [name, calls])));
  const [{ meters }] = january(
    terms,
    names.map((name) => counted(name, JAN, '1')),
  );
  expect([meters.length, meters.filter(({ stretches }) => stretches).length]).toEqual([600, 400]);
});
