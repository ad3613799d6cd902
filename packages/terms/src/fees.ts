// The fees that fall on a period's invoice.
import { intersect, overlapSeconds, type Period } from '@meterline/calendar';
import { Fraction } from '@meterline/money';
import type { PlanStretch } from './plans.ts';
import { labelled, rulesOf, type Fee, type SubscriptionVersion } from './subscriptions/index.ts';
import { joinFees } from './subscriptions/join-fees.ts';

/** Only a correction can be dated at the account's end: nothing starts there. */
export function feesOf(subscription: SubscriptionVersion, period: Period): Fee[] {
  const { governs, active, accountEnd } = subscription;
  const rules = rulesOf(subscription);
  const dated = (rules.datedFees?.(subscription, period) ?? [])
    .filter(({ date }) => date > period.start && date <= period.end && date >= governs.start && date < governs.end)
    .filter(({ type, date }) => date < accountEnd || type === 'correction');
  const fee = overlapSeconds(active, period) > 0 ? rules.periodFee?.(subscription, period) : undefined;
  return fee
    ? [...dated, { ...fee, date: Math.min(period.end, accountEnd), covers: intersect(active, period) }]
    : dated;
}

/** In the order of their dates. */
export function subscriptionFees(all: readonly SubscriptionVersion[], period: Period): (Fee & { id: string })[] {
  const named = (subscription: SubscriptionVersion) =>
    feesOf(subscription, period).map((fee) => ({
      ...fee,
      id: subscription.id,
      description: labelled(subscription, fee.description),
    }));
  return joinFees(all.flatMap(named)).sort((a, b) => a.date - b.date);
}

/** Each stretch's share of its plan's fee, billed with the period's usage. */
export function planFees(stretches: readonly PlanStretch[], period: Period): Fee[] {
  return stretches
    .filter(({ active, figure }) => overlapSeconds(active, period) > 0 && figure !== '0')
    .map(({ plan, figure, active }) => ({
      type: 'plan_fee',
      description: `Plan ${plan}`,
      date: period.end,
      covers: intersect(active, period),
      quantity: Fraction.of(overlapSeconds(active, period)).over(period.monthSeconds),
      unitPrice: Fraction.of(figure),
    }));
}
