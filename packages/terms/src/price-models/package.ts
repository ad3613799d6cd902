import type { Package } from '@meterline/contracts';
import { Fraction } from '@meterline/money';
import type { PriceModel } from './model.ts';

/** Whole packages of the units that it applies to, each at the price in force when its first unit is used. */
export const packaged = ({ size, price }: Package): PriceModel => ({
  kind: `package ${size}`,
  listPrice: Fraction.of(price).over(size),
  charges({ from, to, earlier }) {
    const before = Fraction.sum(earlier.map((one) => one.to.minus(one.from)));
    const quantity = before.plus(to).minus(from).over(size).ceil().minus(before.over(size).ceil());
    return [{ type: 'package', quantity, unitPrice: price }];
  },
});
