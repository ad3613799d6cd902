import type { Surcharge } from '@meterline/contracts';
import { Fraction } from '@meterline/money';
import { shareOf, type SubscriptionVersion, type Rules } from './rules.ts';
import { growth, unlessZero, type Adjustment, type Step } from './usage-fee.ts';

/** How much of the fee fell in one of a surcharge's steps. */
interface Band {
  percent: string;
  above: string | undefined;
  base: Fraction;
}

/** Adds the fee from `from` to `to` to the bands that it falls in. */
function addToBands(bands: Map<string, Band>, { steps }: Surcharge, from: Fraction, to: Fraction): void {
  for (const [index, { upTo, percent }] of steps.entries()) {
    const above = steps[index - 1]?.upTo;
    const base = to.min(upTo ?? to).minus(from.max(above ?? 0));
    const key = `${percent} ${above}`;
    if (base.compare(0) > 0) bands.set(key, { percent, above, base: base.plus(bands.get(key)?.base ?? 0) });
  }
}

const chargeOf = ({ base, percent }: Band) => base.times(percent).over(100);

const stepOf = (band: Band): Step => ({
  type: 'surcharge',
  description: `${band.percent}% of the usage fee${band.above ? ` above ${band.above}` : ''}`,
  base: band.base,
  rate: Fraction.of(band.percent).over(100),
  amount: chargeOf(band),
});

/**
 * Graduated percentages of what the usage fee grew by during its term, and at the period's end at least its share of
 * `minimum`. Where it is renewed or edited within a period, its steps count on.
 */
export const surcharge: Rules<Surcharge> = {
  exactFor: () => true,

  adjust(all, { period, complete, before, round }) {
    const stretches = growth(all, period, before);
    return [...new Map(all.map((subscription) => [subscription.id, subscription])).values()].map(
      (subscription): Adjustment => {
        const isPart = ({ id }: SubscriptionVersion) => id === subscription.id;
        const bands = new Map<string, Band>();
        let base = Fraction.ZERO;
        for (const { amount, inForce } of stretches) {
          const { config } = inForce.find(isPart) ?? {};
          if (!config) continue;
          addToBands(bands, config, base, base.plus(amount));
          base = base.plus(amount);
        }
        const parts = complete ? all.filter(isPart) : [];
        const least = Fraction.sum(parts.map((part) => shareOf(part, period).times(part.config.minimum ?? 0)));
        const charged = Fraction.sum([...bands.values()].map(chargeOf));
        const steps = () => [
          ...[...bands.values()].map(stepOf),
          ...unlessZero({ type: 'minimum', description: 'Raised to its minimum', amount: least.minus(charged).max(0) }),
        ];
        return {
          type: 'surcharge',
          subscription,
          description: 'Surcharge',
          amount: round(charged.max(least)),
          base,
          steps,
        };
      },
    );
  },
};
