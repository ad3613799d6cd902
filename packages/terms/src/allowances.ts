// What a SKU's subscriptions and the account's plans include in a period.
import { overlapSeconds } from '@meterline/calendar';
import { ALLOWANCE_TYPES } from '@meterline/contracts';
import { Fraction } from '@meterline/money';
import type { PlanStretch } from './plans.ts';
import {
  isLevel,
  rulesOf,
  type Allowance,
  type SubscriptionVersion,
  type MeterContext,
} from './subscriptions/index.ts';

/** Those with one `balanceKey` are drawn on as one, unless they are `lasting`. */
export type NamedAllowance = Allowance & Pick<SubscriptionVersion, 'id' | 'balanceKey'>;

/** For a level, the largest of the period's plans counts whole. */
function ofPlans(stretches: readonly PlanStretch[], { period, sku }: MeterContext): NamedAllowance[] {
  const all = stretches
    .filter(({ active }) => overlapSeconds(active, period) > 0)
    .map(({ plan, figure, active, since }): NamedAllowance => {
      const named = { type: 'plan', id: plan, balanceKey: `plan ${since}` } as const;
      if (isLevel(sku)) return { ...named, quantity: Fraction.of(figure), covers: period };
      const quantity = Fraction.of(figure).times(overlapSeconds(active, period)).over(period.monthSeconds);
      return { ...named, quantity, covers: active };
    });
  return isLevel(sku) ? all.sort((a, b) => b.quantity.compare(a.quantity)).slice(0, 1) : all;
}

/** Commitments to a level include the most that they have together at any instant. The others add only their terms. */
function atTheirPeak(commitments: readonly NamedAllowance[], { period }: MeterContext): NamedAllowance[] {
  const sum = (some: readonly NamedAllowance[]) => Fraction.sum(some.map(({ quantity }) => quantity));
  const [peak = []] = commitments
    .map(({ covers }) => Math.max(covers.start, period.start))
    .map((at) => commitments.filter(({ covers }) => covers.start <= at && at < covers.end))
    .sort((a, b) => sum(b).compare(sum(a)));
  return commitments.map((one) => ({
    ...one,
    balanceKey: 'level',
    quantity: peak.includes(one) ? one.quantity : Fraction.ZERO,
  }));
}

/** In the order in which they are drawn on. `subscriptions` are those of the SKU, earliest expiry first. */
export function allowancesOf(
  subscriptions: readonly SubscriptionVersion[],
  plans: readonly PlanStretch[],
  meter: MeterContext,
): NamedAllowance[] {
  const bought = subscriptions.flatMap((one) => {
    const allowance = rulesOf(one).allowance?.(one, meter);
    return allowance ? [{ ...allowance, id: one.id, balanceKey: one.balanceKey }] : [];
  });
  const all = [...bought, ...ofPlans(plans, meter)];
  return ALLOWANCE_TYPES.flatMap((type) => {
    const some = all.filter((one) => one.type === type);
    return type === 'commitment' && isLevel(meter.sku) ? atTheirPeak(some, meter) : some;
  });
}
