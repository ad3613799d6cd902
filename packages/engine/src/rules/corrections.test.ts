import { describe, expect, test } from 'vitest';
import { Session, arriving, billed, config, count, held, holding, payment, short, state } from './support.ts';

const pack = { type: 'pack', sku: 'calls', quantity: 100, months: 12 };
const calls = (pricing: object) => ({ calls: { measure: 'sum', ...pricing } });
const periods = (outputs: Awaited<ReturnType<typeof billed>>) =>
  outputs
    .of('invoice.issued')
    .map(({ number, periodStart, periodEnd }) => `${number} ${short(periodStart)}/${short(periodEnd)}`);

describe('periods', () => {
  test('a billing day of 31 is clamped and never drifts, and an idle period has an invoice', async () => {
    const outputs = await billed(config({ billingDay: 31 }), [count('01-31', 1)], '05-01');
    expect(periods(outputs)).toEqual(['1 01-31/02-28', '2 02-28/03-31', '3 03-31/04-30']);
  });

  test('an account with no activity has no invoice', async () => {
    expect((await billed(config(), [], '05-01')).events).toEqual([]);
  });

  test('a payment is a first activity, but opens no old period', async () => {
    expect(periods(await billed(config(), [arriving('03-10', payment('01-10', 5))], '04-02'))).toEqual([
      '1 03-01/04-01',
    ]);
  });

  test('an account first heard of late gets its past invoices at once, with their days to pay', async () => {
    const outputs = await billed(config({ dueDays: 1 }), [arriving('03-10 09:30', count('01-10', 7))], '03-11');
    expect(periods(outputs)).toEqual(['1 01-01/02-01', '2 02-01/03-01']);
    expect(outputs.arrears).toEqual(['grace 03-11 7.00']);
  });

  test.each([
    ['a new billing day makes a short period', { billingDay: 15 }, ['2 02-01/02-15', '3 02-15/03-15'], ['336', '672']],
    ['a zone to the east ends the next period early', { timeZone: 'UTC+8' }, ['2 02-01 08:00/03-01'], ['664']],
    ['a leftover of 5 h joins the next period', { timeZone: 'UTC-5' }, ['2 01-31 19:00/03-01'], ['677']],
  ])('%s', async (_, account, later, hours) => {
    const session = await Session.open(config());
    await session.at('01-01', state('01-01', 'running', { items: { vm: 1 } }));
    await session.edit('01-20', config(account));
    await session.at('03-16');
    expect(periods(session).slice(1)).toEqual(later);
    expect(session.meters.map(({ used }) => used)).toEqual(['744', ...hours]);
  });

  test('a short period has its share of a month: 310 x 14 / 31', async () => {
    const minimum = { type: 'minimum', amount: 310 };
    const session = await Session.open(config(holding({ minimum })));
    await session.edit('01-20', config(holding({ minimum }, { billingDay: 15 })));
    await session.at('02-16');
    expect(session.invoices).toEqual({ '02-01': 'true_up 310.00', '02-15': 'true_up 140.00' });
  });
});

describe('what arrives on 10 February for January', () => {
  const tiered = calls({ tiers: { mode: 'graduated', steps: [{ upTo: 100, price: 1 }, { price: 0.5 }] } });
  const more = count('01-20', 50);
  const first = count('01-10', 80);
  test.each([
    ['usage, in its own tiers: 20 x 1 + 30 x 0.5', {}, tiered, first, more, 'usage_correction(01-01) 35.00'],
    [
      'usage, against its own allowance: 30 x 0.5',
      holding({ c: { type: 'commitment', sku: 'calls', quantity: 100, rate: 0.5, months: 1 } }),
      {},
      first,
      more,
      'usage_correction(01-01) 15.00',
    ],
    [
      'usage, net of the true-up: 130 - 100',
      holding({ m: { type: 'minimum', amount: 100, months: 1 } }),
      {},
      first,
      more,
      'usage_correction(01-01) 30.00',
    ],
    [
      'usage, with its tax: 50 x 0.09',
      { taxRate: 0.09 },
      {},
      first,
      more,
      'usage_correction(01-01) 50.00, tax(01-01) 4.50',
    ],
    [
      'a revision: 2 h refunded',
      {},
      {},
      held('01-10', '01-11'),
      held('01-10', '01-10 02:00', 0, { revision: 1 }),
      'usage_correction(01-01) -2.00',
    ],
    [
      'a delete: 2 days x 24 h refunded',
      {},
      {},
      state('01-20', 'running', { items: { vm: 1 } }),
      state('01-30', 'deleted'),
      'usage_correction(01-01) -48.00',
    ],
    ['usage from before the first invoice', {}, {}, first, count('2025-12-20', 5), 'usage_correction(2025-12-01) 5.00'],
    ['a repeat', {}, {}, first, first, undefined],
  ])('%s', async (_, account, skus, punctual, late, march) => {
    const { invoices } = await billed(config(account, skus), [punctual, arriving('02-10', late)], '05-02');
    expect(invoices).toEqual({ '02-01': expect.any(String), '03-01': march });
  });

  test.each([
    ['a pack', pack, undefined],
    ['a credit', { type: 'credit', amount: 100 }, 'usage_fee 60.00, credit -60.00'],
  ])(
    'late usage that drains %s carries on: February had 70 left, now 20, for 60',
    async (_, subscription, february) => {
      const events = [count('01-10', 30), count('02-10', 60), arriving('03-10', count('01-20', 50))];
      const { invoices } = await billed(config(holding({ subscription })), events, '04-02');
      expect([invoices['03-01'], invoices['04-01']]).toEqual([february, 'usage_correction(02-01) 40.00']);
    },
  );
});

describe('an edit on 10 February, after 80 calls in January', () => {
  const seats = { type: 'license', price: 31, months: 1 };
  test.each([
    ['a price in place: 80 x 0.5', config(), config({}, calls({ price: 1.5 })), 'usage_correction(01-01) 40.00'],
    ['a first price: 80 x 2', config({}, calls({})), config({}, calls({ price: 2 })), 'usage_correction(01-01) 160.00'],
    [
      'the right measure: 80 x 1',
      config({}, calls({ measure: 'time', price: 1 })),
      config(),
      'usage_correction(01-01) 80.00',
    ],
    [
      'a backdated pack: -80, and its fee',
      config(),
      config(holding({ pack: { ...pack, start: '2026-01-05', fee: 9 } })),
      'usage_correction(01-01) -80.00, correction(01-01) 9.00',
    ],
    ['a removed license', config(holding({ seats })), config(), 'correction(2025-12-01) -31.00'],
    ['a new tax rate taxes no closed period', config({ taxRate: 0.09 }), config({ taxRate: 0.2 }), undefined],
  ])('%s', async (_, before, after, march) => {
    const session = await Session.open(before);
    await session.at('01-10', count('01-10', 80));
    await session.edit('02-10', after);
    await session.at('04-02');
    expect([session.invoices['03-01'], session.invoices['04-01']]).toEqual([march, undefined]);
  });

  test('a new tax rate applies to the open period: 10 x 0.2', async () => {
    const session = await Session.open(config({ taxRate: 0.09 }));
    await session.at('01-10', count('01-10', 10));
    await session.edit('01-20', config({ taxRate: 0.2 }));
    await session.at('02-02');
    expect(session.invoices).toEqual({ '02-01': 'usage_fee 10.00, tax 2.00' });
  });
});

describe('an edit with the horizon 10 days behind', () => {
  const near = { acceptLateDays: 10 };

  test('reprices from the horizon, with a warning: 24 of 48 h x 1 more', async () => {
    const session = await Session.open(config({}, {}, near));
    await session.at('01-30', held('01-30', '02-01'));
    await session.edit('02-10', config({}, { vm: { price: 2 } }, near));
    await session.at('03-02');
    expect(session.invoices).toEqual({ '02-01': 'usage_fee 48.00', '03-01': 'usage_correction(01-01) 24.00' });
    expect(session.warnings).toEqual(['edit_behind_horizon']);
  });

  test('that extends a term corrects nothing, though the horizon splits an hour and a fee', async () => {
    const terms = (months: number) => {
      const commitment = { type: 'commitment', sku: 'calls', quantity: 1, rate: '0.024', months };
      const account = holding({ pool: { type: 'pool', sku: 'vm', count: 1, months }, commitment });
      return config(account, { vm: { price: 1, roundUp: 'hour' } }, near);
    };
    const session = await Session.open(terms(6));
    await session.at('01-01', held('01-01', '02-01', 2));
    await session.edit('02-02 09:30', terms(12));
    await session.at('03-02');
    expect(session.invoices).toEqual({
      '02-01': 'usage_fee 744.00, commitment_fee 0.02',
      '03-01': 'commitment_fee 0.02',
    });
    expect(session.warnings).toEqual([]);
  });

  test.each([
    ['that renews a pack under its id fills it again', { start: '2026-03-01' }, undefined],
    ['that enlarges a pack keeps what was drawn: 90 - (150 - 80)', { quantity: 150 }, 'usage_fee 20.00'],
  ])('%s', async (_, change, april) => {
    const session = await Session.open(config(holding({ pack }), {}, near));
    await session.at('01-10', count('01-10', 80));
    await session.edit('02-25', config(holding({ pack: { ...pack, ...change } }), {}, near));
    await session.at('03-10', count('03-10', 90));
    await session.at('04-02');
    expect(session.invoices).toEqual({ '04-01': april });
  });
});
