import { describe, expect, test } from 'vitest';
import { Session, arriving, billed, config, count, held, january, reversal } from './support.ts';

/** A call costs 1, and from half past noon on the 15th 10. */
const calls = { measure: 'sum', price: 1, changes: [{ from: '2026-01-15T12:30:00Z', price: 10 }] };
const early = count('01-10', 5);
const late = count('01-20', 5);

test.each([
  ['takes the latest units first', [early, late, reversal('01-25', 6)], ['4.00']],
  ['takes only those up to its time while there are any', [early, late, reversal('01-16', 2)], ['53.00']],
  ['then the earliest after', [early, late, count('01-21', 1), reversal('01-11', 7)], ['40.00']],
  ['counts its own second as before', [early, late, reversal('01-20', 1)], ['45.00']],
  ['tells the seconds of its hour apart', [early, count('01-20 00:30', 5), reversal('01-20 00:29:59', 1)], ['54.00']],
  [
    'and the prices within an hour',
    [count('01-15 12:10', 5), count('01-15 12:40', 5), reversal('01-15 12:50', 6)],
    ['4.00'],
  ],
  ['two take different units', [early, late, reversal('01-21', 4), reversal('01-22', 4)], ['2.00']],
  ['moves on when earlier usage comes late', [arriving('01-30', early), late, reversal('01-16', 2)], ['53.00']],
  ['never goes below 0, and says so', [early, reversal('01-11', 7)], ['0.00', 'reversal_exceeds_usage']],
  ['does not reach another period', [count('2025-12-31', 5), reversal('01-01', 5)], ['0.00', 'reversal_exceeds_usage']],
])('a reversal %s', async (_, events, expected) => {
  expect(await january(config({}, { calls }), events)).toEqual(expected);
  expect(await january(config({}, { calls }), [...events, ...events].reverse())).toEqual(expected);
});

describe('with dimensions, it', () => {
  const rated = { ...calls, dimensions: ['model', 'team'], rates: [{ where: { model: 'large' }, price: 100 }] };
  const of = (model, team = undefined) => ({ dimensions: { model, team } });

  test.each([
    [
      'leaves the usage of other dimensions',
      [count('01-10', 5, of('a')), count('01-11', 5, of('b')), reversal('01-12', 7, of('a'))],
      ['5.00', 'reversal_exceeds_usage'],
    ],
    ['takes usage with just its own first', [early, count('01-11', 5, of('large')), reversal('01-12', 4)], ['501.00']],
    ['and then usage with more', [early, count('01-11', 5, of('large')), reversal('01-12', 6)], ['400.00']],
    [
      'takes the latest of that',
      [count('01-10', 5, of('a', 'z')), count('01-20', 5, of('a', 'y')), reversal('01-21', 6, of('a'))],
      ['4.00'],
    ],
    [
      'finds usage that an earlier reversal had no need of',
      [
        count('01-10', 5, of('a')),
        count('01-10', 5, of('large')),
        reversal('01-11', 1, of('a')),
        reversal('01-12', 2, of('large')),
      ],
      ['304.00'],
    ],
  ])('%s', async (_, events, expected) => {
    expect(await january(config({}, { calls: rated }), events)).toEqual(expected);
  });
});

test('a reversal of a duration goes up to a step of seconds, and leaves no fraction of one', async () => {
  const phone = { measure: 'duration', per: 'minute', each: { step: 7 }, package: { size: 10, price: 5 } };
  const events = [held('01-10', '01-10 00:00:06', 1, { sku: 'phone' }), reversal('01-11', 0.1, { sku: 'phone' })];
  expect(await january(config({}, { phone }), events)).toEqual(['0.00']);
});

test('two in one second are each rounded up, in the unit that the SKU has in the end', async () => {
  const phone = (per) => config({}, { phone: { measure: 'duration', per, each: { step: 10 }, price: 1 } });
  const session = await Session.open(phone('minute'));
  const taken = () => reversal('01-11', 1, { sku: 'phone' });
  await session.at('01-11', held('01-10', '01-10 00:10', 1, { sku: 'phone' }), taken(), taken());
  await session.edit('01-20', phone('second'));
  await session.at('02-02');
  expect(session.invoices).toEqual({ '02-01': 'usage_fee 580.00' });
});

test('it is refused on time', async () => {
  const events = [held('01-10', '01-11'), reversal('01-11', 1, { sku: 'vm' })];
  expect(await january(config(), events)).toEqual(['24.00', 'invalid_event']);
});

test('it is a negative record in the hour of the units that it takes', async () => {
  const { records } = await billed(config(), [early, reversal('01-12', 2)]);
  expect(records).toEqual(['01-10 0s 5 x 1 = 5', '01-10 0s 5 x 1 = 5', '01-10 0s -2 x 1 = -2']);
});

test('the bill so far has it before its hour is settled', async () => {
  const session = await Session.open(config());
  await session.at('01-10', early);
  await session.at('01-12 09:10', reversal('01-12 09:10', 2));
  await session.at('01-12 09:11');
  expect((await session.read((view) => view.liveBill())).total).toBe('3.00');
});

test("of a duration it is in the meter's unit", async () => {
  const phone = { measure: 'duration', per: 'minute', price: 1 };
  const events = [held('01-10', '01-10 00:10', 1, { sku: 'phone' }), reversal('01-11', 2.5, { sku: 'phone' })];
  expect(await january(config({}, { phone }), events)).toEqual(['7.50']);
});
