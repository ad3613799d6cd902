// Exact decimals and fractions, and the minor unit of each currency. Nothing here passes through floating point.
export { Decimal, DecimalError, canonicalDecimal, decimalPlaces, moneyText, sumDecimals, totalOf } from './decimal.ts';
export { Fraction } from './fraction.ts';
export { UNIT, fromUnits, toUnits } from './units.ts';
export { isCurrency, minorDigits } from './currency.ts';
