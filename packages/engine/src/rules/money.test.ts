import { BillingShard } from '../billing/index.ts';
import { readConfig, readEvent } from '@meterline/contracts';
import { MeteringShard } from '@meterline/metering';
import { MemoryStore } from '@meterline/state';
import { describe, expect, test } from 'vitest';
import { Outputs, Session, arriving, at, billed, config, event, held, holding, payment } from './support.ts';

const credit = (time: string, data = {}) => event('invoice.credited', time, { invoice: 1, reason: 'outage', ...data });
const refund = (time: string, amount: number) => event('payment.refunded', time, { amount });
const charge = (time: string, amount: number) => event('charge.added', time, { amount, description: 'Repair' });
const revised = (time: string, quantity: number, revision = 1) =>
  arriving(time, held('01-10', '01-10 01:00', quantity, { revision }));
const hundred = held('01-10', '01-10 01:00', 100);
const taxed = config({ taxRate: 0.1 });

describe('a credit of an invoice of 110, due on 3 March', () => {
  test.each([
    [
      'rounds its tax so that the notes add up',
      [credit('02-05', { amount: 0.05 }), credit('02-06', { amount: 0.05 }), credit('02-07')],
      ['0.05 0.00', '0.05 0.01', '109.90 9.99'],
      [],
    ],
    ['lowers what falls due', [credit('02-05', { amount: 44 })], ['44.00 4.00'], ['grace 03-03 66.00']],
    [
      'ends arrears',
      [credit('03-05', { writeOff: true })],
      ['110.00 10.00'],
      ['grace 03-03 110.00', 'cleared 03-05 0.00'],
    ],
    ['that is sent early waits for its time', [arriving('01-20', credit('02-05'))], ['110.00 10.00'], []],
  ])('%s', async (_, credits, notes, arrears) => {
    const outputs = await billed(taxed, [hundred, ...credits], '03-10');
    expect(outputs.of('credit_note.issued').map(({ total, tax }) => `${total} ${tax}`)).toEqual(notes);
    expect(outputs.arrears).toEqual(arrears);
  });

  test.each([
    [{ amount: 110.01 }, 'has only 110.00 left'],
    [{ amount: 0.001 }, 'USD has 2 decimals'],
    [{ invoice: 2 }, 'the account has 1 invoice'],
  ])('is rejected with %o', async (data, reason) => {
    const outputs = await billed(taxed, [hundred, credit('02-05', data)], '02-10');
    expect(outputs.of('event.rejected')).toMatchObject([
      { code: 'invalid_event', reason: expect.stringContaining(reason) },
    ]);
    expect(outputs.of('credit_note.issued')).toEqual([]);
  });

  test.each([
    ['is not billed again', [credit('02-05')], {}],
    [
      'leaves a small correction whole',
      [credit('02-05', { amount: 44 }), revised('02-10', 90)],
      { '03-01': 'usage_correction(01-01) -10.00, tax(01-01) -1.00' },
    ],
    [
      'cuts a large one to what it left',
      [credit('02-05', { amount: 44 }), revised('02-10', 0)],
      { '03-01': 'usage_correction(01-01) -60.00, tax(01-01) -6.00' },
    ],
    ['leaves nothing to give back once it is void', [credit('02-05'), revised('02-10', 0)], {}],
    [
      'does not stop later usage from being billed',
      [credit('02-05'), revised('02-10', 120)],
      { '03-01': 'usage_correction(01-01) 20.00, tax(01-01) 2.00' },
    ],
  ])('%s', async (_, events, later) => {
    const outputs = await billed(taxed, [hundred, ...events], '04-02');
    expect(outputs.invoices).toEqual({ '02-01': 'usage_fee 100.00, tax 10.00', ...later });
  });

  test('counts against the period that a voided invoice corrected', async () => {
    const events = [hundred, revised('02-10', 150), credit('03-02', { invoice: 2 }), revised('03-10', 0, 2)];
    expect((await billed(config(), events, '04-02')).invoices['04-01']).toBe('usage_correction(01-01) -100.00');
  });
});

test('a rebuild takes credit notes as facts, and rejects again what was rejected', async () => {
  const events = [hundred, credit('02-04', { amount: 500 }), credit('02-05', { amount: 30 }), credit('03-05')];
  async function run(facts: Outputs['events']) {
    const [metering, billing] = [
      await MeteringShard.open(new MemoryStore()),
      await BillingShard.open(new MemoryStore()),
    ];
    const { accounts, ...catalog } = readConfig(config());
    Array.from(metering.configure({ version: 1, catalog, accounts: Object.entries(accounts) }));
    await billing.remember(facts.filter(({ type }) => type === 'invoice.issued' || type === 'credit_note.issued'));
    const receiptOf = (line: number) => ({ origin: { file: 'log', line }, original: '', time: 0 });
    await metering.accept({
      events: events.map((one) => readEvent(one)),
      appendTimes: [],
      reject: () => undefined,
      receiptOf,
    });
    for await (const _step of metering.tick(at('03-10')));
    for (const message of metering.takeOutputs().feed) for await (const _step of billing.handle(message));
    return new Outputs(billing.takeEvents());
  }
  const first = await run([]);
  expect(first.of('credit_note.issued').map(({ reference, total }) => `${reference} ${total}`)).toEqual([
    'CN-acme-000001 30.00',
    'CN-acme-000002 70.00',
  ]);
  expect(first.of('event.rejected')).toHaveLength(1);
  expect((await run(first.events)).events).toEqual(first.events.filter(({ type }) => !type.endsWith('.issued')));
});

test.each([
  ['before its first tick', undefined],
  ['that is live', '03-09'],
])('on the wall clock, a credit that comes with its history to a shard %s waits for its invoice', async (_, ticked) => {
  const [metering, billing] = [await MeteringShard.open(new MemoryStore()), await BillingShard.open(new MemoryStore())];
  const { accounts, ...catalog } = readConfig(config());
  Array.from(metering.configure({ version: 1, catalog, accounts: Object.entries(accounts) }));
  metering.state.mode = 'wall';
  if (ticked) for await (const _step of metering.tick(at(ticked)));
  const events = [hundred, credit('02-05', { amount: 30 }), credit('02-06', { invoice: 9 })].map((one) =>
    readEvent(one),
  );
  await metering.accept({ events, appendTimes: events.map(() => at('03-10')), reject: () => undefined });
  for await (const _step of metering.tick(at('03-10')));
  for (const message of metering.takeOutputs().feed) for await (const _step of billing.handle(message));
  const outputs = new Outputs(billing.takeEvents());
  expect(outputs.of('credit_note.issued')).toMatchObject([{ total: '30.00', invoice: 1 }]);
  expect(outputs.of('event.rejected')).toMatchObject([{ reason: expect.stringContaining('data.invoice is 9') }]);
});

describe('arrears', () => {
  test.each([
    ['start at a refund', {}, [payment('02-05', 100), refund('03-05', 40)], ['grace 03-05 40.00']],
    [
      'but not before the debt fell due',
      {},
      [payment('02-05', 100), arriving('03-08', refund('02-06', 40))],
      ['grace 03-03 40.00'],
    ],
    ['do not start for a debt that rounds to 0', {}, [payment('02-05', '99.996')], []],
    ['are not held by one', {}, [payment('03-05', '99.996')], ['grace 03-03 100.00', 'cleared 03-05 0.00']],
    ['start for half a cent', {}, [payment('02-05', '99.995')], ['grace 03-03 0.005']],
    ['do not start before the invoice exists', { dueDays: 0, graceDays: 99 }, [], ['grace 02-01 01:00 100.00']],
  ])('%s', async (_, account, events, steps) => {
    expect((await billed(config(account), [hundred, ...events], '03-10')).arrears).toEqual(steps);
  });

  test.each([
    ['more grace', '03-10', { graceDays: 30 }, ['frozen 04-02', 'released 04-17']],
    ['less grace than has passed', '03-10', { graceDays: 2 }, ['frozen 03-10', 'released 03-25']],
    ['more grace, too late', '03-20', { graceDays: 30 }, ['frozen 03-18', 'released 04-02']],
    ['more retention', '03-20', { retentionDays: 30 }, ['frozen 03-18', 'released 04-17']],
  ])('follow an edit: %s', async (_, time, account, steps) => {
    const session = await Session.open(config());
    await session.at('01-10', hundred);
    await session.edit(time, config(account));
    await session.at('05-01');
    expect(session.arrears).toEqual(['grace 03-03', ...steps].map((step) => `${step} 100.00`));
  });
});

test('two invoices that fall due in one second start arrears with both', async () => {
  const events = [hundred, held('02-01', '02-01 00:06', 100)];
  expect((await billed(config({ end: '2026-02-01T00:12:00Z' }), events, '03-04')).arrears).toEqual([
    'grace 03-03 110.00',
  ]);
});

test("a balance pays its plan's fee at the period's end, however late the close", async () => {
  const document = config(
    { payment: 'balance', plan: 'p' },
    {},
    { plans: { p: { fee: 10 } }, closeDelaySeconds: 172_800 },
  );
  const outputs = await billed(
    document,
    [payment('01-03', 5), held('01-10', '01-10 01:00'), held('02-01 12:00', '02-01 13:00')],
    '02-04',
  );
  expect(outputs.arrears).toEqual(['grace 02-01 6.00']);
});

describe('an added charge', () => {
  test('for a closed period goes on the next invoice, under its own name', async () => {
    const outputs = await billed(
      taxed,
      [hundred, arriving('02-10', charge('01-20', 50)), arriving('02-10', charge('03-05', -20))],
      '05-02',
    );
    expect(outputs.invoices).toEqual({
      '02-01': 'usage_fee 100.00, tax 10.00',
      '03-01': 'adjustment 50.00, tax 5.00',
      '04-01': 'adjustment -20.00, tax -2.00',
    });
  });

  test('is deducted from a balance at its time', async () => {
    const outputs = await billed(
      config({ payment: 'balance' }),
      [payment('01-05', 10), charge('01-20 09:30', 25)],
      '01-21',
    );
    expect(outputs.arrears).toEqual(['grace 01-20 09:30 15.00']);
  });
});

describe('a balance of 130, after an invoice of 100', () => {
  const fee = { type: 'one-time', price: 100, start: '2026-01-05' };
  async function balances(session: Session) {
    const found = [];
    for (const time of ['02-11', '03-02']) {
      await session.at(time);
      const { debt, ledgerDebt } = await session.read((view) => view.statement());
      expect(ledgerDebt).toBe(debt);
      found.push(await session.read(async (view) => `${view.summary().balance} ${await view.available()}`));
    }
    return found;
  }

  test.each([
    ['gets a lowered period back at once', [revised('02-10', 40)], ['90.00 90.00', '90.00 90.00']],
    ['pays a raised one with the next invoice', [revised('02-10', 120)], ['30.00 10.00', '10.00 10.00']],
    [
      'gets a voided period back only once',
      [revised('02-10', 40), credit('02-10')],
      ['130.00 130.00', '130.00 130.00'],
    ],
  ])('%s', async (_, events, expected) => {
    const session = await Session.open(config({ payment: 'balance' }));
    await session.at('01-10', payment('01-10', 130), hundred);
    for (const one of events) await session.at('02-10', one);
    expect(await balances(session)).toEqual(expected);
  });

  test('gets back at once a fee that an edit removes', async () => {
    const session = await Session.open(config(holding({ fee }, { payment: 'balance' })));
    await session.at('01-02', payment('01-02', 130));
    await session.edit('02-10', config({ payment: 'balance' }));
    expect(await balances(session)).toEqual(['130.00 130.00', '130.00 130.00']);
  });
});
