// The alerts on spend and usage, which start again with each period.
import { usedOf, type Drawn } from './meter.ts';
import { paint } from './paint.ts';
import { costOf, type Cost } from './period.ts';
import { q, ZERO } from './rational.ts';
import type { Alert, Scenario } from './scenario.ts';
import { firstActivity, periodOf } from './terms.ts';

export function isReachedBy(alert: Alert, cost: Cost | undefined): boolean {
  if ('spend' in alert) return !q(alert.spend).above(cost?.lines.get('usage_fee') ?? ZERO);
  return 'used' in alert && !q(alert.used).above(usedOf(cost?.meters ?? [], alert.sku));
}

/** The names of those that the whole period before `end` reaches, by the events that arrived before `knownAt`. */
export function alertsAtEnd(scenario: Scenario, end: number, knownAt: number): string[] {
  const facts = { scenario, usage: paint(scenario, knownAt), fees: [] };
  let cost: Cost | undefined;
  for (
    let period = periodOf(scenario, firstActivity(scenario));
    period.start < end;
    period = periodOf(scenario, period.end)
  ) {
    cost = costOf(facts, period, cost?.drawn ?? (new Map() as Drawn));
  }
  return Object.entries(scenario.account.alerts ?? {}).flatMap(([name, alert]) =>
    isReachedBy(alert, cost) ? name : [],
  );
}
