// The usage fee, as the subscriptions that act on it see it.
import type { Period } from '@meterline/calendar';
import type { AdjustmentStep, LineType } from '@meterline/contracts';
import { Fraction } from '@meterline/money';
import type { SubscriptionVersion } from './version.ts';

/** How much of each pack and credit has been used, by its balanceKey. */
export type Drawn = Map<string, Fraction>;

export interface UsageFee {
  /** An account's last period ends with the account. */
  period: Period;
  /** Whether the period is over. */
  complete: boolean;
  drawn: Drawn;
  round(amount: Fraction): Fraction;
  /** By SKU, what the meters charge for the usage before an instant. A level arises evenly over its stretch. */
  metersBefore(instant: number): ReadonlyMap<string, Fraction>;
  /** The fee for the usage before an instant, after the adjustments so far. */
  before(instant: number): Fraction;
  /** What the fees of these types come to for the period. One that is paid in advance counts where it is used up. */
  charged(types: readonly LineType[]): Fraction;
}

export interface Step extends Pick<AdjustmentStep, 'type' | 'description'> {
  base?: Fraction;
  rate?: Fraction;
  amount: Fraction;
}

/** For a step that is worth telling only if it changed something. */
export const unlessZero = (step: Step): Step[] => (step.amount.isZero() ? [] : [step]);

export interface Adjustment {
  type: LineType;
  subscription: SubscriptionVersion;
  description: string;
  /** In whole minor units. */
  amount: Fraction;
  base?: Fraction;
  rate?: Fraction;
  /** They add up to `amount`, but for its rounding. Only a trace asks for them. */
  steps: () => Step[];
  /** How much of it arose before an instant. Left out, it is no part of the fee that later steps see. */
  before?(instant: number): Fraction;
}

export interface Growth<H> {
  amount: Fraction;
  inForce: H[];
}

/** What an amount grew by up to `until`, between each start or end of a term and the next. */
export function growth<H extends SubscriptionVersion>(
  all: readonly H[],
  period: Period,
  before: (instant: number) => Fraction,
  until = period.end,
): Growth<H>[] {
  const edges = all.flatMap(({ active }) => [active.start, active.end]).filter((at) => at > period.start && at < until);
  const whole = before(period.end);
  let [start, reached] = [period.start, Fraction.ZERO];
  return [...new Set([...edges, until])]
    .sort((a, b) => a - b)
    .map((end) => {
      // A volume price can fall as usage grows, so no stretch may count for more than the whole.
      const amount = before(end).min(whole).minus(reached).max(0);
      const inForce = all.filter(({ active }) => active.start <= start && start < active.end);
      [start, reached] = [end, reached.plus(amount)];
      return { amount, inForce };
    });
}
