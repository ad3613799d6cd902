import { expect, test } from 'vitest';
import { billed, count, focusRows, interval, withoutTrace, type Row } from '../test-support.ts';

const brief = (rows: Row[], columns: string) =>
  rows.map((row) =>
    columns
      .split(' ')
      .map((name) => row[name] || '-')
      .join(' '),
  );
const COSTS =
  'InvoiceId ChargeCategory CommitmentDiscountStatus ResourceId CommitmentDiscountQuantity BilledCost EffectiveCost';
const calls = { calls: { measure: 'sum', price: '2' } };

test('a prepaid pool falls on the resources that used it, and on the hours that nobody used', async () => {
  // 744 hours of January and 672 of February, at 1 each.
  const pool = { type: 'pool', sku: 'vm', count: 1, fee: '1416', start: '2026-01-01', months: 2 };
  const events = [interval('a vm', '01-01', '01-11'), interval('b vm', '01-01', '01-06')];
  const months = await billed({ vm: { measure: 'time', price: '2' } }, { subscriptions: { pool } }, events, '03-02');
  const rows = await focusRows(months);
  expect(brief(rows, COSTS)).toEqual([
    'acme/1 Purchase - acme/pool 1416.0 1416.00 0.0',
    'acme/2 Usage Used a 240.0 0.0 240.0',
    'acme/2 Usage Used b 120.0 0.0 120.0',
    'acme/2 Usage Unused acme/pool 384.0 0.0 384.0',
    'acme/3 Usage Unused acme/pool 672.0 0.0 672.0',
  ]);
  expect(await focusRows(withoutTrace(months))).toEqual(rows);
  expect(rows[1]).toMatchObject({ CommitmentDiscountId: 'acme/pool', PricingCategory: 'Committed', ListCost: '480.0' });
  expect(await focusRows(months, { wants: (start) => start.startsWith('2026-02') })).toEqual(rows.slice(-1));
});

test('a pack is spent as it is drawn, with its tax, and the rest when it expires', async () => {
  const pack = { type: 'pack', sku: 'calls', quantity: 100, fee: '50', start: '2026-01-02', months: 1 };
  const months = await billed(
    calls,
    { taxRate: '0.1', subscriptions: { pack } },
    [count('a calls 30', '01-05')],
    '03-02',
  );
  expect(brief(await focusRows(months), COSTS)).toEqual([
    'acme/1 Usage Used a 30.0 0.0 15.0',
    'acme/1 Purchase - acme/pack 100.0 50.00 0.0',
    'acme/1 Tax - - - 5.00 5.00',
    'acme/1 Tax - - - 0.0 -3.5',
    'acme/2 Usage Unused acme/pack 70.0 0.0 35.0',
    'acme/2 Tax - - - 0.0 3.5',
  ]);
});

test('what late usage draws from a pack is used, and not left unused at its expiry', async () => {
  const pack = { type: 'pack', sku: 'calls', quantity: 100, fee: '50', start: '2026-01-02', months: 1 };
  const events = [count('a calls 40', '01-05'), count('a calls 50', '01-06', '02-10')];
  expect(brief(await focusRows(await billed(calls, { subscriptions: { pack } }, events, '03-02')), COSTS)).toEqual([
    'acme/1 Usage Used a 40.0 0.0 20.0',
    'acme/1 Purchase - acme/pack 100.0 50.00 0.0',
    'acme/2 Usage Used acme/pack 50.0 0.0 25.0',
    'acme/2 Usage Unused acme/pack 10.0 0.0 5.0',
  ]);
});

test('resources share a monthly commitment and its overage in proportion', async () => {
  const deal = {
    type: 'commitment',
    sku: 'calls',
    quantity: 20,
    rate: '1',
    overageRate: '1.5',
    billing: 'monthly',
    start: '2026-01-01',
  };
  const month = await billed(calls, { subscriptions: { deal } }, [
    count('a calls 30', '01-05'),
    count('b calls 10', '01-06'),
  ]);
  expect(brief(await focusRows(month), 'ResourceId ConsumedQuantity ListCost BilledCost EffectiveCost')).toEqual([
    'a 15.0 30.0 0.0 15.0',
    'b 5.0 10.0 0.0 5.0',
    'a 15.0 30.0 22.50 22.50',
    'b 5.0 10.0 7.50 7.50',
    'acme/deal - 20.0 20.00 0.0',
  ]);
});

test('a flat price falls on those who used the SKU at that price, and lost hours on nobody', async () => {
  const skus = { calls: { ...calls.calls, changes: [{ from: '2026-01-10', price: '3' }] } };
  const month = await billed(skus, {}, [count('a calls 1', '01-05'), count('b calls 1', '01-15')]);
  expect(brief(await focusRows(month), 'ResourceId BilledCost')).toEqual(['a 2.00', 'b 3.00']);
  expect(brief(await focusRows({ ...month, settled: [] }), 'ResourceId BilledCost')).toEqual(['- 2.00', '- 3.00']);
});
