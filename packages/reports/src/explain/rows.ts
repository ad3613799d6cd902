import { AMOUNT_DECIMALS, PRICE_DECIMALS } from '@meterline/contracts';
import { Fraction, decimalPlaces } from '@meterline/money';
import type { Row, RowKind } from './types.ts';

type Figure = Fraction | string;

export const magnitude = (value: Fraction) => value.max(Fraction.ZERO.minus(value));
export const negated = (value: Figure) => Fraction.ZERO.minus(value);
export const sumOf = (items: readonly { amount: string }[]) =>
  Fraction.sum(items.map(({ amount }) => Fraction.of(amount)));

export function row(kind: RowKind, description: string, amount: Figure, quantity?: Figure, unitPrice?: Figure): Row {
  return {
    kind,
    description,
    quantity: quantity === undefined ? null : Fraction.of(quantity).toText(),
    unitPrice: unitPrice === undefined ? null : Fraction.of(unitPrice).toText(PRICE_DECIMALS),
    amount: Fraction.of(amount).toText(AMOUNT_DECIMALS),
  };
}

/** What a gap may be called, and how large it can be if that is its cause. */
export interface Cause {
  kind: RowKind;
  description: string;
  atMost?: Fraction;
}

/** Rounding to the minor unit that `amount` is written in. A correction is the difference of two rounded figures. */
export function minorRounding(amount: string, roundings = 1): Cause {
  const unit = Fraction.of(1).over(10n ** BigInt(decimalPlaces(amount)));
  const atMost = unit.times(roundings).over(2).plus('0.000001');
  return { kind: 'rounding', description: `Rounding to ${unit.toText()}`, atMost };
}

/** The row that takes `rows` to `total`, named by the first cause that can account for a gap of that size. */
export function remainder(total: Figure, rows: readonly { amount: string }[], ...causes: Cause[]): Row[] {
  const gap = Fraction.of(total).minus(sumOf(rows));
  if (gap.isZero()) return [];
  const cause = causes.find(({ atMost }) => !atMost || magnitude(gap).compare(atMost) <= 0);
  return [row(cause?.kind ?? 'unexplained', cause?.description ?? 'Not accounted for', gap)];
}
