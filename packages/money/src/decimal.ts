import { Decimal as DecimalJs } from 'decimal.js';

/** The most digits a number may have before its point, and the most after it. */
export const MAX_DIGITS = 30;

/** Wide enough that sums and products of accepted numbers are never rounded. Division belongs to `Fraction`. */
export const Decimal = DecimalJs.clone({ precision: 200, rounding: DecimalJs.ROUND_HALF_UP });
export type Decimal = DecimalJs;

/** The message continues a sentence that starts with the name of the field. */
export class DecimalError extends Error {}

const CANONICAL = new RegExp(`^(?:0|[1-9]\\d{0,${MAX_DIGITS - 1}})(?:\\.\\d{0,${MAX_DIGITS - 1}}[1-9])?$`);
const SPELLED = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE]([+-]?\d+))?$/;
const MAX_LENGTH = 200;
const TOO_LONG = `has more than ${MAX_DIGITS} digits before or after the decimal point`;

/** The one spelling of a number: no exponent, no padding zeros. Equal numbers are then equal strings. */
export function canonicalDecimal(text: string): string {
  if (CANONICAL.test(text)) return text;
  if (text.length > MAX_LENGTH) throw new DecimalError(TOO_LONG);
  const match = SPELLED.exec(text);
  if (!match) throw new DecimalError('is not a decimal number such as "12.5"');
  if (Math.abs(Number(match[1] ?? 0)) > 2 * MAX_LENGTH) throw new DecimalError(TOO_LONG);
  const value = new Decimal(text);
  if (value.isZero()) return '0';
  if (value.e >= MAX_DIGITS || value.decimalPlaces() > MAX_DIGITS) throw new DecimalError(TOO_LONG);
  return value.toFixed();
}

export function sumDecimals(values: Iterable<Decimal | string>): Decimal {
  let total = new Decimal(0);
  for (const value of values) total = total.plus(value);
  return total;
}

export const totalOf = (items: readonly { amount: string }[]) => sumDecimals(items.map(({ amount }) => amount));

/** How many decimals a number is written with. */
export const decimalPlaces = (decimal: string) => decimal.split('.')[1]?.length ?? 0;

/** With at least `digits` decimals, and every one that it has: a payment may be finer than the minor unit. */
export const moneyText = (amount: Decimal, digits: number) => amount.toFixed(Math.max(digits, amount.decimalPlaces()));
