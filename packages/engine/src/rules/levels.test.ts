import { describe, expect, test } from 'vitest';
import { Session, arriving, at, billed, config, count, january, payment, state } from './support.ts';

/** A unit costs 31, and from noon on 11 January 62: 10.5 for the first stretch, and 41 for the second. */
const rising = (measure, more = {}) => ({
  calls: { measure, price: 31, changes: [{ from: '2026-01-11T12:00:00Z', price: 62 }], ...more },
});
const seen = (time, key, more = {}) => count(time, 1, { key, ...more });
const daily = { percentile: 100, sampleSeconds: 86_400 };

test.each([
  [
    'max: a stretch begins with the latest count before it',
    rising('max'),
    [count('01-02', 9), count('01-03', 2)],
    '176.50',
  ],
  ['max: which may be in its own hour', rising('max'), [count('01-03', 9), count('01-11 11:59:59', 2)], '176.50'],
  [
    'max: or come late',
    rising('max'),
    [count('01-02', 9), count('01-20', 1), arriving('01-25', count('01-03', 2))],
    '176.50',
  ],
  ['max: a later peak costs nothing earlier', rising('max'), [count('01-20', 2)], '82.00'],
  [
    'max: what is no longer held is not carried',
    rising('max'),
    [state('01-02', 'running', { items: { calls: 2 } }), state('01-03', 'deleted')],
    '21.00',
  ],
  [
    "unique: a stretch counts the keys since the period's start",
    rising('unique'),
    [seen('01-02', 'ann'), seen('01-20', 'ann'), seen('01-21', 'bob')],
    '92.50',
  ],
  ['unique: also with no usage of its own', rising('unique'), [seen('01-02', 'ann')], '51.50'],
  [
    'unique: a key that comes late counts once',
    rising('unique'),
    [seen('01-20', 'ann'), arriving('01-25', seen('01-02', 'ann'))],
    '51.50',
  ],
  [
    'percentile: a stretch has its own slots',
    rising('percentile', daily),
    [count('01-11 11:00', 2), count('01-11 13:00', 1)],
    '62.00',
  ],
])('%s', async (_, skus, events, fee) => {
  expect(await january(config({}, skus), events)).toEqual([fee]);
});

test('keys are counted again under the rates of each stretch', async () => {
  const rates = [{ where: { region: 'eu' }, price: 0 }];
  const calls = { measure: 'unique', dimensions: ['region'], price: 31, changes: [{ from: '2026-01-11', rates }] };
  const events = [seen('01-02', 'ann', { dimensions: { region: 'eu' } }), seen('01-02', 'bob')];
  expect(await january(config({}, { calls }), events)).toEqual(['41.00']);
});

describe('2 seats from the 2nd, free until the 11th', () => {
  const trial = { calls: { measure: 'max', price: 0, changes: [{ from: '2026-01-11', price: 31 }] } };

  test('have a record of their share in each stretch', async () => {
    const { records } = await billed(config({}, trial), [count('01-02', 2)]);
    expect(records).toEqual(['01-02 0s 0.6451612903 x 0 = 0', '01-11 0s 1.3548387097 x 31 = 42']);
  });

  test('are deducted from a balance when the trial ends', async () => {
    const { arrears } = await billed(
      config({ payment: 'balance' }, trial),
      [payment('01-01', 1), count('01-02', 2)],
      '01-12',
    );
    expect(arrears).toEqual(['grace 01-11 01:00 41.00']);
  });

  test('reach a quota of 2 at once', async () => {
    const outputs = await billed(
      config({ alerts: { quota: { sku: 'calls', used: 2 } } }, trial),
      [count('01-02', 2)],
      '01-20',
    );
    expect(outputs.of('alert.changed')).toMatchObject([{ status: 'raised', at: '2026-01-02T00:00:01Z', value: '2' }]);
  });

  test('are the same 2 seats when the trial is added afterwards', async () => {
    const session = await Session.open(config({}, { calls: { measure: 'max', price: 31 } }));
    await session.at('01-02', count('01-02', 2));
    await session.edit('01-05', config({}, trial));
    await session.at('02-02');
    expect(session.invoices).toEqual({ '02-01': 'usage_fee 42.00' });
    const [month] = await session.read((view) => view.usage({ start: at('01-01'), end: at('02-01') }, 'month'));
    expect(month.meters).toMatchObject([{ quantity: '2', amount: '42' }]);
  });
});
