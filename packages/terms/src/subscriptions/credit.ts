import type { Credit } from '@meterline/contracts';
import { Fraction } from '@meterline/money';
import type { Rules } from './rules.ts';
import { growth, type Adjustment } from './usage-fee.ts';

/** Pays what the usage fee grew by during its term. The true-up arises at the period's end. */
export const credit: Rules<Credit> = {
  exactFor: () => true,
  carriesOver: true,

  adjust(credits, { period, before, round, drawn }) {
    const paid = new Map<string, Adjustment>();
    for (const { amount: grown, inForce } of growth(credits, period, before)) {
      let owed = grown;
      for (const held of inForce) {
        const spent = drawn.get(held.balanceKey) ?? Fraction.ZERO;
        const taken = owed.min(round(Fraction.of(held.config.amount).minus(spent)));
        if (taken.compare(0) <= 0) continue;
        owed = owed.minus(taken);
        drawn.set(held.balanceKey, spent.plus(taken));
        const amount = (paid.get(held.id)?.amount ?? Fraction.ZERO).minus(taken);
        paid.set(held.id, { type: 'credit', held, description: 'Credit', amount });
      }
    }
    return [...paid.values()];
  },
};
