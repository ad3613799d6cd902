// What a SKU's subscriptions and the account's plans include in a period.
import { overlapSeconds, type Period } from '@meterline/calendar';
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

/** From an instant on, usage draws on an allowance only until so much of it has been drawn. */
export interface DrawLimit {
  from: number;
  most: Fraction;
}

/** Allowances with the same `balanceKey` are added up and drawn on as one, unless they are `lasting`. */
export interface NamedAllowance extends Allowance, Pick<SubscriptionVersion, 'id' | 'balanceKey'> {
  /** In order of time. Where they are set, they say which usage may draw on it, and `covers` does not. */
  limits?: readonly DrawLimit[];
  /** For a pack on a level: the part of what it had left at the period's start that `covers` may draw. */
  share?: Fraction;
}

const shareOfMonth = (quantity: string, seconds: number, { monthSeconds }: Period) =>
  Fraction.of(quantity).times(seconds).over(monthSeconds);

/** For each change of what the plan includes: what the period would include, had the plan of that moment stayed. */
function hadThePlanStayed(stretches: readonly PlanStretch[], period: Period): DrawLimit[] {
  const steps = stretches
    .flatMap(({ figure, active }, index) => [
      { from: Math.max(active.start, period.start), figure },
      ...(active.end < (stretches[index + 1]?.active.start ?? period.end) ? [{ from: active.end, figure: '0' }] : []),
    ])
    .filter(({ figure }, index, all) => figure !== all[index - 1]?.figure);
  let earned = Fraction.ZERO;
  return steps.map(({ from, figure }, index) => {
    const most = earned.plus(shareOfMonth(figure, period.end - from, period));
    earned = earned.plus(shareOfMonth(figure, (steps[index + 1]?.from ?? period.end) - from, period));
    return { from, most };
  });
}

/** The period's plans give one allowance. It is listed as their shares, which usage draws on one after another. */
function ofPlans(all: readonly PlanStretch[], { period, sku }: MeterContext): NamedAllowance[] {
  const stretches = all.filter(({ active }) => overlapSeconds(active, period) > 0);
  const totalLimits = hadThePlanStayed(stretches, period);
  let earlierShares = Fraction.ZERO;
  return stretches.map(({ plan, figure, active }): NamedAllowance => {
    const named = { type: 'plan', id: plan, balanceKey: `plan ${active.start}`, covers: active } as const;
    if (isLevel(sku)) return { ...named, quantity: Fraction.of(figure) };
    const quantity = shareOfMonth(figure, overlapSeconds(active, period), period);
    const limits = totalLimits.map(({ from, most }) => ({ from, most: most.minus(earlierShares).min(quantity) }));
    earlierShares = earlierShares.plus(quantity);
    return { ...named, quantity, limits };
  });
}

/**
 * In the order in which they are drawn on. `subscriptions` are those of the SKU, earliest expiry first. Those of a level
 * are whole, however little of the period they cover.
 */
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
  return ALLOWANCE_TYPES.flatMap((type) => all.filter((one) => one.type === type));
}

/** The lowest among some allowances, if any has one. */
export const overageRateOf = (allowances: readonly Allowance[]): string | undefined =>
  allowances.flatMap(({ overageRate }) => overageRate ?? []).sort((a, b) => Fraction.of(a).compare(b))[0];
