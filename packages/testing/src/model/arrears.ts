// The arrears of an account whose money events arrive on time. If it pays from a balance, its usage must too.
import { DAY, remembered } from './clock.ts';
import { costsOf, factsAt, periodsOf } from './costs.ts';
import { deductionsOf } from './deductions.ts';
import type { Cost } from './period.ts';
import { money } from './prices.ts';
import { ZERO, type Q } from './rational.ts';
import { isMoney } from './scenario.ts';
import { lowering, pendingAt } from './standing.ts';
import type { Moment, Story } from './story.ts';
import { settledThrough } from './terms.ts';

interface Movement {
  time: number;
  /** As of when it counts. */
  dated: number;
  /** What it adds to the debt that is due. */
  amount: Q;
  /** Late usage comes after all else in its second, even a timer. */
  isLast?: boolean;
}

export interface Step {
  status: string;
  at: number;
  owed: string;
}

function deductions({ scenario, charges }: Story): Movement[] {
  if (scenario.account.payment !== 'balance') return [];
  const facts = factsAt(scenario, scenario.until, charges);
  const costs = costsOf(facts, periodsOf(scenario, scenario.until).slice(0, -1));
  return costs
    .flatMap(({ period }, index) => deductionsOf(facts, period, costs[index - 1]?.drawn ?? new Map()))
    .map(({ time, amount }) => ({ time, dated: time, amount }));
}

/** How each step of the story, and each arrival of late usage, moves the debt. Deductions are left out. */
function invoicing(story: Story): Movement[] {
  const { scenario } = story;
  const periods = periodsOf(scenario, scenario.until);
  const usage = scenario.events.filter((event) => !isMoney(event));
  const known = new Map<string, Cost[]>();
  const debtAt = (moment: Moment, knownAt: number) => {
    const key = `${moment.billed.size} ${usage.filter(({ arrival }) => arrival < knownAt).length}`;
    const closed = periods.slice(0, moment.billed.size);
    const costs = remembered(known, key, () => costsOf(factsAt(scenario, knownAt, moment.charges), closed));
    const deducted = scenario.account.payment === 'balance' ? moment.firstBilled : ZERO;
    const due = moment.invoiced.minus(moment.notYetDue).minus(deducted);
    return due.plus(lowering(pendingAt(scenario, moment, costs))).minus(moment.cash);
  };
  const arrivals = new Set(usage.flatMap(({ time, arrival }) => (time < arrival ? arrival : [])));
  const debts = [
    ...story.moments.map((moment) => ({ time: moment.time, dated: moment.dated, debt: debtAt(moment, moment.time) })),
    ...[...arrivals].map((time) => {
      return { time, dated: settledThrough(scenario, time), debt: debtAt(story.at(time), time + 1), isLast: true };
    }),
  ].sort((a, b) => a.time - b.time);
  return debts.map(({ debt, ...rest }, index) => ({ ...rest, amount: debt.minus(debts[index - 1]?.debt ?? ZERO) }));
}

/** Right as far as the end of the last closed period. */
export function arrearsOf(story: Story): Step[] {
  const { scenario } = story;
  const { graceDays, retentionDays } = scenario.account;
  const steps: Step[] = [];
  let debt = ZERO;
  let timers: [status: string, at: number][] | undefined;
  const ring = (before: number) => {
    for (const [status, at] of timers ?? []) if (at < before) steps.push({ status, at, owed: debt.text() });
    timers = timers?.filter(([, at]) => at >= before);
  };
  const movements = [...invoicing(story), ...deductions(story)].sort((a, b) => a.time - b.time);
  for (const { time, dated, amount, isLast } of movements) {
    ring(isLast ? time + 1 : time);
    debt = debt.plus(amount);
    if (money(scenario, debt).above(ZERO) === Boolean(timers)) continue;
    const at = Math.max(dated, steps.at(-1)?.at ?? 0);
    steps.push(timers ? { status: 'cleared', at, owed: '0' } : { status: 'grace', at, owed: debt.text() });
    const frozen = at + graceDays * DAY;
    timers = timers
      ? undefined
      : [
          ['frozen', frozen],
          ['released', frozen + retentionDays * DAY],
        ];
  }
  ring(Infinity);
  return steps;
}
