// The arrears of an account whose events all arrive on time.
import { DAY, hourAt } from './clock.ts';
import { datedFees } from './fees.ts';
import { invoicesOf } from './invoices.ts';
import { ofKind, once, paint } from './paint.ts';
import { costOf } from './period.ts';
import { q, total, ZERO, type Q } from './rational.ts';
import type { Scenario } from './scenario.ts';

export interface Movement {
  time: number;
  /** What it adds to the debt. */
  amount: Q;
}

export interface Step {
  status: string;
  at: number;
  owed: string;
}

function deductions(scenario: Scenario): Movement[] {
  const facts = { scenario, usage: paint(scenario, scenario.until), fees: datedFees(scenario) };
  const times = [...facts.usage.cells, ...facts.usage.counts].map(({ time }) => time);
  const hourEnds = times.map((time) => hourAt(scenario.account.timeZone, time).end);
  const ends = [...new Set([...hourEnds, ...facts.fees.map(({ time }) => time)])].sort((a, b) => a - b);
  return invoicesOf(scenario).flatMap(({ period }, index, invoices) => {
    let deducted = ZERO;
    return [...ends.filter((time) => period.start < time && time < period.end), period.end].map((time) => {
      const soFar = costOf(facts, period, invoices[index - 1]?.cost.drawn ?? new Map(), time).total;
      const amount = soFar.minus(deducted);
      deducted = soFar;
      return { time, amount };
    });
  });
}

function dues(scenario: Scenario): Movement[] {
  if (scenario.account.payment === 'balance') return deductions(scenario);
  return invoicesOf(scenario).map(({ period, dueAt, total: amount }) => ({
    time: amount.n < 0n ? period.end : dueAt,
    amount,
  }));
}

/** Right as far as the end of the last closed period. */
export function arrearsOf(scenario: Scenario): Step[] {
  const { graceDays, retentionDays } = scenario.account;
  const payments = once(ofKind(scenario.events, 'payment'));
  const movements = [
    ...dues(scenario),
    ...payments.map(({ time, amount }) => ({ time, amount: ZERO.minus(q(amount)) })),
  ];
  const debtAt = (at: number) => total(movements.filter(({ time }) => time <= at).map(({ amount }) => amount));
  const steps: Step[] = [];
  let timers: [status: string, at: number][] | undefined;
  const ring = (before: number) => {
    for (const [status, at] of timers ?? []) if (at < before) steps.push({ status, at, owed: debtAt(at).text() });
    timers = timers?.filter(([, at]) => at >= before);
  };
  for (const at of [...new Set(movements.map(({ time }) => time))].sort((a, b) => a - b)) {
    ring(at);
    // A payment comes before whatever falls due in its second.
    const paidNow = total(payments.filter(({ time }) => time === at).map(({ amount }) => q(amount)));
    const inDebt = debtAt(at).above(ZERO);
    if (timers && !(inDebt && debtAt(at - 1).above(paidNow))) {
      steps.push({ status: 'cleared', at, owed: '0' });
      timers = undefined;
    }
    if (inDebt)
      timers ??= [
        ['grace', at],
        ['frozen', at + graceDays * DAY],
        ['released', at + (graceDays + retentionDays) * DAY],
      ];
  }
  ring(Infinity);
  return steps;
}
