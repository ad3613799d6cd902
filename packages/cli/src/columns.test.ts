import { expect, test } from 'vitest';
import { figure, price, table } from './columns.ts';

test.each([
  ['1234567.5', '1,234,567.5'],
  ['-1000', '-1,000'],
  ['6.1935483871', '~6.193548'],
  ['0.0000000123', '0.0000000123'],
  ['0.000107671601615074024226110363', '~0.000107672'],
  ['123456789012345678901234567890', '123,456,789,012,345,678,901,234,567,890'],
])('%s is shown as %s', (decimal, shown) => {
  expect(figure(decimal)).toBe(shown);
});

test("a price has at least its currency's decimals", () => {
  expect([price('2.5', '5.00'), price('0.008', '5.00'), price('120', '240')]).toEqual(['2.50', '0.008', '120']);
});

test('numbers line up on the point, beside wide characters too', () => {
  const rows = [
    ['主机', '1,200'],
    ['vm\n', '0.25'],
  ];
  expect(table(['Name', 'Price'], rows, 1).split('\n')).toEqual([
    '  Name         Price',
    '  主机      1,200',
    '  vm\\u000a      0.25',
  ]);
});

test('long text wraps under 100 columns, and loses nothing', () => {
  const text = table(['Name', 'Amount'], [['x'.repeat(250), '12.00']], 1);
  expect(Math.max(...text.split('\n').map(({ length }) => length))).toBe(99);
  expect(text.match(/x/g)).toHaveLength(250);
});

test('a table can have more rows than a call can have arguments', () => {
  const rows = Array.from({ length: 150_000 }, (_, index) => [String(index)]);
  expect(table(['N'], rows, 0).split('\n')).toHaveLength(150_001);
});
