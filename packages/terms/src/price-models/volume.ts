import type { TierStep } from '@meterline/contracts';
import { Fraction } from '@meterline/money';
import type { Charge, PriceModel } from './model.ts';

/** Every unit costs the price of the step that the period's total falls in, and only that step's fee is charged. */
export const volume = (steps: readonly TierStep[]): PriceModel => ({
  kind: 'volume',
  listPrice: Fraction.of(steps[0]?.price ?? 0),
  charges({ from, to, total, isLast }) {
    const step = steps.find(({ upTo }) => upTo === undefined || total.compare(upTo) <= 0);
    if (!step) throw new RangeError('the last step of a tiered price has no upper bound');
    const units: Charge = { type: 'tier', quantity: to.minus(from), unitPrice: step.price };
    if (step.fee === undefined || !isLast) return [units];
    return [units, { type: 'tier_fee', quantity: Fraction.of(1), unitPrice: step.fee }];
  },
});
