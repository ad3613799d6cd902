import { describe, expect, test } from 'vitest';
import { Session, billed, config, count, held, holding, january } from './support.ts';

const calls = (price: object) => ({ calls: { measure: 'sum', ...price } });

describe('a commitment', () => {
  const sums = { type: 'commitment', sku: 'calls', quantity: 310, rate: 0.5, overageRate: 2 };
  const seats = { ...sums, quantity: 100 };
  const ended = { start: '2025-12-11', months: 1 };
  const from = (day: string) => ({ start: `2026-01-${day}` });
  test.each([
    [
      'leaves usage before its term on demand: 130, and 20 x 2',
      'sum',
      { c: { ...sums, ...from('22') } },
      [
        ['10', 130],
        ['25', 120],
      ],
      '170.00',
    ],
    ['and usage after it', 'sum', { c: { ...sums, ...ended } }, [['20', 50]], '50.00'],
    [
      'lends its renewal no rate: 90 x 3',
      'sum',
      { old: { ...sums, ...ended }, new: { ...sums, ...from('11'), overageRate: 3 } },
      [['20', 300]],
      '270.00',
    ],
    ['to a level is not prorated', 'max', { c: { ...seats, ...from('16') } }, [['16', 100]], '0.00'],
    [
      'to a level leaves the stretch outside its term on demand: 30 x 15 / 31',
      'max',
      { c: { ...seats, ...from('16') } },
      [
        ['05', 30],
        ['20', 100],
      ],
      '14.52',
    ],
    [
      'to a level and its renewal include 100, not 200: 50 x 2',
      'max',
      { old: { ...seats, ...ended }, new: { ...seats, ...from('11') } },
      [
        ['05', 100],
        ['20', 150],
      ],
      '100.00',
    ],
    [
      'to a level adds to another that is held at once',
      'max',
      { a: seats, b: { ...seats, ...from('11') } },
      [['20', 200]],
      '0.00',
    ],
  ])('%s', async (_, measure, subscriptions, used, fee) => {
    const events = used.map(([day, quantity]) => count(`01-${day}`, quantity));
    expect(await january(config(holding(subscriptions), calls({ measure, price: 1 })), events)).toEqual([fee]);
  });

  test('that is extended stays one allowance, wherever the horizon falls', async () => {
    const document = (months: number) => config(holding({ c: { ...sums, months } }), {}, { acceptLateDays: 5 });
    const session = await Session.open(document(6));
    await session.at('01-03', count('01-03', 310));
    await session.edit('01-20', document(12));
    await session.at('02-02');
    expect(session.invoices).toEqual({ '02-01': 'commitment_fee 155.00' });
  });
});

describe('a change of price model, with 1 call before it and 990 after', () => {
  const tiers = (mode: string) => ({ tiers: { mode, steps: [{ upTo: 1000, price: 0, fee: 50 }, { price: 1 }] } });
  const pack = (size: number, price: number) => ({ package: { size, price } });
  test.each([
    ['to packages', { price: 0.1 }, pack(1000, 100), '100.10'],
    ['to packages of another size', pack(10, 1), pack(1000, 100), '101.00'],
    ['to dearer packages of the same size', pack(1000, 1), pack(1000, 100), '1.00'],
    ['from volume tiers', tiers('volume'), { price: 0.1 }, '149.00'],
    ['to graduated tiers', { price: 0.1 }, tiers('graduated'), '50.10'],
  ])('%s', async (_, before, after, fee) => {
    const skus = calls({ ...before, changes: [{ from: '2026-01-15', ...after }] });
    expect(await january(config({}, skus), [count('01-05', 1), count('01-20', 990)])).toEqual([fee]);
  });
});

describe('10 stopped hours on the 20th, where the SKU stops at 0.1', () => {
  const vm = { price: 1, stoppedPrice: 0.1 };
  const trial = [{ from: '2026-01-05', price: 0 }];
  test.each([
    ["are capped at the account's own price", { prices: { vm: { price: 0.05 } } }, vm, '0.50'],
    ['are capped at a later price', {}, { ...vm, changes: trial }, '0.00'],
    [
      'cost 0.1 again once the price has risen',
      {},
      { ...vm, changes: [...trial, { from: '2026-01-10', price: 1 }] },
      '1.00',
    ],
    [
      'are not capped where both prices are written',
      { prices: { vm: { price: 0.05, stoppedPrice: 0.2 } } },
      vm,
      '2.00',
    ],
  ])('%s', async (_, account, sku, fee) => {
    const stopped = held('01-20', '01-20 10:00', 1, { state: 'stopped' });
    expect(await january(config(account, { vm: sku }), [stopped])).toEqual([fee]);
  });
});

describe('rates', () => {
  const rates = [{ where: { model: 'large' }, price: 3 }];
  const sku = { dimensions: ['model'], price: 1, rates };
  const use = (time: string, model: string) => count(time, 100, { dimensions: { model } });
  const events = [use('01-05', 'small'), use('01-20', 'large')];
  const pack = holding({ pack: { type: 'pack', sku: 'calls', quantity: 100 } });
  const change = (price: object) => ({ changes: [{ from: '2026-01-10', ...price }] });
  test.each([
    ['share a pack, the dearest first', pack, sku, ['100.00']],
    ['but the earlier prices before the later', pack, { ...sku, ...change({ price: 2 }) }, ['300.00']],
    ["are replaced by an account's price", { prices: { calls: { price: 2 } } }, sku, ['400.00']],
    ["alone keep the SKU's price", { prices: { calls: { rates } } }, sku, ['400.00']],
    ['outlast a change of the price alone', {}, { ...sku, ...change({ price: 2 }) }, ['400.00']],
    ['are cleared by an empty list', {}, { ...sku, ...change({ rates: [] }) }, ['200.00']],
    ['have changes of their own', {}, { ...sku, rates: [{ ...rates[0], ...change({ price: 5 }) }] }, ['600.00']],
  ])('%s', async (_, account, price, expected) => {
    expect(await january(config(account, calls(price)), events)).toEqual(expected);
  });

  test('are corrected meter by meter', async () => {
    const session = await Session.open(config({}, calls(sku)));
    await session.at('01-20', ...events);
    await session.at('02-10', use('01-21', 'large'));
    await session.at('03-02');
    expect(session.meters.slice(2)).toMatchObject([{ where: { model: 'large' }, used: '100', amount: '300.00' }]);
  });
});

describe('renewals', () => {
  const renewing = { months: 1, renew: true };
  test('give a fee and a full pack for each term, on days that do not drift', async () => {
    const pack = {
      type: 'pack',
      sku: 'calls',
      quantity: 100,
      fee: 10,
      start: '2026-01-31',
      renewUntil: '2026-04-01',
      ...renewing,
    };
    const events = [
      count('02-27', 120),
      count('02-28', 90),
      count('03-30', 20),
      count('03-31', 100),
      count('04-30', 1),
    ];
    expect((await billed(config(holding({ pack })), events, '05-02')).invoices).toEqual({
      '02-01': 'upfront_fee 10.00',
      '03-01': 'usage_fee 20.00, upfront_fee 10.00',
      '04-01': 'usage_fee 10.00, upfront_fee 10.00',
      '05-01': 'usage_fee 1.00',
    });
  });

  test('keep a license going, and let it be cut on the day of one', async () => {
    const seats = {
      type: 'license',
      price: 5,
      quantity: 3,
      changes: [{ date: '2026-03-01', quantity: 1 }],
      ...renewing,
    };
    expect((await billed(config(holding({ seats })), [], '03-02')).invoices).toEqual({
      '01-01': 'purchase_fee 15.00',
      '02-01': 'cycle_fee 15.00',
      '03-01': 'cycle_fee 5.00',
    });
  });
});

test('a 12-month add-on pays for its 365 days and no more: 306, then 59', async () => {
  const base = { type: 'license', price: 0, cycle: 'annual' };
  const addOn = { type: 'license', parent: 'base', price: 365, start: '2026-03-01', months: 12 };
  const outputs = await billed(config(holding({ base, addOn })), [], '2027-06-02');
  const lines = outputs.of('invoice.issued').flatMap((invoice) => invoice.lines);
  expect(lines.filter(({ subscription }) => subscription === 'addOn').map(({ amount }) => amount)).toEqual([
    '306.00',
    '59.00',
  ]);
});

describe('a subscription that is unlikely to be what was meant', () => {
  const reservation = { type: 'reservation', sku: 'vm', count: 1, rate: 0.05 };
  const seats = { type: 'license', price: 5, months: 1 };
  const monthly = { per: 'month', price: 0.1 };
  test.each([
    ['an hourly rate for a monthly price', holding({ reservation }), monthly, ['dearer_than_list']],
    ['not a monthly one', holding({ r: { ...reservation, per: 'month' } }), monthly, []],
    [
      'a list price that will fall below it',
      holding({ reservation }),
      { price: 1, changes: [{ from: '2026-06-01', price: 0.01 }] },
      ['dearer_than_list'],
    ],
    [
      'not a free first tier',
      holding({ reservation }),
      { tiers: { mode: 'graduated', steps: [{ upTo: 1, price: 0 }, { price: 1 }] } },
      [],
    ],
    [
      'a savings rate above the list',
      holding({ s: { type: 'savings-plan', hourly: 1, rates: { vm: 2 } } }),
      { price: 1 },
      ['dearer_than_list'],
    ],
    [
      'a change after the term',
      holding({ s: { ...seats, changes: [{ date: '2026-03-01', quantity: 9 }] } }),
      {},
      ['never_in_force'],
    ],
    [
      'an add-on after its parent',
      holding({ seats, a: { ...seats, parent: 'seats', start: '2026-02-01' } }),
      {},
      ['never_in_force'],
    ],
    ["a start after the account's end", holding({ seats }, { end: '2026-01-01' }), {}, ['never_in_force']],
  ])('is warned of once: %s', async (_, account, vm, warnings) => {
    const session = await Session.open(config(account, { vm }));
    await session.edit('2025-12-20', config({ ...account, dueDays: 5 }, { vm }));
    expect(session.warnings).toEqual(warnings);
  });
});
