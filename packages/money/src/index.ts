export { Decimal, DecimalError, MAX_DIGITS, canonicalDecimal, sumDecimals } from './decimal.ts';
export { Fraction } from './fraction.ts';
export { UNIT, fromUnits, toUnits } from './units.ts';
export { isCurrency, minorDigits } from './currency.ts';
