import type { Discount } from '@meterline/contracts';
import { Fraction } from '@meterline/money';
import type { SubscriptionVersion, Rules } from './rules.ts';
import { growth, unlessZero, type Adjustment, type Step, type UsageFee } from './usage-fee.ts';

const appliesTo = ({ skus }: Discount, sku: string) => skus?.includes(sku) ?? true;

/** What each discount takes off the usage before `until`. Its terms at one percentage make one line. */
function takenOff(all: readonly SubscriptionVersion<Discount>[], { period, metersBefore }: UsageFee, until: number) {
  const taken = new Map<string, { subscription: SubscriptionVersion<Discount>; base: Fraction; off: Fraction }>();
  for (const sku of metersBefore(period.end).keys()) {
    const own = all.filter(({ config }) => appliesTo(config, sku));
    const before = (instant: number) => metersBefore(instant).get(sku) ?? Fraction.ZERO;
    for (const { amount, inForce } of growth(own, period, before, until)) {
      let percentLeft = Fraction.of(100);
      for (const subscription of inForce) {
        const percent = percentLeft.min(subscription.config.percent);
        percentLeft = percentLeft.minus(percent);
        const key = `${subscription.config.percent} ${subscription.id}`;
        const { base = Fraction.ZERO, off = Fraction.ZERO } = taken.get(key) ?? {};
        taken.set(key, { subscription, base: base.plus(amount), off: off.plus(amount.times(percent).over(100)) });
      }
    }
  }
  return taken;
}

/** A percentage of what its SKUs' meters grew by during its term. Several add up, to at most 100%. */
export const discount: Rules<Discount> = {
  exactFor: appliesTo,

  adjust(all, fee) {
    // Each line is rounded on its own, and together they must not take off more than there is.
    let left = fee.before(fee.period.end);
    return [...takenOff(all, fee, fee.period.end)].map(([key, { subscription, base, off }]): Adjustment => {
      const amount = fee.round(off).min(left).times(-1);
      left = left.plus(amount);
      const { percent } = subscription.config;
      const before = (instant: number) =>
        fee
          .round(takenOff(all, fee, instant).get(key)?.off ?? Fraction.ZERO)
          .times(-1)
          .max(amount);
      const rate = Fraction.of(percent).over(100);
      const steps = (): Step[] => [
        {
          type: 'discount',
          description: `${percent}% of the usage that it applies to`,
          base,
          rate: rate.times(-1),
          amount: base.times(rate).times(-1),
        },
        ...unlessZero({
          type: 'discount',
          description: 'Discounts together take at most all of a fee',
          amount: base.times(rate).minus(off).plus(fee.round(off)).plus(amount),
        }),
      ];
      return {
        type: 'discount',
        subscription,
        description: `Discount of ${percent}%`,
        amount,
        base,
        rate,
        steps,
        before,
      };
    });
  },
};
