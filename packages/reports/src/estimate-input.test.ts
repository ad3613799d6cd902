import { readConfig } from '@meterline/contracts';
import { expect, test } from 'vitest';
import { estimatePurchase, readDimension, readEstimateItem } from './index.ts';

const start = '2026-01-01';
const { accounts = {}, ...catalog } = readConfig({
  skus: {
    tokens: { measure: 'sum', dimensions: ['model'], rates: [{ where: { model: 'large' }, price: '0.03' }] },
    phone: { measure: 'duration', per: 'minute', price: '0.25', each: { min: 60, step: 6 } },
    vm: { measure: 'time', price: '0.6', minimumSeconds: 60 },
    transit: { measure: 'percentile', percentile: 95, sampleSeconds: 300, price: '2' },
  },
  accounts: {
    acme: {
      taxRate: '0.1',
      end: '2026-06-01',
      subscriptions: {
        off: { type: 'discount', percent: '50', skus: ['vm'], start, months: 3 },
        support: { type: 'surcharge', steps: [{ percent: '10' }], start },
      },
    },
  },
});

async function estimate(words: string, { account = '', dimensions = [] as string[], day = '2026-02-10' } = {}) {
  const purchase = { items: words.split(' ').map(readEstimateItem), dimensions: dimensions.map(readDimension) };
  return estimatePurchase({ catalog, account: accounts[account] }, { ...purchase, at: Date.parse(day) / 1000 });
}

test.each([
  ['phone=100', '25.00'],
  ['phone=100x20', '25.00'],
  ['phone=100x61', '27.50'],
  ['vm=100x20', '1.00'],
  ['transit=40', '80.00'],
])('%s costs %s', async (words, total) => {
  expect((await estimate(words)).total).toBe(total);
});

test('dimensions pick the rate', async () => {
  const { items } = await estimate('tokens=1000', { dimensions: ['model=large'] });
  expect(items).toMatchObject([{ where: { model: 'large' }, amount: '30.00' }]);
});

test('discounts and surcharges count while they are in force, and before tax', async () => {
  // 432 of vm at half price and 20 of transit; a tenth of that; a tenth of all.
  const { adjustments, tax, total } = await estimate('vm=1 transit=10', { account: 'acme' });
  expect([...adjustments.map(({ amount }) => amount), tax, total]).toEqual(['-216.00', '23.60', '25.96', '285.56']);
  expect((await estimate('vm=1', { account: 'acme', day: '2026-05-01' })).adjustments).toMatchObject([
    { amount: '43.20' },
  ]);
});

test.each([
  ['vm', {}, 'must be a SKU and a quantity'],
  ['vm=1x', {}, 'the quantity'],
  ['transit=3x5', {}, 'measures a level'],
  ['tokens=1', {}, 'give a value for model'],
  ['tokens=1', { dimensions: ['modle=large'] }, 'none of these SKUs has the dimension "modle"'],
  ['tokens=1', { dimensions: ['model=a', 'model=b'] }, 'is given twice'],
  ['vm=1', { account: 'acme', day: '2026-07-01' }, 'the account ended'],
])('%s with %j is refused', async (words, options, cause) => {
  await expect(estimate(words, options)).rejects.toThrow(cause);
});
