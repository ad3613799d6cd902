// The fees that fall on a period's invoice.
import { DAY_SECONDS, intersect, overlapSeconds, type Period } from '@meterline/calendar';
import { Fraction } from '@meterline/money';
import type { PlanStretch } from './plans.ts';
import { labelled, rulesOf, type Fee, type SubscriptionVersion } from './subscriptions/index.ts';
import { joinFees } from './subscriptions/join-fees.ts';

/** No fee is dated further before the time that it pays for than a license's longest cycle. */
const LONGEST_CYCLE_SECONDS = 370 * DAY_SECONDS;

/** The dated fees that this version of a subscription charges. Only a correction can be dated at the account's end: nothing starts there. */
function datedFeesOf(subscription: SubscriptionVersion, period: Period): Fee[] {
  const { governs, accountEnd } = subscription;
  return (rulesOf(subscription).datedFees?.(subscription, period) ?? [])
    .filter(({ date }) => date >= governs.start && date < governs.end)
    .filter(({ type, date }) => date < accountEnd || type === 'correction');
}

/** A fee for a term counts evenly by month, and one for no term in the period of its date. */
export function advanceFeeShares(subscription: SubscriptionVersion, period: Period) {
  const fees = datedFeesOf(subscription, { ...period, start: period.start - LONGEST_CYCLE_SECONDS });
  return fees.flatMap(({ type, date, covers, quantity, unitPrice, perMonth }) => {
    if (perMonth) return { type, amount: perMonth.times(overlapSeconds(covers, period)).over(period.monthSeconds) };
    return date >= period.start && date < period.end ? { type, amount: quantity.times(unitPrice) } : [];
  });
}

export function feesOf(subscription: SubscriptionVersion, period: Period): Fee[] {
  const { active, accountEnd } = subscription;
  const rules = rulesOf(subscription);
  const dated = datedFeesOf(subscription, period).filter(({ date }) => date > period.start && date <= period.end);
  const fee = overlapSeconds(active, period) > 0 ? rules.periodFee?.(subscription, period) : undefined;
  return fee
    ? [...dated, { ...fee, date: Math.min(period.end, accountEnd), covers: intersect(active, period) }]
    : dated;
}

/** The subscriptions' fees on a period's invoice, in the order of their dates. */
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
