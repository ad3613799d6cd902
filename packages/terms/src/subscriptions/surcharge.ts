import type { Surcharge } from '@meterline/contracts';
import { Fraction } from '@meterline/money';
import { shareOf, type Rules } from './rules.ts';
import type { Adjustment } from './usage-fee.ts';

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
 * Graduated percentages of the whole period's usage fee, and at the period's end at least its share of `minimum`. One
 * that is renewed or edited within a period is charged once, as it last reads.
 */
export const surcharge: Rules<Surcharge> = {
  adjust(all, { period, complete, before, round }) {
    const base = before(period.end);
    const latest = new Map(all.toSorted((a, b) => a.active.start - b.active.start).map((held) => [held.id, held]));
    return [...latest.values()].map((held): Adjustment => {
      const parts = complete ? all.filter(({ id }) => id === held.id) : [];
      const least = Fraction.sum(parts.map((part) => shareOf(part, period).times(part.config.minimum ?? 0)));
      const amount = round(percentages(held.config, base).max(least));
      return { type: 'surcharge', held, description: 'Surcharge', amount, base };
    });
  },
};
