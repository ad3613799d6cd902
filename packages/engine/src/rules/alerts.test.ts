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
