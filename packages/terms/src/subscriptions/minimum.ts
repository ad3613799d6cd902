import { overlapSeconds, type Period } from '@meterline/calendar';
import type { Minimum } from '@meterline/contracts';
import { Fraction } from '@meterline/money';
import type { SubscriptionVersion, Rules } from './rules.ts';
import { unlessZero, type Step } from './usage-fee.ts';

/** The times in a period during which some minimum is in force, each with the highest one. */
function timesInForce(highestFirst: readonly SubscriptionVersion<Minimum>[], period: Period) {
  const edges = highestFirst
    .flatMap(({ active }) => [Math.max(active.start, period.start), Math.min(active.end, period.end)])
    .sort((a, b) => a - b);
  return edges.flatMap((start, index) => {
    const highest = highestFirst.find(({ active }) => active.start <= start && start < active.end);
    return highest ? { start, end: edges[index + 1] ?? start, amount: Fraction.of(highest.config.amount) } : [];
  });
}

/**
 * At the period's end, raises the usage fee, with the fees that the highest minimum `counts`, to the minimum. Each second
 * adds its share of the highest in force, so a renewal adds up, and two at once do not. The true-up arises evenly over
 * those seconds.
 */
export const minimum: Rules<Minimum> = {
  adjust(all, { period, complete, before, metersBefore, charged, round }) {
    const minimums = all.toSorted((a, b) => Fraction.of(b.config.amount).compare(a.config.amount));
    const [subscription] = minimums;
    if (!subscription || !complete) return [];
    const [usage, fees] = [before(period.end), charged(subscription.config.counts ?? [])];
    const base = usage.plus(fees);
    const times = timesInForce(minimums, period);
    const least = Fraction.sum(times.map(({ start, end, amount }) => amount.times(end - start))).over(
      period.monthSeconds,
    );
    const amount = round(least).minus(base);
    if (amount.compare(0) <= 0) return [];
    const secondsBefore = (end: number) =>
      times.reduce((seconds, time) => seconds + overlapSeconds(time, { start: period.start, end }), 0);
    const arisen = (instant: number) => round(amount.times(secondsBefore(instant)).over(secondsBefore(period.end)));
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
