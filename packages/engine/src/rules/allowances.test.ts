import { describe, expect, test } from 'vitest';
import { billed, config, count, held, holding } from './support.ts';

const fleet = (size: number, from: string, to: string) =>
  Array.from({ length: size }, (_, index) => held(from, to, 1, { resource: `vm-${index}` }));
const pool = { type: 'pool', sku: 'vm', count: 1 };
const reservation = { type: 'reservation', sku: 'vm', count: 1, rate: 0.5, months: 1 };
const commitment = { type: 'commitment', sku: 'calls', quantity: 100, rate: 0.5, months: 1 };
const pack = { type: 'pack', sku: 'calls', quantity: 100, months: 12 };

describe('netting in January', () => {
  const rising = { price: 1, changes: [{ from: '2026-01-20', price: 2 }] };
  const tiered = { measure: 'sum', tiers: { mode: 'graduated', steps: [{ upTo: 10, price: 2 }, { price: 1 }] } };
  test.each([
    ['a pool is shared: 3 x 240 h < 744', { pool }, {}, fleet(3, '01-01', '01-11'), ['720', '720', '0.00']],
    ['a pool is used up: 4 x 240 - 744', { pool }, {}, fleet(4, '01-01', '01-11'), ['960', '744', '216.00']],
    [
      'a part of a period covers usage anywhere in it: 10 days x 24',
      { pool: { ...pool, start: '2026-01-22' } },
      {},
      fleet(1, '01-01', '01-12'),
      ['264', '240', '24.00'],
    ],
    [
      'earliest usage first: 744 h are left, 168 x 1 + 576 x 2',
      { pool },
      { vm: rising },
      fleet(2, '01-01', '02-01'),
      ['1488', '744', '1320.00'],
    ],
    [
      'stopped time is outside: 10 x 0.1',
      { pool },
      { vm: { price: 1, stoppedPrice: 0.1 } },
      [held('01-10', '01-10 10:00', 1, { state: 'stopped' })],
      ['10', '0', '1.00'],
    ],
    [
      'a pool of a monthly SKU: 3 - 1 unit-months at 5',
      { pool },
      { vm: { per: 'month', price: 5 } },
      [held('01-01', '02-01', 3)],
      ['3', '1', '10.00'],
    ],
    ['a reservation covers 4 x 900 s', { reservation }, {}, fleet(4, '01-10', '01-10 00:15'), ['1', '1', '0.00']],
    ['and leaves 3 of 4 whole hours', { reservation }, {}, fleet(4, '01-10', '01-10 01:00'), ['4', '1', '3.00']],
    [
      'and covers no padding: 4 x 0.75',
      { reservation },
      { vm: { price: 1, roundUp: 'hour' } },
      fleet(4, '01-10', '01-10 00:15'),
      ['4', '1', '3.00'],
    ],
    [
      'a reservation, then a pool: 960 - 240 < 744',
      { pool, reservation },
      {},
      fleet(4, '01-01', '01-11'),
      ['960', '960', '0.00'],
    ],
    ['overage at the rate: 30 x 0.5', { commitment }, {}, [count('01-10', 130)], ['130', '100', '15.00']],
    [
      'at the lowest overage rate: 50 x 0.7',
      { a: { ...commitment, overageRate: 0.9 }, b: { ...commitment, overageRate: 0.7 } },
      {},
      [count('01-10', 250)],
      ['250', '200', '35.00'],
    ],
    [
      'even with no price: 30 x 0.5',
      { commitment },
      { calls: { measure: 'sum' } },
      [count('01-10', 130)],
      ['130', '100', '15.00'],
    ],
    [
      'a share of a commitment: 310 x 10 / 31, 30 x 0.5',
      { c: { ...commitment, quantity: 310, start: '2026-01-22' } },
      {},
      [count('01-25', 130)],
      ['130', '100', '15.00'],
    ],
    [
      'a commitment of February leaves January on demand',
      { c: { ...commitment, start: '2026-02-01' } },
      {},
      [count('01-10', 130)],
      ['130', '0', '130.00'],
    ],
    [
      'a pack covers its term alone: 30 before it',
      { pack: { ...pack, start: '2026-01-15' } },
      {},
      [count('01-14 23:59:59', 30), count('01-15', 40)],
      ['70', '40', '30.00'],
    ],
    [
      'tiers take what is left: 10 x 2 + 20 x 1',
      { pack },
      { calls: tiered },
      [count('01-10', 130)],
      ['130', '100', '40.00'],
    ],
  ])('%s', async (_, subscriptions, skus, events, [used, included, amount]) => {
    const outputs = await billed(config(holding(subscriptions), skus), events);
    expect(outputs.meters).toMatchObject([
      { used, included, billable: String(Number(used) - Number(included)), amount },
    ]);
    expect(outputs.warnings).toEqual([]);
  });

  test('the order is reservation, pool, pack, commitment', async () => {
    const all = { a: { ...commitment, sku: 'vm' }, b: { ...pack, sku: 'vm' }, c: pool, d: reservation };
    const [meter] = (await billed(config(holding(all)), [held('01-10', '01-10 01:00', 900)])).meters;
    // 900 = 1 + 744 + 100 + 55
    expect(meter?.allowances.map(({ type, quantity }) => `${type} ${quantity}`)).toEqual([
      'reservation 1',
      'pool 744',
      'pack 100',
      'commitment 55',
    ]);
  });

  test('a reservation covers all of a 90-minute hour, and a pool the real hours of the month', async () => {
    const [from, to] = ['2026-10-04T01:00:00+10:30', '2026-10-04T03:00:00+11:00'];
    const account = holding({ pool, reservation: { ...reservation, months: 12 } }, { timeZone: 'Australia/Lord_Howe' });
    const covered = async (vm: object) =>
      (await billed(config(account, { vm }), [held(from, to, 1000)], '11-02')).meters[0]?.allowances.map(
        ({ quantity }) => quantity,
      );
    expect(await covered({ price: 1 })).toEqual(['1.5', '743.5']);
    expect(await covered({ price: 1, roundUp: 'hour' })).toEqual(['1.5', '744']);
  });
});

describe('over several periods', () => {
  const minimum = { type: 'minimum', amount: 100, months: 1 };
  const credit = { type: 'credit', amount: 50, months: 2 };
  const monthly = (quantity: number) => ['01-10', '02-10', '03-10'].map((time) => count(time, quantity));
  test.each([
    [
      'a pool is paid on the invoice of its start',
      { pool: { ...pool, fee: 400, months: 6 } },
      [],
      { '01-01': 'upfront_fee 400.00' },
    ],
    [
      'an upfront commitment: 100 x 0.5 x 12',
      { c: { ...commitment, months: 12, billing: 'upfront' } },
      [],
      { '01-01': 'upfront_fee 600.00' },
    ],
    [
      'a monthly one by shares: 50 x 10 / 31, 50 x 21 / 28',
      { c: { ...commitment, start: '2026-01-22' } },
      [],
      { '02-01': 'commitment_fee 16.13', '03-01': 'commitment_fee 37.50' },
    ],
    [
      'a reservation by hours: 240 x 0.5, 504 x 0.5',
      { r: { ...reservation, start: '2026-01-22' } },
      [],
      { '02-01': 'commitment_fee 120.00', '03-01': 'commitment_fee 252.00' },
    ],
    [
      'a one-time fee of 15 March',
      { o: { type: 'one-time', price: 500, start: '2026-03-15' } },
      [],
      { '04-01': 'one_time_fee 500.00' },
    ],
    [
      'a pack carries on: 60, 40 + 20, 60',
      { pack },
      monthly(60),
      { '03-01': 'usage_fee 20.00', '04-01': 'usage_fee 60.00' },
    ],
    [
      'the pack that expires first is drawn first: 60 | 60, 40 + 20',
      { a: pack, b: { ...pack, months: 1 } },
      monthly(60),
      { '04-01': 'usage_fee 20.00' },
    ],
    ['a minimum: 100 - 30', { minimum }, [count('01-10', 30)], { '02-01': 'usage_fee 30.00, true_up 70.00' }],
    ['a minimum that is met', { minimum }, [count('01-10', 100)], { '02-01': 'usage_fee 100.00' }],
    [
      'the highest minimum of each second: 100 x 21 / 31 + 310 x 10 / 31, 310 x 21 / 28',
      { minimum, more: { ...minimum, amount: 310, start: '2026-01-22' } },
      [],
      { '02-01': 'true_up 167.74', '03-01': 'true_up 232.50' },
    ],
    [
      'a credit is spent: 30, 20',
      { credit },
      monthly(30),
      {
        '02-01': 'usage_fee 30.00, credit -30.00',
        '03-01': 'usage_fee 30.00, credit -20.00',
        '04-01': 'usage_fee 30.00',
      },
    ],
    [
      'a credit pays the true-up, and no other fee',
      { minimum, credit: { ...credit, amount: 500 }, o: { type: 'one-time', price: 9, start: '2026-01-05' } },
      [],
      { '02-01': 'true_up 100.00, credit -100.00, one_time_fee 9.00' },
    ],
    [
      'a credit pays only for its term: 20 of 30 + 20',
      { credit: { ...credit, start: '2026-01-15' } },
      [count('01-10', 30), count('01-20', 20)],
      { '02-01': 'usage_fee 50.00, credit -20.00' },
    ],
    [
      'the credit that expires first is spent first',
      { a: { ...credit, months: 12 }, b: { ...credit, months: 1 } },
      monthly(30).slice(0, 2),
      { '02-01': 'usage_fee 30.00, credit -30.00', '03-01': 'usage_fee 30.00, credit -30.00' },
    ],
  ])('%s', async (_, subscriptions, events, invoices) => {
    expect((await billed(config(holding(subscriptions)), events, '04-02')).invoices).toEqual(invoices);
  });

  test('tax is on all lines, rounded once: (30 + 70 - 50 + 9.5) x 0.09 = 5.355', async () => {
    const account = holding(
      { minimum, credit, o: { type: 'one-time', price: 9.5, start: '2026-01-05' } },
      { taxRate: 0.09 },
    );
    const outputs = await billed(config(account), [count('01-10', 30)]);
    expect(outputs.invoices).toEqual({
      '02-01': 'usage_fee 30.00, true_up 70.00, credit -50.00, one_time_fee 9.50, tax 5.36',
    });
    expect(outputs.of('invoice.issued')).toMatchObject([{ total: '64.86' }]);
  });
});
