import { describe, expect, test } from 'vitest';
import { Session, billed, config, count, event, holding, payment } from './support.ts';

const plans = {
  free: { includes: { calls: 310 } },
  pro: { fee: 31, includes: { calls: 620 }, prices: { calls: { price: 0.5 } } },
  euro: { currency: 'EUR', prices: { calls: { price: 1 } } },
};
const on = (account: object, skus = {}, more = {}) => config(account, skus, { plans, ...more });
const moving = (plan: string | null) => ({ changes: [{ from: '2026-01-11', plan }] });

describe('a plan, with 150 calls on the 5th and 500 on the 20th', () => {
  const events = [count('01-05', 150), count('01-20', 500)];
  test.each([
    ['runs from the start of the first period: 30 x 0.5', on({ plan: 'pro' }), 'usage_fee 15.00, plan_fee 31.00'],
    ['or from start: 150, and 80 x 0.5', on({ plan: 'pro', start: '2026-01-11' }), 'usage_fee 190.00, plan_fee 21.00'],
    [
      'and the next give one allowance: (650 - 520) x 0.5',
      on({ plan: 'free', ...moving('pro') }),
      'usage_fee 65.00, plan_fee 21.00',
    ],
    ['can be left: 650 - 200', on({ plan: 'pro', ...moving(null) }), 'usage_fee 450.00, plan_fee 10.00'],
    [
      'includes a level whole in its own stretch',
      on({ plan: 'free', ...moving('pro') }, { calls: { measure: 'max', price: 1 } }),
      'plan_fee 21.00',
    ],
    ['comes from accountDefaults', on({}, {}, { accountDefaults: { plan: 'free' } }), 'usage_fee 340.00'],
    [
      'also where usage opens the account',
      on({}, {}, { accountDefaults: { plan: 'free' }, accounts: {} }),
      'usage_fee 340.00',
    ],
    [
      'unless the account declines it',
      on({ plan: null }, {}, { accountDefaults: { plan: 'free' } }),
      'usage_fee 650.00',
    ],
  ])('%s', async (_, document, lines) => {
    expect((await billed(document, events)).invoices).toEqual({ '02-01': lines });
  });

  test('is not charged for a period that only carries a purchase', async () => {
    const document = on(holding({ setup: { type: 'one-time', price: 9 } }, { plan: 'pro' }));
    expect((await billed(document, [])).invoices).toEqual({ '01-01': 'one_time_fee 9.00', '02-01': 'plan_fee 31.00' });
  });

  test('is charged for the whole first period, however near the horizon is', async () => {
    const session = await Session.open(on({}, {}, { acceptLateDays: 1, accounts: {} }));
    await session.edit('01-20', on({ plan: 'pro' }, {}, { acceptLateDays: 1 }));
    await session.at('01-20', count('01-20', 1));
    await session.at('02-02');
    expect(session.invoices).toEqual({ '02-01': 'plan_fee 31.00' });
  });
});

describe('after 100 calls in January and 100 on 5 February, an edit on 15 February', () => {
  async function edited(...edits: [document: object, from?: string][]) {
    const session = await Session.open(on({}));
    await session.at('01-10', count('01-10', 100), count('02-05', 100));
    for (const [document, from] of edits) await session.edit('02-15', document, from);
    await session.at('02-20', count('02-20', 100));
    await session.at('03-02');
    return session.invoices['03-01'];
  }
  const doubled = { calls: { measure: 'sum', price: 2 } };

  test('of changes leaves the time before it alone', async () => {
    expect(await edited([on({ changes: [{ from: '2026-02-15', plan: 'pro' }] })])).toBe(
      'usage_fee 100.00, plan_fee 15.50',
    );
  });

  test('of accountDefaults reaches back', async () => {
    const lines = 'plan_fee 31.00, usage_correction(01-01) -100.00, correction(01-01) 31.00';
    expect(await edited([on({}, {}, { accountDefaults: { plan: 'pro' }, accounts: undefined })])).toBe(lines);
  });

  test('that is dated takes effect from then on', async () => {
    expect(await edited([on({}, doubled), '02-15'])).toBe('usage_fee 300.00');
    expect(await edited([on({ plan: 'pro' }), '02-15'])).toBe('usage_fee 100.00, plan_fee 15.50');
  });

  test('keeps its date through later edits of other things', async () => {
    const later = on({ dueDays: 5 }, doubled, { plans: { ...plans, team: {} } });
    expect(await edited([on({}, doubled), '02-15'], [later])).toBe('usage_fee 300.00');
    expect(await edited([on({ plan: 'pro' }), '02-15'], [on({ plan: 'pro', dueDays: 5 })])).toBe(
      'usage_fee 100.00, plan_fee 15.50',
    );
  });

  test('that is dated rewords a subscription from then on, and adds one from its own start', async () => {
    const off = (percent: number) => on(holding({ d: { type: 'discount', percent, start: '2026-02-01' } }));
    expect(await edited([off(10), '02-15'], [off(50), '02-15'])).toBe(
      'usage_fee 200.00, discount -10.00, discount -50.00',
    );
  });
});

test('a dated edit warns of the horizon only for what has a date of its own', async () => {
  const session = await Session.open(on({}, {}, { acceptLateDays: 5 }));
  await session.at('01-10', count('01-10', 1));
  await session.edit('02-15', on({ plan: 'pro' }, {}, { acceptLateDays: 5 }), '02-15');
  expect(session.warnings).toEqual([]);
  const backdated = holding({ c: { type: 'credit', amount: 5 } }, { plan: 'pro' });
  await session.edit('02-16', on(backdated, {}, { acceptLateDays: 5 }), '02-16');
  expect(session.warnings).toEqual(['edit_behind_horizon']);
});

test('an account that keeps the prices of a day gets the first prices of a plan made since', async () => {
  const near = { acceptLateDays: 5 };
  const session = await Session.open(config({ pricesAsOf: '2026-01-01' }, {}, near));
  await session.edit(
    '01-20',
    on({ pricesAsOf: '2026-01-01', plan: 'cheap' }, {}, { ...near, plans: { cheap: { prices: plans.pro.prices } } }),
  );
  await session.at('01-21', count('01-21', 100));
  await session.at('02-02');
  expect(session.invoices).toEqual({ '02-01': 'usage_fee 50.00' });
});

test('a payment is not converted when the currency changes, and a warning says so', async () => {
  const session = await Session.open(on({}));
  await session.at('01-10', payment('01-10', 100));
  await session.edit('01-11', on({ plan: 'euro' }));
  expect(session.warnings).toEqual(['currency_changed']);
});

describe('an account that ends on 15 February', () => {
  const ending = (subscriptions: Record<string, object>, more = {}) =>
    on(holding(subscriptions, { end: '2026-02-15', ...more }));
  test.each([
    [
      'pays half of its minimum and of its plan',
      ending({ m: { type: 'minimum', amount: 100 } }, { plan: 'pro' }),
      'true_up 50.00, plan_fee 15.50',
    ],
    [
      'gets 320 of 365 days of a license back, within its term',
      ending({ l: { type: 'license', price: 365, cycle: 'annual', months: 12 } }),
      'correction -320.00',
    ],
    [
      'pays no cycle that starts that day',
      ending({ l: { type: 'license', price: 9, start: '2026-01-15' } }),
      undefined,
    ],
    [
      'gets nothing back of what it paid upfront',
      ending({ p: { type: 'pack', sku: 'calls', quantity: 1, fee: 9, months: 1, renew: true } }),
      undefined,
    ],
  ])('%s', async (_, document, lines) => {
    const outputs = await billed(document, [], '06-02');
    expect(outputs.invoices['02-15']).toBe(lines);
    expect(outputs.of('invoice.issued').at(-1)).toMatchObject({
      periodEnd: '2026-02-15T00:00:00Z',
      issuedAt: '2026-02-15T01:00:00Z',
      dueAt: '2026-03-17T00:00:00Z',
    });
  });

  test('gets a later invoice only for a correction or a charge', async () => {
    const session = await Session.open(ending({}));
    await session.at('02-10', count('02-10', 1));
    await session.at('02-20', count('02-11', 5));
    await session.at('05-10', event('charge.added', '05-10', { amount: 7, description: 'Export' }));
    await session.at('09-02');
    expect(session.invoices).toEqual({
      '02-15': 'usage_fee 1.00',
      '04-01': 'usage_correction(02-01) 5.00',
      '06-01': 'adjustment 7.00',
    });
    expect(session.of('invoice.issued').map(({ number }) => number)).toEqual([1, 2, 3]);
  });

  test('stays closed once that is behind the horizon, and says so', async () => {
    const session = await Session.open(ending({}, { start: '2026-02-01', plan: 'pro' }));
    await session.edit('07-01', on({ start: '2026-02-01', plan: 'pro' }));
    await session.at('09-02');
    expect([session.invoices, session.warnings]).toEqual([{ '02-15': 'plan_fee 15.50' }, ['edit_behind_horizon']]);
  });
});
