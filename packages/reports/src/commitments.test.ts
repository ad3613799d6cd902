import { expect, test } from 'vitest';
import { commitmentUse, commitmentsCsv } from './index.ts';
import { billed, focusRows, interval, invoiceOf, rowsOf } from './test-support.ts';

const term = { start: '2026-01-01', months: 1 };
const skus = { vm: { measure: 'time', price: '1' }, gpu: { measure: 'time', price: '4' } };
const subscriptions = {
  fleet: { type: 'reservation', sku: 'vm', count: 2, rate: '0.5', ...term },
  saver: { type: 'savings-plan', hourly: '3', rates: { gpu: '2' }, ...term },
};
// For 93 of January's 744 hours: three machines where two are reserved, and two GPUs where the plan pays for 1.5.
const month = await billed(skus, { subscriptions }, [
  interval('a vm 3', '01-01', '01-04T21:00'),
  interval('b gpu 2', '01-01', '01-04T21:00'),
]);

test('utilisation is of what was bought, and coverage of what was used', async () => {
  expect(await rowsOf(commitmentsCsv(month.invoices, month.termsOf))).toMatchObject([
    { subscription: 'fleet', unit: 'unit-hours', size: '1488', used: '186', utilisation: '0.125', coverage: '0.6667' },
    { subscription: 'saver', unit: 'USD', size: '2232', used: '279', utilisation: '0.125', coverage: '0.75' },
  ]);
});

test('in an open period, only the hours so far count', async () => {
  const soFar = { ...invoiceOf(month, 1).data, asOf: '2026-01-04T21:00:00Z' };
  expect(commitmentUse(await month.termsOf('acme'), [soFar]).map(({ utilisation }) => utilisation)).toEqual(['1', '1']);
});

test('in FOCUS a savings plan is a commitment to spend', async () => {
  const rows = (await focusRows(month)).filter(
    ({ CommitmentDiscountCategory }) => CommitmentDiscountCategory === 'Spend',
  );
  expect(rows).toMatchObject([
    { ResourceId: 'b', ConsumedQuantity: '139.5', CommitmentDiscountQuantity: '279.0', EffectiveCost: '279.0' },
    { ChargeCategory: 'Purchase', CommitmentDiscountUnit: 'USD', BilledCost: '2232.00', EffectiveCost: '0.0' },
    { CommitmentDiscountStatus: 'Unused', CommitmentDiscountQuantity: '1953.0', EffectiveCost: '1953.0' },
  ]);
});
