import { expect, it } from 'vitest';
import { diffConfig } from './diff-config.ts';
import { readConfig } from './read-config.ts';

const credit = { type: 'credit', amount: 5, start: '2026-01-01' };
const before = readConfig({
  skus: { ram: { price: 1 }, disk: { price: 1 } },
  plans: { euro: { currency: 'EUR' } },
  accounts: { acme: { pricesAsOf: '2026-01-01', prices: { ram: { price: 2 } }, subscriptions: { credit } } },
});

function diff(edit) {
  const after = structuredClone(before);
  edit(after, after.accounts.acme);
  return diffConfig(before, readConfig(after));
}

const REBILLS = 're-bills the last 90 days';

it.each([
  ['skus.ram.price: "1" -> "3"', (c) => (c.skus.ram.price = 3), `${REBILLS}; to change a price from a given time on`],
  [
    'skus.ram.changes: added {"from":"2026-05-01","price":"3"}',
    (c) => (c.skus.ram.changes = [{ from: '2026-05-01', price: 3 }]),
  ],
  ['skus.ram.unit: set to "MB"', (c) => (c.skus.ram.unit = 'MB')],
  ['skus.constructor: added', (c) => (c.skus.constructor = {})],
  ['skus.disk: removed', (c) => delete c.skus.disk, REBILLS],
  ['plans.euro.prices.ram: added', (c) => (c.plans.euro.prices.ram = { price: 1 }), REBILLS],
  ['timeZone: "UTC+8" -> "UTC"', (c) => (c.timeZone = 'UTC'), 'next period boundary'],
  ['accounts["a.com"]: added', (c) => (c.accounts['a.com'] = {})],
  ['accounts.acme: removed', (c) => delete c.accounts.acme, `subscriptions.credit: removing it ${REBILLS}`],
  ['accounts.acme.billingDay: 1 -> 5', (_, a) => (a.billingDay = 5), 'next period boundary'],
  ['accounts.acme.prices.ram: removed', (_, a) => delete a.prices.ram],
  ['accounts.acme.pricesAsOf: removed (was "2026-01-01")', (_, a) => delete a.pricesAsOf],
  ['accounts.acme.subscriptions.credit: removed', (_, a) => delete a.subscriptions.credit, REBILLS],
  ['accounts.acme.subscriptions.credit.amount: "5" -> "6"', (_, a) => (a.subscriptions.credit.amount = 6), REBILLS],
  [
    'skus.ram.dimensions: added "a"',
    (c) => (c.skus.ram.dimensions = ['a']),
    'does not reach usage that was already received',
  ],
  ['skus.disk.measure: "time" -> "duration"', (c) => (c.skus.disk.measure = 'duration'), 'as they arrive'],
  ['plans.euro.fee: set to "5"', (c) => (c.plans.euro.fee = 5), REBILLS],
  ['accounts.acme.end: set to "2026-06-01"', (_, a) => (a.end = '2026-06-01')],
])('reports %s', (change, edit, warning) => {
  const warnings = warning ? [expect.stringContaining(warning)] : [];
  expect(diff(edit)).toEqual({ changes: [change], warnings, refusals: [] });
});

it('reports a new default for the accounts that it reaches, and keeps accounts that the document does not mention', () => {
  const edit = (c) => Object.assign(c, { accountDefaults: { dueDays: 5 }, accounts: undefined });
  expect(diff(edit).changes.toSorted()).toEqual(['accountDefaults.dueDays: 30 -> 5', 'accounts.acme.dueDays: 30 -> 5']);
  expect(diff((_, a) => (a.dueDays = 30)).changes).toEqual([]);
});

it('finds nothing where only the spelling differs', () => {
  expect(diff((c) => (c.skus.ram.price = '1.00'))).toEqual({ changes: [], warnings: [], refusals: [] });
});

it.each([
  ['currency cannot change from USD to JPY', (c) => (c.currency = 'JPY')],
  ['plans.euro.currency cannot change from EUR to USD', (c) => delete c.plans.euro.currency],
])('refuses: %s', (refusal, edit) => {
  expect(diff(edit).refusals).toEqual([expect.stringContaining(refusal)]);
});

it('neither warns nor refuses the first time', () => {
  expect(diffConfig(undefined, readConfig({ currency: 'JPY', skus: { ram: {} } }))).toEqual({
    changes: ['currency: "USD" -> "JPY"', 'skus.ram: added'],
    warnings: [],
    refusals: [],
  });
});

it('warns of a new unit of time, and of dropping renew', () => {
  const documentOf = (per: string, renew: boolean) =>
    readConfig({
      skus: { disk: { per, price: 1 } },
      accounts: {
        acme: { subscriptions: { o: { type: 'one-time', price: 1, start: '2026-01-01', months: 1, renew } } },
      },
    });
  expect(diffConfig(documentOf('hour', true), documentOf('month', false)).warnings).toEqual([
    expect.stringContaining('are read in the new unit'),
    expect.stringContaining('set renewUntil'),
  ]);
});
