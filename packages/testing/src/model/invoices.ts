// At every close, all periods are worked out afresh from the events that have arrived.
import { dateAt, dayStart, periodAt, plusDays } from './clock.ts';
import { datedFees } from './fees.ts';
import { paint } from './paint.ts';
import { costOf, type Cost, type Facts } from './period.ts';
import { ZERO, type Q } from './rational.ts';
import type { Scenario, Span } from './scenario.ts';

export interface Invoice {
  period: Span;
  dueAt: number;
  cost: Cost;
  /** By the start of the period corrected. */
  corrections: Map<number, Q>;
  total: Q;
}

export const closeDelay = ({ catalog }: Scenario): number =>
  Math.max(catalog.closeDelaySeconds, catalog.settleDelaySeconds);

/** From the period of the first activity to the last that has closed. */
export function periodsOf(scenario: Scenario): Span[] {
  const { account, events, until } = scenario;
  const starts = Object.values(account.subscriptions).map(({ start }) => dayStart(account.timeZone, start));
  const fees = datedFees(scenario).map(({ time }) => time - 1);
  const periods = [];
  let period = periodAt(account, Math.min(until, ...starts, ...fees, ...events.map(({ time }) => time)));
  for (; period.end + closeDelay(scenario) <= until; period = periodAt(account, period.end)) periods.push(period);
  return periods;
}

export function costsOf(facts: Facts, periods: readonly Span[]): Cost[] {
  const costs: Cost[] = [];
  for (const period of periods) costs.push(costOf(facts, period, costs.at(-1)?.drawn ?? new Map()));
  return costs;
}

/** One for every period of `periodsOf`. The account's first activity comes before any of them closes. */
export function invoicesOf(scenario: Scenario): Invoice[] {
  const { timeZone, dueDays } = scenario.account;
  const periods = periodsOf(scenario);
  const fees = datedFees(scenario);
  let billed: Cost[] = [];
  return periods.map((period, index) => {
    const usage = paint(scenario, period.end + closeDelay(scenario));
    const costs = costsOf({ scenario, usage, fees }, periods.slice(0, index + 1));
    const cost = costs[index] as Cost;
    const corrections = new Map<number, Q>();
    let { total } = cost;
    for (const [earlier, before] of billed.entries()) {
      const difference = (costs[earlier]?.total ?? ZERO).minus(before.total);
      corrections.set(periods[earlier]?.start ?? 0, difference);
      total = total.plus(difference);
    }
    billed = costs;
    return {
      period,
      cost,
      corrections,
      total,
      dueAt: dayStart(timeZone, plusDays(dateAt(timeZone, period.end), dueDays)),
    };
  });
}
