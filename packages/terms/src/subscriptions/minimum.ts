import type { Period } from '@meterline/calendar';
import type { Minimum } from '@meterline/contracts';
import { Fraction } from '@meterline/money';
import type { SubscriptionVersion, Rules } from './rules.ts';
import { unlessZero, type Step } from './usage-fee.ts';

/** Each second adds its share of the highest minimum in force, so a renewal adds up, and two at once do not. */
function leastFee(highestFirst: readonly SubscriptionVersion<Minimum>[], period: Period): Fraction {
  const edges = highestFirst
    .flatMap(({ active }) => [Math.max(active.start, period.start), Math.min(active.end, period.end)])
    .sort((a, b) => a - b);
  const shares = edges.map((from, index) => {
    const inForce = highestFirst.find(({ active }) => active.start <= from && from < active.end);
    return Fraction.of(inForce?.config.amount ?? 0).times((edges[index + 1] ?? from) - from);
  });
  return Fraction.sum(shares).over(period.monthSeconds);
}

/** At the period's end, raises the usage fee, with the lines that the highest minimum `counts`, to the minimum. */
export const minimum: Rules<Minimum> = {
  adjust(all, { period, complete, before, metersBefore, charged, round }) {
    const minimums = all.toSorted((a, b) => Fraction.of(b.config.amount).compare(a.config.amount));
    const [subscription] = minimums;
    if (!subscription || !complete) return [];
    const [usage, fees] = [before(period.end), charged(subscription.config.counts ?? [])];
    const base = usage.plus(fees);
    const amount = round(leastFee(minimums, period)).minus(base);
    if (amount.compare(0) <= 0) return [];
    const arisen = (instant: number) => (instant < period.end ? Fraction.ZERO : amount);
    const steps = (): Step[] => {
      const discounted = usage.compare(Fraction.sum(metersBefore(period.end).values())) !== 0;
      return [
        { type: 'minimum', description: 'Minimum for the period', amount: amount.plus(base) },
        { type: 'minimum', description: `Less usage${discounted ? ' after discounts' : ''}`, amount: usage.times(-1) },
        ...unlessZero({ type: 'minimum', description: 'Less the fees that count towards it', amount: fees.times(-1) }),
      ];
    };
    return [{ type: 'true_up', subscription, description: 'Minimum spend', amount, base, steps, before: arisen }];
  },
};
