import { describe, expect, test } from 'vitest';
import { billed, config, holding } from './support.ts';

const seats = { type: 'license', price: 36, quantity: 10, start: '2026-01-15' };
const on = (date: string, change: object) => ({ date: `2026-${date}`, ...change });
const invoices = async (subscriptions: Record<string, object>, until: string, billingDay = 15) =>
  (await billed(config(holding(subscriptions, { billingDay })), [], until)).invoices;

describe('10 seats at 36, changed in the 28 days from 15 February', () => {
  test.each([
    [
      '5 more on the first day need no correction',
      [on('02-15', { quantity: 15 })],
      'cycle_fee 540.00',
      'cycle_fee 540.00',
    ],
    [
      '5 more on the second: 5 x 36 x 27 / 28',
      [on('02-16', { quantity: 15 })],
      'cycle_fee 360.00',
      'correction 173.57, cycle_fee 540.00',
    ],
    [
      '5 more on the 20th: 5 x 36 x 23 / 28',
      [on('02-20', { quantity: 15 })],
      'cycle_fee 360.00',
      'correction 147.86, cycle_fee 540.00',
    ],
    [
      '5 more on the last day: 5 x 36 x 1 / 28',
      [on('03-14', { quantity: 15 })],
      'cycle_fee 360.00',
      'correction 6.43, cycle_fee 540.00',
    ],
    [
      '4 fewer: -4 x 36 x 14 / 28',
      [on('03-01', { quantity: 6 })],
      'cycle_fee 360.00',
      'correction -72.00, cycle_fee 216.00',
    ],
    ['suspended: -10 x 36 x 14 / 28', [on('03-01', { status: 'suspended' })], 'cycle_fee 360.00', 'correction -180.00'],
    ['cancelled: -10 x 36 x 7 / 28', [on('03-08', { status: 'cancelled' })], 'cycle_fee 360.00', 'correction -90.00'],
    ['cancelled on the first day', [on('02-15', { status: 'cancelled' })], undefined, undefined],
    [
      'seats changed while suspended count on return: 20 x 36 x 7 / 28',
      [on('03-01', { status: 'suspended' }), on('03-03', { quantity: 20 }), on('03-08', { status: 'active' })],
      'cycle_fee 360.00',
      'correction -180.00, correction 180.00, cycle_fee 720.00',
    ],
  ])('%s', async (_, changes, february, march) => {
    const expected = { '01-15': 'purchase_fee 360.00', '02-15': february, '03-15': march };
    expect(await invoices({ seats: { ...seats, changes } }, '03-16')).toEqual(expected);
  });
});

test.each([
  [
    'a purchase waits for the end of its period',
    { seats },
    1,
    '03-02',
    { '02-01': 'purchase_fee 360.00', '03-01': 'cycle_fee 360.00' },
  ],
  [
    'a cycle from the 31st never drifts',
    { seats: { ...seats, start: '2026-01-31' } },
    31,
    '04-01',
    { '01-31': 'purchase_fee 360.00', '02-28': 'cycle_fee 360.00', '03-31': 'cycle_fee 360.00' },
  ],
  [
    'a term of 2 months has 2 fees',
    { seats: { ...seats, months: 2 } },
    15,
    '06-01',
    { '01-15': 'purchase_fee 360.00', '02-15': 'cycle_fee 360.00' },
  ],
  [
    'a fixed-price app is one seat',
    { app: { type: 'license', price: 99, start: '2026-01-15' } },
    15,
    '01-16',
    { '01-15': 'purchase_fee 99.00' },
  ],
  [
    'an annual change: 2 x 365 x 301 / 365',
    { seats: { ...seats, price: 365, cycle: 'annual', changes: [on('03-20', { quantity: 12 })] } },
    15,
    '2027-01-16',
    { '01-15': 'purchase_fee 3650.00', '04-15': 'correction 602.00', '2027-01-15': 'cycle_fee 4380.00' },
  ],
  [
    'on an anniversary it waits for the next: 2 x 365 x 306 / 365',
    { seats: { ...seats, price: 365, cycle: 'annual', changes: [on('03-15', { quantity: 12 })] } },
    15,
    '05-01',
    { '01-15': 'purchase_fee 3650.00', '04-15': 'correction 612.00' },
  ],
  [
    'a leap year: 1 x 366 x 320 / 366',
    {
      seats: {
        ...seats,
        price: 366,
        cycle: 'annual',
        start: '2028-01-15',
        changes: [{ date: '2028-03-01', quantity: 11 }],
      },
    },
    15,
    '2028-04-01',
    { '2028-01-15': 'purchase_fee 3660.00', '2028-03-15': 'correction 320.00' },
  ],
])('%s', async (_, subscriptions, billingDay, until, expected) => {
  expect(await invoices(subscriptions, until, billingDay)).toEqual(expected);
});

describe('an add-on of 10 seats at 5 from 20 January', () => {
  const extra = { type: 'license', parent: 'seats', price: 5, quantity: 10, start: '2026-01-20' };
  const second = 'purchase_fee 41.94, cycle_fee 50.00, cycle_fee 360.00';
  test.each([
    [
      'is prorated, 50 x 26 / 31, and follows its parent',
      {},
      { '02-15': second, '03-15': 'cycle_fee 50.00, cycle_fee 360.00' },
    ],
    [
      'is suspended with it: -50 x 14 / 28',
      { changes: [on('03-01', { status: 'suspended' })] },
      { '02-15': second, '03-15': 'correction -25.00, correction -180.00' },
    ],
    ['ends with its term', { months: 1 }, { '02-15': 'purchase_fee 41.94' }],
    ['has its annual cycle: 50 x 360 / 365', { cycle: 'annual' }, { '02-15': 'purchase_fee 49.32' }],
  ])('%s', async (_, parent, expected) => {
    expect(await invoices({ seats: { ...seats, ...parent }, extra }, '03-16')).toEqual({
      '01-15': 'purchase_fee 360.00',
      ...expected,
    });
  });
});
