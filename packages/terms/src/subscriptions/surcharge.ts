import type { Surcharge } from '@meterline/contracts';
import { Fraction } from '@meterline/money';
import { shareOf, type SubscriptionVersion, type Rules } from './rules.ts';
import { growth, type Adjustment } from './usage-fee.ts';

function percentages({ steps }: Surcharge, base: Fraction): Fraction {
  const parts = steps.map(({ upTo, percent }, index) =>
    base
      .min(upTo ?? base)
      .minus(steps[index - 1]?.upTo ?? 0)
      .max(0)
      .times(percent),
  );
  return Fraction.sum(parts).over(100);
}

/**
 * Graduated percentages of what the usage fee grew by during its term, and at the period's end at least its share of
 * `minimum`. Where it is renewed or edited within a period, its steps count on.
 */
export const surcharge: Rules<Surcharge> = {
  exactFor: () => true,

  adjust(all, { period, complete, before, round }) {
    const stretches = growth(all, period, before);
    return [...new Map(all.map((held) => [held.id, held])).values()].map((held): Adjustment => {
      const isPart = ({ id }: SubscriptionVersion) => id === held.id;
      let [base, charged] = [Fraction.ZERO, Fraction.ZERO];
      for (const { amount, inForce } of stretches) {
        const { config } = inForce.find(isPart) ?? {};
        if (!config) continue;
        charged = charged.plus(percentages(config, base.plus(amount))).minus(percentages(config, base));
        base = base.plus(amount);
      }
      const parts = complete ? all.filter(isPart) : [];
      const least = Fraction.sum(parts.map((part) => shareOf(part, period).times(part.config.minimum ?? 0)));
      return { type: 'surcharge', held, description: 'Surcharge', amount: round(charged.max(least)), base };
    });
  },
};
