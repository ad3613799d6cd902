import { readConfig, readEvent } from '@meterline/contracts';
import { Decimal } from '@meterline/money';
import { expect, test } from 'vitest';
import { Pipeline } from '../pipeline.ts';
import { previewEdit } from './preview.ts';

const seconds = (date: string) => Date.parse(`2026-${date}T00:00:00Z`) / 1000;
const CATALOG = {
  timeZone: 'UTC',
  skus: { vm: { price: '1' }, calls: { measure: 'sum', price: '0.1' } },
  plans: { pro: { fee: '28', prices: { calls: { price: '0.05' } } }, euro: { currency: 'EUR' } },
};
const ACCOUNTS = { acme: { taxRate: '0.1' }, idle: {} };

/** January is invoiced, and February is open. The account `walk-in` is not configured. */
async function midFebruary() {
  const events = [];
  const pipeline = await Pipeline.open({ onEvent: (event) => events.push(event) });
  await pipeline.configure(readConfig({ ...CATALOG, accounts: ACCOUNTS }));
  for (const [subject, date, quantity] of [
    ['acme', '01-10', 1000],
    ['walk-in', '01-11', 10],
    ['acme', '02-03', 200],
    ['acme', '02-14', 30],
  ] as const) {
    await pipeline.tick(seconds(date));
    const envelope = { specversion: '1.0', source: 's', id: date, subject, time: `2026-${date}T00:00:00Z` };
    await pipeline.accept([readEvent({ ...envelope, type: 'usage.count', data: { sku: 'calls', quantity } })], () =>
      expect.unreachable(),
    );
  }
  await pipeline.tick(seconds('02-14') + 60);
  return { pipeline, events };
}

async function previewed(pipeline: Pipeline, edit) {
  const found = [];
  for await (const one of (await previewEdit(pipeline.views(), edit)).previews) found.push(one);
  return found;
}

async function februaryTotals({ pipeline, events }) {
  await pipeline.tick(seconds('03-02'));
  const issued = events.filter(({ type, data }) => type === 'invoice.issued' && data.periodEnd.startsWith('2026-03'));
  return Object.fromEntries(issued.map(({ subject, data }) => [subject, data.total]));
}

const dearer = { ...CATALOG, skus: { ...CATALOG.skus, calls: { measure: 'sum', price: '0.2' } } };
const later = { subscriptions: { setup: { type: 'one-time', price: '50', start: '2026-02-20' } } };

test.each([
  ['a price, in place', dearer, {}, undefined, { acme: ['110.00', '25.30'], 'walk-in': ['1.00', '0.00'] }],
  ['a price, from a time', dearer, {}, seconds('02-10'), { acme: ['0.00', '3.30'] }],
  ['a plan, in place', CATALOG, { acme: { taxRate: '0.1', plan: 'pro' } }, undefined, { acme: ['-24.20', '18.15'] }],
  ['a later fee of a new account', CATALOG, { fresh: later }, undefined, { fresh: ['0.00', '50.00'] }],
  ['nothing that is billed', CATALOG, { acme: { taxRate: '0.1', dueDays: 3 } }, undefined, {}],
])('the price of editing %s is what the next invoices change by', async (_what, shared, edited, from, expected) => {
  const config = readConfig({ ...shared, accounts: { ...ACCOUNTS, ...edited } });
  const { accounts, ...catalog } = config;
  const [run, untouched] = [await midFebruary(), await februaryTotals(await midFebruary())];
  const named = Object.entries(accounts).filter(([name]) => name in edited);
  const stored = JSON.stringify([...run.pipeline.views().shards[0].windowing.entries()]);
  const found = await previewed(run.pipeline, {
    catalog: shared === CATALOG ? undefined : catalog,
    accounts: named,
    from,
  });
  const changes = found.flatMap(({ account, changes }) => changes.map((change) => [account, change]));
  expect(Object.fromEntries(changes.map(([account, { invoiced, open }]) => [account, [invoiced, open]]))).toEqual(
    expected,
  );
  expect(JSON.stringify([...run.pipeline.stores.windowing.entries()])).toBe(stored);

  await run.pipeline.configure(config, from);
  const totals = await februaryTotals(run);
  for (const [account, { total }] of changes)
    expect(new Decimal(totals[account]).minus(untouched[account] ?? 0).toFixed(2)).toBe(total);
});

test('what the workers would warn of is told beforehand', async () => {
  const { pipeline } = await midFebruary();
  expect(await previewed(pipeline, { accounts: [['acme', { taxRate: '0.1', plan: 'euro' }]] })).toMatchObject([
    { changes: [], warnings: [{ code: 'currency_fixed' }] },
  ]);
});
