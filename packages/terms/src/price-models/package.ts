import type { Package } from '@meterline/contracts';
import { Fraction } from '@meterline/money';
import type { PriceModel } from './model.ts';

/** Whole packages, each at the price in force when its first unit is used. */
export const packaged = ({ size, price }: Package): PriceModel => ({
  listPrice: Fraction.of(price).over(size),
  charges: ({ from, to }) => [
    { type: 'package', quantity: to.over(size).ceil().minus(from.over(size).ceil()), unitPrice: price },
  ],
});
