import { describe, expect, test } from 'vitest';
import { Session, billed, config, count, held } from './support.ts';

const steps = [{ upTo: 1000, price: 0.01 }, { price: 0.005 }];
const withFees = [
  { upTo: 1000, price: 0.01, fee: 1 },
  { price: 0.005, fee: 2 },
];
const tiers = (mode: string, of: object[] = steps) => ({ tiers: { mode, steps: of } });
const thousands = (price: number) => ({ package: { size: 1000, price } });
const calls = (pricing: object) => ({ calls: { measure: 'sum', ...pricing } });

test.each([
  ['graduated: 1000 x 0.01 + 500 x 0.005', tiers('graduated'), 1500, '12.50'],
  ['graduated fees: 12.50 + 1 + 2', tiers('graduated', withFees), 1500, '15.50'],
  ['graduated, upTo is inclusive: 10 + 1', tiers('graduated', withFees), 1000, '11.00'],
  ['volume: 1500 x 0.005', tiers('volume'), 1500, '7.50'],
  ['volume fee: 7.50 + 2', tiers('volume', withFees), 1500, '9.50'],
  ['volume, upTo is inclusive: 10 + 1', tiers('volume', withFees), 1000, '11.00'],
  ['no usage, no fee', tiers('volume', withFees), 0, '0.00'],
  ['package: 2 x 2', thousands(2), 1001, '4.00'],
  ['a full package: 1 x 2', thousands(2), 1000, '2.00'],
  ['half rounds away from zero: 1.005', { price: '1.005' }, 1, '1.01'],
  ['every digit counts: 9007199254740993 x 0.01', { price: '0.01' }, '9007199254740993', '90071992547409.93'],
])('%s', async (_, pricing, quantity, total) => {
  const outputs = await billed(config({}, calls(pricing)), [count('01-10', quantity)]);
  expect(outputs.of('invoice.issued')).toMatchObject([{ total }]);
});

describe('800 calls before a price change and 700 after', () => {
  const doubled = [{ upTo: 1000, price: 0.02 }, { price: 0.01 }];
  test.each([
    ['flat: 800 x 0.01 + 700 x 0.02', { price: 0.01 }, { price: 0.02 }, '22.00'],
    ['graduated: 800 x 0.01 + 200 x 0.02 + 500 x 0.01', tiers('graduated'), tiers('graduated', doubled), '17.00'],
    ['volume: 800 x 0.005 + 700 x 0.01', tiers('volume', withFees), tiers('volume', doubled), '11.00'],
    ['package: one at 2, one at 3', thousands(2), thousands(3), '5.00'],
  ])('%s', async (_, before, after, total) => {
    const skus = calls({ ...before, changes: [{ from: '2026-01-15', ...after }] });
    const { invoices } = await billed(config({}, skus), [count('01-14 23:59:59', 800), count('01-15', 700)]);
    expect(invoices).toEqual({ '02-01': `usage_fee ${total}` });
  });
});

test.each([
  ['USD', '2.46'],
  ['JPY', '2'],
  ['KWD', '2.470'],
])('two meters of 1.2345 are each rounded in %s, and then added: %s', async (currency, total) => {
  const document = config({}, { vm: { price: '1.2345' }, ...calls({ price: '1.2345' }) }, { currency });
  const outputs = await billed(document, [count('01-10', 1), held('01-10', '01-10 01:00')]);
  expect(outputs.of('invoice.issued')).toMatchObject([{ currency, total }]);
});

describe('whose price: 10 h running on 10 and on 20 January, and 10 h stopped', () => {
  const skus = { vm: { price: 1, stoppedPrice: 0.1, changes: [{ from: '2026-01-15', price: 2 }] } };
  const plans = {
    partner: { prices: { vm: { price: 0.8 } } },
    tokyo: { currency: 'JPY', prices: { vm: { price: 150 } } },
  };
  const events = [
    held('01-10', '01-10 10:00'),
    held('01-20', '01-20 10:00'),
    held('01-21', '01-21 10:00', 1, { state: 'stopped' }),
  ];
  test.each([
    ['the list: 10 + 20 + 1', {}, '31.00'],
    ['a plan: 8 + 8 + 1', { plan: 'partner' }, '17.00'],
    ['its own over the plan: 5 + 5 + 1', { plan: 'partner', prices: { vm: { price: 0.5 } } }, '11.00'],
    ['its own until the 18th: 5 + 20 + 1', { prices: { vm: { price: 0.5, until: '2026-01-18' } } }, '26.00'],
    ['pinned: 10 + 10 + 1', { pricesAsOf: '2026-01-01' }, '21.00'],
    ['a pin changes nothing before its date: 10 + 20 + 1', { pricesAsOf: '2026-01-16' }, '31.00'],
    ['a plan in yen inherits nothing: 30 x 150', { plan: 'tokyo' }, '4500'],
  ])('%s', async (_, account, total) => {
    expect((await billed(config(account, skus, { plans }), events)).invoices).toEqual({
      '02-01': `usage_fee ${total}`,
    });
  });

  test('a SKU that a plan in yen leaves out is unpriced', async () => {
    const outputs = await billed(config({ plan: 'tokyo' }, skus, { plans }), [count('01-10', 3)]);
    expect(outputs.meters).toMatchObject([{ sku: 'calls', unpriced: '3', amount: '0' }]);
  });

  test.each([
    ['a pin: 10 x 1 + 10 x 2', { pricesAsOf: '2026-01-01' }, '30.00'],
    ['an own price: 10 x 0.5 + 10 x 2', { prices: { vm: { price: 0.5 } } }, '25.00'],
  ])('removing %s applies from that moment', async (_, account, total) => {
    const session = await Session.open(config(account, skus));
    await session.at('01-20', held('01-20', '01-20 20:00'));
    await session.edit('01-20 10:00', config({}, skus));
    await session.at('02-02');
    expect(session.invoices).toEqual({ '02-01': `usage_fee ${total}` });
  });

  test('an account with invoices keeps its currency', async () => {
    const session = await Session.open(config({}, skus, { plans }));
    await session.at('01-10', held('01-10', '01-10 10:00'), held('02-10', '02-10 10:00'));
    await session.edit('02-05', config({ plan: 'tokyo' }, skus, { plans }));
    await session.at('03-02');
    expect(session.invoices).toEqual({ '02-01': 'usage_fee 10.00', '03-01': 'usage_fee 20.00' });
    expect(session.warnings).toEqual(['currency_fixed']);
  });
});
