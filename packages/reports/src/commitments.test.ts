import { secondsOf } from '@meterline/calendar';
import { burnDown, invoicedPeriods } from '@meterline/engine';
import { describe, expect, test } from 'vitest';
import { commitmentUse, commitmentsCsv, estimatePurchase, readEstimateItem, storedBuyer } from './index.ts';
import { at, count, focusRows, interval, replayed, rowsOf, withoutTrace } from './test-support.ts';

const term = { start: '2026-01-01', months: 1 };
const skus = { vm: { measure: 'time', price: '1' }, gpu: { measure: 'time', price: '4' } };
const subscriptions = {
  fleet: { type: 'reservation', sku: 'vm', count: 2, rate: '0.5', ...term },
  saver: { type: 'savings-plan', hourly: '3', rates: { gpu: '2' }, ...term },
};
// For 93 of January's 744 hours: three machines where two are reserved, and two GPUs where the plan pays for 1.5.
const events = [interval('a vm 3', '01-01', '01-04T21:00'), interval('b gpu 2', '01-01', '01-04T21:00')];
const config = { skus, accounts: { acme: { subscriptions } } };
const month = await replayed(config, events, '02-02');

test('utilisation is of what was bought, and coverage of what was used', async () => {
  expect(await rowsOf(commitmentsCsv(month.views))).toMatchObject([
    { subscription: 'fleet', unit: 'unit-hours', size: '1488', used: '186', utilisation: '0.125', coverage: '0.6667' },
    { subscription: 'saver', unit: 'USD', size: '2232', used: '279', utilisation: '0.125', coverage: '0.75' },
  ]);
});

test('in an open period, only the hours so far count', async () => {
  const { views } = await replayed(config, events, '01-04T21:00');
  const soFar = await views.read('acme', (view) => view.liveBill());
  expect(commitmentUse(soFar).map(({ utilisation }) => utilisation)).toEqual(['1', '1']);
});

test('in FOCUS a savings plan is a commitment to spend', async () => {
  const rows = (await focusRows(month)).filter(
    ({ CommitmentDiscountCategory }) => CommitmentDiscountCategory === 'Spend',
  );
  expect(await focusRows(withoutTrace(month))).toEqual(await focusRows(month));
  expect(rows).toMatchObject([
    { ResourceId: 'b', ConsumedQuantity: '139.5', CommitmentDiscountQuantity: '279.0', EffectiveCost: '279.0' },
    { ChargeCategory: 'Purchase', CommitmentDiscountUnit: 'USD', BilledCost: '2232.00', EffectiveCost: '0.0' },
    { CommitmentDiscountStatus: 'Unused', CommitmentDiscountQuantity: '1953.0', EffectiveCost: '1953.0' },
  ]);
});

describe.each([
  ['while the next month is open', '02-20'],
  ['once the next month has closed', '03-02'],
  ['once neither can change', '08-02'],
])('a pack with 10 left after late usage, %s', async (_, until) => {
  const bundle = { type: 'pack', sku: 'calls', quantity: 100, start: '2026-01-01', months: 12 };
  const acme = { subscriptions: { bundle } };
  const late = [count('a calls 40', '01-05'), count('a calls 50', '01-06', '02-10')];
  const { views } = await replayed(
    { skus: { calls: { measure: 'sum', price: '1' } }, accounts: { acme } },
    late,
    until,
  );

  test('has 10 left in the burn-down of both months', async () => {
    const read = async (day: string) => (await views.read('acme', (view) => burnDown(view, secondsOf(at(day))))).skus;
    expect(await read('01-15')).toMatchObject([{ opening: '100', used: '90', remaining: '10' }]);
    expect(await read('02-15')).toMatchObject([{ opening: '10', used: '0', remaining: '10' }]);
  });

  test('has 10 left on its page, on the bill so far and in the export', async () => {
    const [soFar, [january]] = await views.read('acme', async (view) => [
      await view.liveBill(),
      await invoicedPeriods(view, [1]),
    ]);
    expect([...commitmentUse(soFar), ...soFar.allowances]).toMatchObject([{ remaining: '10' }, { remaining: '10' }]);
    expect(commitmentUse(january)).toMatchObject([{ used: '90', remaining: '10', utilisation: '0.9' }]);
    expect((await rowsOf(commitmentsCsv(views)))[0]).toMatchObject({ used: '90', remaining: '10' });
  });

  test('covers 10 of an estimate', async () => {
    const stored = await views.read('acme', storedBuyer);
    const buyer = { catalog: stored.terms.catalog, account: stored.terms.account, stored };
    const purchase = { items: [readEstimateItem('calls=30')], at: secondsOf(at('10-01')) };
    expect((await estimatePurchase(buyer, purchase)).total).toBe('20.00');
  });
});
