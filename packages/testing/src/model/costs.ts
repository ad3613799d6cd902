// What all of an account's periods should cost, by the events that have arrived.
import { subscriptionFees, type Fee } from './fees.ts';
import { paint } from './paint.ts';
import { costOf, type Cost, type Facts } from './period.ts';
import type { Period, Scenario } from './scenario.ts';
import { firstActivity, periodOf } from './terms.ts';

export function factsAt(scenario: Scenario, knownAt: number, charges: readonly Fee[]): Facts {
  return { scenario, usage: paint(scenario, knownAt), fees: [...subscriptionFees(scenario), ...charges] };
}

/** From the period of the first activity to the last that has begun by `upTo`. */
export function periodsOf(scenario: Scenario, upTo: number): Period[] {
  const fees = subscriptionFees(scenario).map(({ time }) => time - 1);
  const periods = [];
  let period = periodOf(scenario, Math.min(upTo, firstActivity(scenario), ...fees));
  for (; period.start <= upTo; period = periodOf(scenario, period.end)) periods.push(period);
  return periods;
}

/** The last of `periods` is costed as far as `upTo`. */
export function costsOf(facts: Facts, periods: readonly Period[], upTo = Infinity): Cost[] {
  const costs: Cost[] = [];
  for (const period of periods) {
    costs.push(costOf(facts, period, costs.at(-1)?.drawn ?? new Map(), Math.min(upTo, period.end)));
  }
  return costs;
}
