import { expect, test } from 'vitest';
import { Fraction, canonicalDecimal, fromUnits, minorDigits, toUnits } from './index.ts';

test.each([
  ['120.0', '120'],
  ['007.50', '7.5'],
  ['1e-7', '0.0000001'],
  ['1.5E3', '1500'],
  ['-0', '0'],
  ['.5', '0.5'],
  ['123456789012345678901234567890.000000000000000000000000000001'],
])('%s has one spelling, which survives scaling', (text, canonical = text) => {
  expect(canonicalDecimal(text)).toBe(canonical);
  expect(fromUnits(toUnits(canonical))).toBe(canonical);
});

test.each(['1e999999', '1e-999999999999999999999', '1e30', '1e-31', '9'.repeat(100_000)])('too long: %#', (text) => {
  expect(() => canonicalDecimal(text)).toThrow('more than 30 digits');
});

test.each(['', 'NaN', 'Infinity', '0x10', '1,5', ' 1', '1_000'])('%j is not a number', (text) => {
  expect(() => canonicalDecimal(text)).toThrow('not a decimal number');
});

test.each([
  ['0.005', 1, '0.01'],
  ['-0.005', 1, '-0.01'],
  ['0.00499999999999999999999999', 1, '0.00'],
  ['-0.004', 1, '0.00'],
  ['2', 3, '0.67'],
  ['2', -3, '-0.67'],
])('%s / %d rounds half away from zero to %s', (top, bottom, rounded) => {
  expect(Fraction.of(top).over(bottom).toFixed(2)).toBe(rounded);
});

test('a long sum of unlike fractions stays exact', () => {
  const terms = Array.from({ length: 999 }, (_, n) => Fraction.of(1).over((n + 1) * (n + 2)));
  expect(Fraction.sum(terms).compare('0.999')).toBe(0);
});

test('a floating-point number cannot enter a fraction', () => {
  expect(() => Fraction.of(0.1)).toThrow(RangeError);
});

test('minor units follow ISO 4217', () => {
  expect(['USD', 'JPY', 'KWD', 'IQD', 'IDR'].map(minorDigits)).toEqual([2, 0, 3, 3, 2]);
});
