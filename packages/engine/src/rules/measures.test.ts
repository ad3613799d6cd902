import { describe, expect, test } from 'vitest';
import { Session, arriving, billed, config, count, held, holding, january, payment, state } from './support.ts';

const span = (from, to, quantity = 1) => held(`2026-01-10T${from}Z`, `2026-01-10T${to}Z`, quantity);
const vm = { items: { vm: 1 } };

describe('duration', () => {
  const seconds = (more = {}) => config({}, { vm: { measure: 'duration', per: 'second', price: 1000, ...more } });
  const call = span('09:00:00.1', '09:00:00.22');

  test.each([
    ['is exact', {}, [call], ['120.00']],
    ['to the microsecond', {}, [span('09:00:00.0000019', '09:00:00.0000111', 1000)], ['10.00']],
    ['adds up where it overlaps, and is counted once by id', {}, [call, call, { ...call, id: 'other' }], ['240.00']],
    ['goes up to a step', { each: { step: 0.1 } }, [call], ['200.00']],
    [
      'and is then kept within bounds',
      { each: { step: 7, min: 1, max: 10 } },
      [span('09:00:00', '09:00:08', 2)],
      ['20000.00'],
    ],
    ['belongs to the period of its start', {}, [held('01-31 23:59:59', '02-01 00:00:09')], ['10000.00']],
    [
      'reports a repeat of another length',
      {},
      [call, arriving('01-11', { ...span('09:00:00', '09:00:05'), id: call.id })],
      ['120.00', 'conflicting_duplicate'],
    ],
  ])('%s', async (_, more, events, expected) => {
    expect(await january(seconds(more), events)).toEqual(expected);
  });

  test('each on a sum takes every count by itself, even within one second', async () => {
    const calls = { measure: 'sum', price: 1, each: { step: 4 } };
    expect(await january(config({}, { calls }), [count('01-10', 1), count('01-10', 5)])).toEqual(['12.00']);
  });
});

describe('minimumSeconds', () => {
  const atLeast = (minimumSeconds, more = {}) =>
    config({}, { vm: { price: 3600, stoppedPrice: 0, minimumSeconds, ...more } });

  test.each([
    ['pads at the last quantity', 60, [span('09:00:00', '09:00:10'), span('09:00:10', '09:00:20', 3)], '160.00'],
    ['a gap ends a run', 60, [span('09:00:00', '09:00:10'), span('09:00:11', '09:00:20')], '120.00'],
    [
      'so does a stop',
      60,
      [
        state('01-10', 'running', vm),
        state('01-10 00:00:10', 'stopped'),
        state('01-10 00:00:20', 'running'),
        state('01-10 00:02:00', 'deleted'),
      ],
      '160.00',
    ],
    ['a run goes on across an hour', 60, [span('09:59:30', '10:00:00'), span('10:00:00', '10:00:40')], '70.00'],
    [
      'also when that hour comes late',
      60,
      [span('09:59:30', '10:00:00'), arriving('01-20', span('10:00:00', '10:00:40'))],
      '70.00',
    ],
    ['or the one before', 60, [arriving('01-20', span('09:59:30', '10:00:00')), span('10:00:00', '10:00:40')], '70.00'],
    ['it can end on the hour', 60, [state('01-10 09:59:50', 'running', vm), state('01-10 10:00', 'deleted')], '60.00'],
    [
      'by a late delete',
      60,
      [state('01-10 09:59:50', 'running', vm), arriving('01-20', state('01-10 10:00', 'deleted'))],
      '60.00',
    ],
    ["or at the period's end", 60, [held('01-31 23:59:50', '02-01')], '60.00'],
    ['but is not padded there if it goes on', 60, [state('01-31 23:59:50', 'running', vm)], '10.00'],
    [
      'it can be a day long',
      86_400,
      [state('01-10 09:30', 'running', vm), state('01-11 02:00', 'deleted')],
      '86400.00',
    ],
    [
      'and be lengthened late',
      86_400,
      [held('01-10 09:00', '01-11'), arriving('01-20', held('01-09 20:00', '01-10 09:00'))],
      '100800.00',
    ],
  ])('%s', async (_, seconds, events, total) => {
    expect(await january(atLeast(seconds), events)).toEqual([total]);
  });

  test('the padding is a record of its own, at the last price', async () => {
    const document = atLeast(60, { changes: [{ from: '2026-01-10T09:00:10Z', price: 7200 }] });
    const { records } = await billed(document, [span('09:00:00', '09:00:20')]);
    expect(records).toEqual([
      '01-10 09:00 10s 1 x 3600 = 10',
      '01-10 09:00:10 10s 1 x 7200 = 20',
      '01-10 09:00:20 40s 1 x 7200 = 80',
    ]);
  });
});

describe('percentile', () => {
  const net = (percentile, sampleSeconds) =>
    config({}, { calls: { measure: 'percentile', percentile, sampleSeconds, price: 1 } });
  const days = [count('01-03', 900), count('01-04', 500), count('01-05', 400), count('01-05 18:00', 200)];

  test.each([
    ['of 31 days drops 1', 95, 86_400, days, '600.00'],
    ['drops 3, which leaves an empty one', 90, 86_400, days, '0.00'],
    ['drops none', 100, 86_400, days, '900.00'],
    ['is the same when the first comes last', 95, 86_400, [arriving('01-20', days[0]), ...days.slice(1)], '600.00'],
    [
      'adds the most that was held in a slot',
      100,
      86_400,
      [
        ...days,
        ...[2, 3].map((size) => held('01-03 10:00', '01-03 11:00', size, { sku: 'calls', resource: `r${size}` })),
      ],
      '905.00',
    ],
    [
      'of 8,928 slots drops 446',
      95,
      300,
      Array.from({ length: 448 }, (_, slot) =>
        count(new Date(Date.UTC(2026, 0, 2, 0, 5 * slot)).toISOString(), slot + 1),
      ),
      '2.00',
    ],
  ])('%s', async (_, percentile, sampleSeconds, events, total) => {
    expect(await january(net(percentile, sampleSeconds), events)).toEqual([total]);
  });

  test("has no slot before the account's start, and says so", async () => {
    const document = { ...net(100, 86_400), accounts: { acme: { start: '2026-01-04' } } };
    expect(await january(document, days)).toEqual(['600.00', 'before_account_start']);
  });

  test('an edit of the percentile measures the period again', async () => {
    const session = await Session.open(net(90, 86_400));
    await session.at('01-06', ...days);
    await session.edit('01-20', net(100, 86_400));
    await session.at('02-02');
    expect(session.invoices).toEqual({ '02-01': 'usage_fee 900.00' });
  });
});

describe('a savings plan', () => {
  const plan = (hourly, rates) => ({ type: 'savings-plan', hourly, rates, months: 1 });
  const hour = (sku, quantity, at = '09') => held(`01-10 ${at}:00`, `01-10 ${Number(at) + 1}:00`, quantity, { sku });
  const skus = { big: { price: 10 } };

  test.each([
    ['pays the best saving first', { s: plan(2, { vm: 0.9, big: 5 }) }, [hour('vm', 1), hour('big', 1)], '7.00'],
    ['then the lowest rate', { s: plan(1, { vm: 0.5, big: 5 }) }, [hour('vm', 1), hour('big', 1)], '9.00'],
    ['loses what an hour leaves', { s: plan(1, { vm: 0.5 }) }, [hour('vm', 1), hour('vm', 3, '10')], '1.00'],
    [
      'comes after a reservation',
      { s: plan(1, { vm: 0.5 }), r: { type: 'reservation', sku: 'vm', count: 1, rate: 0.4 } },
      [hour('vm', 4)],
      '1.00',
    ],
    [
      'with the fewest SKUs goes first',
      { a: plan(1, { vm: 0.5, big: 10 }), b: plan(1, { vm: 0.5 }) },
      [hour('vm', 2), hour('big', 1)],
      '9.00',
    ],
    ['rounds a half cent as exact arithmetic would', { s: plan(1, { calls: 0.003 }) }, [count('01-10', 335)], '0.03'],
  ])('%s', async (_, subscriptions, events, total) => {
    const calls = { measure: 'sum', price: 0.015 };
    expect(await january(config(holding(subscriptions), { ...skus, calls }), events)).toEqual([total]);
  });
});

test('an hour that revises the one before it is deducted at its own end', async () => {
  const skus = { vm: { price: 3600, minimumSeconds: 3000 }, peak: { measure: 'max', price: 0 } };
  const events = [
    payment('01-01', 100),
    state('01-10 14:59:55', 'running', { ...vm, expires: '2026-01-10T15:01:15Z' }),
    held('01-10 14:59:59', '01-10 15:00:03', 7, { sku: 'peak' }),
  ];
  const { arrears } = await billed(config({ payment: 'balance' }, skus), events, '01-11');
  expect(arrears).toEqual(['grace 01-10 16:00 2900.00']);
});
