import { readConfig } from '@meterline/contracts';
import { Pipeline } from '@meterline/engine';
import { expect, test } from 'vitest';
import { estimateMonth } from './estimate.ts';

const steps = [
  { upTo: 1000, price: '0.01' },
  { price: '0.005', fee: '1' },
];
const pipeline = await Pipeline.open({ onEvent: () => undefined });
await pipeline.configure(
  readConfig({
    skus: {
      cpu: { measure: 'time', price: '0.02', changes: [{ from: '2026-06-01T00:00:00Z', price: '0.03' }] },
      ram: { measure: 'time', price: '0.000001' },
      gpu: { measure: 'time', price: '2', roundUp: 'hour' },
      ip: { measure: 'time', tiers: { mode: 'volume', steps } },
      disk: { measure: 'time', per: 'month', price: '0.08' },
      calls: { measure: 'sum', tiers: { mode: 'graduated', steps } },
      mails: { measure: 'sum', package: { size: 1000, price: '2' } },
      beta: { measure: 'time' },
    },
    plans: {
      partner: { prices: { cpu: { price: '0.015' }, ram: { price: '0.0000008' } } },
      japan: { currency: 'JPY', prices: { cpu: { price: '3.33' } } },
    },
    accounts: {
      plain: {},
      partner: { plan: 'partner', prices: { cpu: { price: '0.01' } }, taxRate: '0.1' },
      pinned: { pricesAsOf: '2026-01-01' },
      tokyo: { plan: 'japan' },
    },
  }),
);

function estimate(account: string, wanted: string, at = '2026-02-10') {
  const items = wanted.split(' ').map((item) => item.split('='));
  const named = items.map(([sku = '', quantity = '']) => ({ sku, quantity }));
  return estimateMonth(pipeline.termsOf(account), { items: named, at: Date.parse(at) / 1000 });
}

test.each([
  ['plain', 'cpu=4 ram=8192', '63.50', '57.60 and 5.89824, for 720 hours even in February'],
  ['plain', 'gpu=0.001', '2.00', '0.72 hours, rounded up'],
  ['plain', 'ip=2', '8.20', 'all 1440 hours at 0.005, and the fee'],
  ['plain', 'ip=0', '0.00', 'nothing'],
  ['plain', 'disk=500', '40.00', 'one month'],
  ['plain', 'calls=3000', '21.00', '10, 10 and the fee'],
  ['plain', 'mails=1001', '4.00', 'two packages'],
  ['partner', 'cpu=4 ram=8192', '36.87', "its own 28.80, its plan's 4.72, and tax of 3.35"],
  ['tokyo', 'cpu=1', '2398', '2397.6 yen'],
])('%s pays for %s %s: %s', (account, wanted, total) => {
  expect(estimate(account, wanted).total).toBe(total);
});

test('the prices are those at the time, unless they are pinned', () => {
  expect(['plain', 'pinned'].map((name) => estimate(name, 'cpu=1', '2026-06-01').total)).toEqual(['21.60', '14.40']);
});

test.each([
  ['plain', 'cpu=1 beta=1', 'the SKU "beta" has no price in USD'],
  ['tokyo', 'ram=1', 'the SKU "ram" has no price in JPY'],
  ['plain', 'constructor=1', 'the SKU "constructor" is not configured'],
  ['plain', 'cpu=1 cpu=2', 'the SKU "cpu" is given twice'],
])('%s, %s: %s', (account, wanted, message) => {
  expect(() => estimate(account, wanted)).toThrow(message);
});
