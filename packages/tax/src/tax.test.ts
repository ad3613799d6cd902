import { Calendar } from '@meterline/calendar';
import { Decimal } from '@meterline/money';
import { expect, test } from 'vitest';
import { creditedTax, withTax } from './index.ts';

const calendar = Calendar.of('UTC');
const period = calendar.periodAt(Date.UTC(2026, 0, 10) / 1000);

test.each([
  ['is on the sum of the lines, rounded once', '0.1', 2, ['0.04', '0.04'], ['Tax at 10% 0.01']],
  ['is negative on a negative sum', '0.075', 2, ['1.00', '-2.00'], ['Tax at 7.5% -0.08']],
  ['has the decimals of the currency', '0.1', 0, ['15'], ['Tax at 10% 2']],
  ['has no line at a rate of 0', '0', 2, ['5.00'], []],
  ['has none without a rate', undefined, 2, ['5.00'], []],
  ['has none on a sum of 0', '0.1', 2, ['5.00', '-5.00'], []],
])('tax %s', (_, rate, digits, amounts, expected) => {
  const terms = { calendar, digits, taxRate: () => rate, shownPart: (whole) => whole };
  const lines = withTax(
    terms,
    period,
    amounts.map((amount) => ({ type: 'adjustment', amount })),
  );
  expect(lines.slice(amounts.length).map(({ description, amount }) => `${description} ${amount}`)).toEqual(expected);
});

test("the tax of notes that void an invoice adds up to the invoice's", () => {
  const taxOn = (before, amount) =>
    creditedTax({ total: '110.00', tax: '10.00' }, new Decimal(before), new Decimal(amount), 2).toFixed(2);
  expect([taxOn('0', '0.05'), taxOn('0.05', '0.05'), taxOn('0.1', '109.9')]).toEqual(['0.00', '0.01', '9.99']);
});
