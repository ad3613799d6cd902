import { describe, expect, test } from 'vitest';
import { Session, billed, config, count, event, holding, payment, short, state, type Outputs } from './support.ts';

const changes = (outputs: Outputs) =>
  outputs.of('alert.changed').map(({ alert, status, at, value }) => `${alert} ${status} ${short(at)} ${value}`);
const running = state('01-10', 'running', { items: { vm: 1 } });
const byMinute = { vm: { price: 60 } };
const deleted = state('01-10 03:00', 'deleted');

describe('with a machine at 1 a minute from 10 January', () => {
  const volume = { vm: { tiers: { mode: 'volume', steps: [{ upTo: 2, price: 60 }, { price: 1 }] } } };
  test.each([
    [
      'spend is reached to the second, and a new period clears it',
      { spend: 90 },
      byMinute,
      ['a raised 01-10 01:30 90.00', 'a cleared 02-01 0.00'],
    ],
    ['so is usage', { sku: 'vm', used: 2.5 }, byMinute, ['a raised 01-10 02:30 2.5', 'a cleared 02-01 0']],
    ["one SKU's spend leaves out the others", { sku: 'calls', spend: 1 }, byMinute, []],
    [
      'a volume price that falls clears it',
      { spend: 90 },
      volume,
      ['a raised 01-10 01:30 90.00', 'a cleared 01-10 02:00:01 2.00'],
    ],
  ])('%s', async (_, a, skus, expected) => {
    expect(changes(await billed(config({ alerts: { a } }, skus), [running, deleted]))).toEqual(expected);
  });

  test('alerts change no deduction', async () => {
    const events = [payment('01-05', 100), running, deleted];
    const outputs = await billed(config({ payment: 'balance', alerts: { low: { balance: 20 } } }, byMinute), events);
    expect(outputs.arrears).toEqual(['grace 01-10 02:00 20.00', 'frozen 01-25 02:00 80.00']);
  });
});

describe("a threshold that is crossed in a period's last second", () => {
  const budget = { alerts: { a: { spend: 60 } } };

  test('by a running machine is raised, and cleared by the new period', async () => {
    const events = [state('01-31 23:00', 'running', { items: { vm: 1 } }), state('02-01', 'deleted')];
    expect(changes(await billed(config(budget, byMinute), events))).toEqual([
      'a raised 01-31 23:59:59 60.00',
      'a cleared 02-01 0.00',
    ]);
  });

  test('is raised once, though the period is invoiced at once and more events follow', async () => {
    const document = config(budget, {}, { settleDelaySeconds: 0, closeDelaySeconds: 0 });
    const events = [count('01-31 23:59:57', 1), count('01-31 23:59:59', 99), count('02-01 00:00:02', 1)];
    const told = (await billed(document, events)).of('alert.changed');
    expect(told).toMatchObject([{ status: 'raised', value: '100.00' }, { status: 'cleared' }]);
  });

  test('is not raised again if it was crossed before', async () => {
    const events = [count('01-20', 60), count('01-31 23:59:59', 1), count('02-01 00:00:02', 1)];
    expect(changes(await billed(config(budget), events))).toEqual([
      'a raised 01-20 00:00:01 60.00',
      'a cleared 02-01 0.00',
    ]);
  });
});

describe('a balance of 50 is watched', () => {
  const watching = (one) =>
    config(holding({ one }, { payment: 'balance', graceDays: 60, alerts: { low: { balance: 20 } } }));

  test('with a credit, until that expires', async () => {
    const document = watching({ type: 'credit', amount: 100, start: '2025-12-20', months: 1 });
    const outputs = await billed(
      document,
      [payment('2025-12-20', 50), count('01-05', 100), count('01-06', 20)],
      '01-25',
    );
    expect(changes(outputs)).toEqual([]);
    const unused = await billed(document, [payment('2025-12-20', 10), count('01-05', 30)], '01-25');
    expect(changes(unused)).toEqual(['low raised 01-20 10.00']);
  });

  test('and deducted while an idle reservation runs it down', async () => {
    const document = watching({ type: 'reservation', sku: 'vm', count: 12, rate: 1, start: '2026-01-10' });
    const outputs = await billed(document, [payment('01-01', 50)], '01-12');
    expect(changes(outputs)).toEqual(['low raised 01-10 02:29:59 20.00']);
    expect(outputs.arrears).toEqual(['grace 01-10 05:00 10.00']);
  });
});

describe('a low balance', () => {
  const low = { payment: 'balance', alerts: { low: { balance: 20 } } };
  test.each([
    ['is not raised before the first activity', low, [], []],
    [
      'is raised by a first payment that is too small, and cleared by the next',
      low,
      [payment('01-05', 10), payment('01-06 00:02', 50)],
      ['low raised 01-05 10.00', 'low cleared 01-06 00:02 60.00'],
    ],
    [
      'is raised by a dated fee',
      holding({ fee: { type: 'one-time', price: 90, start: '2026-01-20' } }, low),
      [payment('01-05', 100)],
      ['low raised 01-20 10.00'],
    ],
    [
      'by a minimum at the end of the period',
      holding({ m: { type: 'minimum', amount: 90, start: '2026-01-01' } }, low),
      [payment('2025-12-20', 100)],
      ['low raised 02-01 10.00'],
    ],
    [
      'and by a refund',
      low,
      [payment('01-05', 100), event('payment.refunded', '01-07', { amount: 80 })],
      ['low raised 01-07 20.00'],
    ],
  ])('%s', async (_, account, events, expected) => {
    expect(changes(await billed(config(account), events))).toEqual(expected);
  });
});

test('an edit raises, keeps and clears an alert', async () => {
  const session = await Session.open(config());
  await session.at('01-10', count('01-10', 50));
  for (const [time, spend] of [
    ['01-11', 40],
    ['01-12', 45],
    ['01-13', 60],
    ['01-14', 50],
  ])
    await session.edit(time, config({ alerts: { a: { spend } } }));
  await session.edit('01-15', config());
  await session.at('01-16');
  expect(changes(session)).toEqual([
    'a raised 01-11 50.00',
    'a cleared 01-13 50.00',
    'a raised 01-14 50.00',
    'a cleared 01-15 50.00',
  ]);
});

test('access is denied by blocking alerts, by arrears and by the end', async () => {
  const alerts = { quota: { sku: 'calls', used: 10, block: true }, budget: { spend: 1 } };
  const session = await Session.open(config({ alerts, end: '2026-04-10' }));
  const reasons = async (time: string, sku?: string) => {
    await session.at(time);
    return (await session.pipeline.views().access('acme', sku)).reasons;
  };
  await session.at('01-10', count('01-10', 10));
  expect(await reasons('01-10 00:00:10', 'calls')).toEqual(['alert:quota']);
  expect(await session.read((view) => view.alerts())).toMatchObject([
    { alert: 'budget' },
    { alert: 'quota', status: 'raised', value: '10' },
  ]);
  expect([await reasons('01-11', 'vm'), await reasons('01-11'), await reasons('03-05', 'calls')]).toEqual([[], [], []]);
  expect([await reasons('03-18'), await reasons('04-10')]).toEqual([['frozen'], ['released', 'ended']]);
});
