import { Fraction } from '@meterline/money';
import type { PriceModel } from './model.ts';

export const perUnit = (price: string): PriceModel => ({
  kind: 'flat',
  listPrice: Fraction.of(price),
  charges: ({ from, to }) => [{ type: 'on_demand', quantity: to.minus(from), unitPrice: price }],
});
