import { expect, test } from 'vitest';
import { arriving, billed, config, count, held, holding } from './support.ts';

const discount = { type: 'discount', percent: 10 };
const surcharge = { type: 'surcharge', steps: [{ upTo: 100, percent: 10 }, { percent: 5 }] };
const minimum = { type: 'minimum', amount: 400 };
const late = { start: '2026-01-22' };
const events = [count('01-05', 100), count('01-25', 100), held('01-10', '01-10 10:00', 10)];

test.each([
  ['a discount of some SKUs', { d: { ...discount, skus: ['vm'] } }, 'discount -10.00'],
  ['a discount of what grew during its term', { d: { ...discount, ...late } }, 'discount -10.00'],
  [
    'discounts add up to at most 100%',
    { a: { ...discount, percent: 70 }, b: { ...discount, percent: 70 } },
    'discount -210.00, discount -90.00',
  ],
  [
    'a credit pays the discounted fee of its own term',
    { discount, c: { type: 'credit', amount: 500, ...late } },
    'discount -30.00, credit -90.00',
  ],
  ['a minimum compares with the discounted fee', { discount, minimum }, 'discount -30.00, true_up 130.00'],
  [
    'and with the lines that it counts',
    { m: { ...minimum, counts: ['one_time_fee'] }, o: { type: 'one-time', price: 60, ...late } },
    'true_up 40.00, one_time_fee 60.00',
  ],
  ['a surcharge is graduated: 10 + 200 x 5%', { surcharge }, 'surcharge 20.00'],
  ['is on what grew during its term', { s: { ...surcharge, ...late } }, 'surcharge 10.00'],
  [
    'so two that follow each other share the fee: 15 on 200, and 10 on 100',
    { a: { ...surcharge, start: '2025-12-22', months: 1 }, b: { ...surcharge, ...late } },
    'surcharge 15.00, surcharge 10.00',
  ],
  [
    'is on the true-up too, and no credit pays it',
    { surcharge, minimum, c: { type: 'credit', amount: 900 } },
    'true_up 100.00, surcharge 25.00, credit -400.00',
  ],
  [
    'is at least its share of its minimum: 310 x 10 / 31',
    { s: { ...surcharge, minimum: 310, ...late } },
    'surcharge 100.00',
  ],
  [
    'is charged once where it is renewed',
    { s: { ...surcharge, start: '2025-12-15', months: 1, renew: true } },
    'surcharge 20.00',
  ],
  [
    'a savings plan is paid by the hour: 240 x 0.5',
    { s: { type: 'savings-plan', hourly: 0.5, rates: { vm: 0.5 }, ...late } },
    'commitment_fee 120.00',
  ],
])('on usage of 300: %s', async (_, subscriptions, lines) => {
  expect((await billed(config(holding(subscriptions)), events)).invoices['02-01']).toBe(`usage_fee 300.00, ${lines}`);
});

test('late usage corrects the discount and the surcharge with it: 100 - 10 + 4.50', async () => {
  const outputs = await billed(
    config(holding({ discount, surcharge })),
    [...events, arriving('02-10', count('01-06', 100))],
    '03-02',
  );
  expect(outputs.invoices['03-01']).toBe('usage_correction(01-01) 94.50');
});

test("a line has its subscription's description, and what it was worked out from", async () => {
  const outputs = await billed(config(holding({ d: { ...discount, description: 'Launch' } })), events);
  expect(outputs.of('invoice.issued')[0].lines[1]).toMatchObject({
    description: 'Launch: Discount of 10%',
    base: '300.00',
    rate: '0.1',
  });
});
