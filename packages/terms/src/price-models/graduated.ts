import type { TierStep } from '@meterline/contracts';
import { Fraction } from '@meterline/money';
import type { Charge, PriceModel } from './model.ts';

/** Each unit costs the price of its own step. A step's fee is charged once, with its first unit. */
export const graduated = (steps: readonly TierStep[]): PriceModel => ({
  kind: 'graduated',
  listPrice: Fraction.of(steps[0]?.price ?? 0),
  charges: ({ from, to, earlier }) =>
    steps.flatMap(({ upTo, price, fee }, index): Charge[] => {
      const floor = steps[index - 1]?.upTo ?? 0;
      const quantity = to.min(upTo ?? to).minus(from.max(floor));
      if (quantity.compare(0) <= 0) return [];
      const units: Charge = { type: 'tier', quantity, unitPrice: price };
      if (fee === undefined || earlier.some((one) => one.to.compare(floor) > 0)) return [units];
      return [units, { type: 'tier_fee', quantity: Fraction.of(1), unitPrice: fee }];
    }),
});
