// Where two rules meet.
import { readConfig, readEvent } from '@meterline/contracts';
import { describe, expect, test } from 'vitest';
import { bill } from '../bill.ts';
import { Pipeline } from '../pipeline.ts';
import { Outputs, Session, arriving, at, billed, config, count, event, holding, payment } from './support.ts';

const charge = (time: string, amount: number) => event('charge.added', time, { amount, description: 'Repair' });
const annual = { type: 'license', price: 365, cycle: 'annual' };

describe('a new tax rate', () => {
  test('leaves the final invoice of a closed account alone', async () => {
    const session = await Session.open(config({ end: '2026-01-15', taxRate: 0.1 }));
    await session.at('01-10', count('01-10', 100));
    await session.edit('01-20', config({ end: '2026-01-15', taxRate: 0.2 }));
    await session.at('04-02');
    expect(session.invoices).toEqual({ '01-15': 'usage_fee 100.00, tax 10.00' });
  });

  test('keeps its date for an account that has not started', async () => {
    const session = await Session.open(config({ taxRate: 0.1 }));
    await session.edit('01-05', config({ taxRate: 0.2 }), '02-01');
    await session.edit('01-06', config({ taxRate: 0.2, dueDays: 60 }));
    await session.at('01-10', count('01-10', 100), count('02-10', 100));
    await session.at('03-02');
    expect(session.invoices).toEqual({
      '02-01': 'usage_fee 100.00, tax 10.00',
      '03-01': 'usage_fee 100.00, tax 20.00',
    });
  });
});

describe('an annual license of 365 from 1 January', () => {
  const licensed = (l: object = {}, more = {}) => config(holding({ l: { ...annual, ...l } }, more));
  async function edited(...edits: [time: string, document: object, from?: string][]) {
    const session = await Session.open(licensed());
    for (const edit of edits) await session.edit(...edit);
    await session.at('09-02');
    const { '01-01': _purchase, ...later } = session.invoices;
    return later;
  }

  test('is refunded at the price that was paid: 184 days of 365', async () => {
    const closed = licensed({ price: 730 }, { end: '2026-07-01' });
    expect(await edited(['06-01', closed])).toEqual({ '07-01': 'correction -184.00' });
    expect(await edited(['02-01', closed, '02-01'])).toEqual({ '07-01': 'correction -184.00' });
  });

  test('pays for the seats that dated edits add: 2 for 184 days, and 1 for 174', async () => {
    const three = licensed({ quantity: 3 });
    expect(await edited(['06-30', three, '07-01'], ['07-10', licensed({ quantity: 4 }), '07-10 12:00'])).toEqual({
      '08-01': 'correction 368.00, correction 174.00',
    });
  });

  test.each([
    ['nothing, once it is written off', [{}], undefined],
    ['what a note left, before tax', [{ amount: 330 }], 'correction -65.00, tax -6.50'],
    ['what two notes left', [{ amount: 220 }, { amount: 110 }], 'correction -65.00, tax -6.50'],
    ['all 320 days after a small note', [{ amount: 11 }], 'correction -320.00, tax -32.00'],
  ])('gives back, when the account ends on 15 February, %s', async (_, notes, lines) => {
    const credits = notes.map((note) => event('invoice.credited', '02-10', { invoice: 1, reason: 'debt', ...note }));
    const outputs = await billed(licensed({}, { end: '2026-02-15', taxRate: 0.1 }), credits, '07-02');
    expect(outputs.invoices).toEqual({ '01-01': 'purchase_fee 365.00, tax 36.50', '02-15': lines });
  });

  test('that was voided is not billed again by a pause, and pays for more seats', async () => {
    const changes = [
      { date: '2026-03-01', status: 'suspended' },
      { date: '2026-04-01', status: 'active' },
      { date: '2026-07-01', quantity: 2 },
    ];
    const voided = event('invoice.credited', '01-10', { invoice: 1, reason: 'gift' });
    // The 31 days of the pause were credited too: 184 - 31.
    expect((await billed(licensed({ changes }), [voided], '09-02')).invoices).toEqual({
      '01-01': 'purchase_fee 365.00',
      '08-01': 'correction 153.00',
    });
  });
});

test.each([
  ['more of what was paid upfront is warned of', { billing: 'upfront' }, { quantity: 200 }, ['never_in_force']],
  ['so is a longer term', { billing: 'upfront' }, { months: 24 }, ['never_in_force']],
  ['and a move to upfront billing', {}, { billing: 'upfront' }, ['never_in_force']],
  ['more of what is paid monthly is not', {}, { quantity: 200 }, []],
])('a dated edit: %s', async (_, billing, edit, warnings) => {
  const c = { type: 'commitment', sku: 'calls', quantity: 100, rate: 0.5, months: 12, ...billing };
  const session = await Session.open(config(holding({ c })));
  await session.edit('02-10', config(holding({ c: { ...c, ...edit } })), '02-10');
  expect(session.warnings).toEqual(warnings);
});

describe('a balance, in hours with no usage', () => {
  const balance = { payment: 'balance' };
  test.each([
    ['a purchase dated today', config(holding({ o: { type: 'one-time', price: 25, start: '2026-01-20' } }, balance))],
    ['a price that is raised in place', config(balance, { calls: { measure: 'sum', price: 6 } })],
  ])('pays for %s at the end of the hour', async (_, document) => {
    const session = await Session.open(config(balance));
    await session.at('01-05', payment('01-05', 10), count('01-05', 5));
    await session.edit('01-20 09:30', document);
    await session.at('01-21');
    expect(session.arrears).toEqual(['grace 01-20 10:00 20.00']);
  });

  test('pays a charge that is its first activity, and arrives a minute late', async () => {
    const outputs = await billed(config(balance), [arriving('01-20 09:31:01', charge('01-20 09:30', 25))], '01-21');
    expect(outputs.arrears).toEqual(['grace 01-20 09:31 25.00']);
  });
});

describe('after an edit on 5 January that is dated 1 February, 100 calls on 20 January and in February', () => {
  const priced = (price: number, more = {}) =>
    config({}, {}, { plans: { pro: { prices: { calls: { price } } } }, accounts: {}, ...more });
  const acme = (account: object) => ({ accounts: { acme: account } });
  const defaults = (accountDefaults: object) => ({ accountDefaults });
  const [pro, moving] = [{ plan: 'pro' }, { changes: [{ from: '2026-01-10', plan: 'pro' }] }];
  const rise = { '02-01': 'usage_fee 50.00', '03-01': 'usage_fee 80.00' };
  const taxed = { '02-01': 'usage_fee 100.00, tax 10.00', '03-01': 'usage_fee 100.00, tax 20.00' };
  const [low, high] = [defaults({ taxRate: 0.1 }), defaults({ taxRate: 0.2 })];
  test.each([
    ['of an account that signs up', priced(0.5), priced(0.8), priced(0.8, acme(pro)), rise],
    ['that the edit itself adds', priced(0.5), priced(0.8, acme(pro)), undefined, rise],
    ['that usage opens', priced(0.5, defaults(pro)), priced(0.8, defaults(pro)), undefined, rise],
    ['that moves to the plan', priced(0.5, acme({})), priced(0.8, acme({})), priced(0.8, acme(moving)), rise],
    ['that signs up, with a default tax', priced(1, low), priced(1, high), priced(1, { ...high, ...acme({}) }), taxed],
    ['that usage opens, with a default tax', priced(1, low), priced(1, high), undefined, taxed],
  ])('%s', async (_, first, dated, later, invoices) => {
    const session = await Session.open(first);
    await session.edit('01-05', dated, '02-01');
    if (later) await session.edit('01-10', later);
    await session.at('01-20', count('01-20', 100), count('02-10', 100));
    await session.at('03-02');
    expect(session.invoices).toEqual(invoices);
  });
});

test('usage that a dated edit gave its first rate keeps it through a later edit of the account', async () => {
  const rated = (models: string[], account = {}) =>
    config(account, {
      calls: { measure: 'sum', dimensions: ['model'], rates: models.map((model) => ({ where: { model }, price: 2 })) },
    });
  const session = await Session.open(rated(['old']));
  await session.at('01-10', count('01-10', 10, { dimensions: { model: 'new' } }));
  await session.edit('01-15', rated(['old', 'new']), '01-15');
  await session.edit('01-16', rated(['old', 'new'], { dueDays: 5 }));
  await session.at('02-02');
  expect(session.invoices).toEqual({ '02-01': 'usage_fee 20.00' });
});

test("by default the clock runs to the invoice that carries a charge after the account's end", async () => {
  const events = [count('01-10', 1), charge('01-20', 7)];
  const outputs = new Outputs(await bill({ config: config({ end: '2026-01-15' }), events }));
  expect(outputs.invoices).toEqual({ '01-15': 'usage_fee 1.00', '03-01': 'adjustment 7.00' });
});

test("a dated edit of a license's cycle is warned of, and one of its seats is not", async () => {
  const licensed = (l: object) => config(holding({ l: { type: 'license', price: 10, ...l } }));
  const session = await Session.open(licensed({}));
  await session.edit('02-10', licensed({ quantity: 2 }), '02-10');
  expect(session.warnings).toEqual([]);
  await session.edit('02-20', licensed({ quantity: 2, cycle: 'annual' }), '03-01');
  expect(session.warnings).toEqual(['never_in_force']);
});

test('the final invoice of an account that ends within an hour is not due before it is issued', async () => {
  const outputs = await billed(config({ end: '2026-01-10T13:00:32Z', dueDays: 0 }), [count('01-05', 1)], '01-11');
  const issued = '2026-01-10T14:05:00Z';
  expect(outputs.of('invoice.issued')).toMatchObject([{ issuedAt: issued, dueAt: issued }]);
  expect(outputs.arrears).toEqual(['grace 01-10 14:05 1.00']);
});

test.each([
  ['01-20', []],
  ['02-10', ['never_in_force']],
])('a dated edit that drops renew on %s is warned of only if it cuts a term that is paid', async (time, warnings) => {
  const pack = { type: 'pack', sku: 'calls', quantity: 100, fee: 9, months: 1 };
  const session = await Session.open(config(holding({ p: { ...pack, renew: true } })));
  await session.edit(time, config(holding({ p: pack })), time);
  expect(session.warnings).toEqual(warnings);
});

test.each(['invoice', 'balance'])('history that is sent whole before the clock moves, paid by %s', async (paying) => {
  const credit = (time: string, amount: number) => event('invoice.credited', time, { invoice: 1, reason: 'r', amount });
  const refund = event('payment.refunded', '03-05', { amount: 20 });
  const events = [
    credit('02-06', 80),
    credit('02-05', 30),
    refund,
    charge('02-10', 5),
    payment('01-05', 50),
    count('01-10', 100),
  ];
  const document = config({ payment: paying });
  const session = new Outputs();
  const pipeline = await Pipeline.open({ onEvent: (one) => void session.events.push(one) });
  await pipeline.configure(readConfig(document));
  await pipeline.accept(
    events.map((one) => readEvent(one)),
    () => undefined,
  );
  await pipeline.tick(at('04-02'));
  const told = (outputs: Outputs) => [
    outputs.invoices,
    outputs.arrears,
    outputs.of('credit_note.issued'),
    outputs.of('event.rejected').map(({ reason }) => reason),
  ];
  expect(told(session)).toEqual(told(await billed(document, events, '04-02')));
  expect(session.of('credit_note.issued')).toMatchObject([{ total: '30.00' }]);
});

test.each([
  [70, ['credited_twice'], []],
  [71, [], ['invalid_event']],
])(
  'crediting %i of an invoice of 100, after a correction gave back 30, gives %j and %j',
  async (amount, warned, rejected) => {
    const events = [
      count('01-10', 100),
      arriving('02-10', event('usage.reversal', '01-11', { sku: 'calls', quantity: 30 })),
      event('invoice.credited', '03-05', { invoice: 1, reason: 'outage', amount }),
    ];
    const outputs = await billed(config(), events, '03-06');
    expect([outputs.warnings, outputs.of('event.rejected').map(({ code }) => code)]).toEqual([warned, rejected]);
  },
);
