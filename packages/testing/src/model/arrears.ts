// The arrears of an account whose events all arrive on time.
import { DAY, hourAt } from './clock.ts';
import { creditNotesOf, creditedOn, factsAt, invoicesOf, periodsOf } from './invoices.ts';
import { ofKind, once } from './paint.ts';
import { costOf } from './period.ts';
import { money } from './prices.ts';
import { q, total, ZERO, type Q } from './rational.ts';
import type { Scenario } from './scenario.ts';
import { usesOf } from './uses.ts';

export interface Movement {
  time: number;
  /** What it adds to the debt. */
  amount: Q;
  /** Where it is dated before it is known. */
  dated?: number;
}

export interface Step {
  status: string;
  at: number;
  owed: string;
}

function deductions(scenario: Scenario): Movement[] {
  const facts = factsAt(scenario, scenario.until);
  const times = [...facts.usage.cells, ...facts.usage.counts, ...facts.usage.reversals].map(({ time }) => time);
  // A level's stretch can start with a figure in an hour that has no usage.
  for (const period of periodsOf(scenario, scenario.until)) {
    times.push(...usesOf(scenario, facts.usage, period).map(({ time }) => time));
  }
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

/** A credit note that comes before its invoice is due lowers what falls due. A later one is like a payment. */
function movementsOf(scenario: Scenario): { charges: Movement[]; payments: Movement[] } {
  const invoices = invoicesOf(scenario);
  const notes = creditNotesOf(scenario, invoices);
  const moved = (kind: 'payment' | 'refund') =>
    once(ofKind(scenario.events, kind)).map(({ time, amount }) => ({ time, amount: q(amount) }));
  const early = notes.filter(({ time, invoice }) => time < (invoices[invoice - 1]?.dueAt ?? 0));
  const dues = invoices.map(({ period, issuedAt, dueAt, total: amount }, index) => {
    if (amount.n < 0n) return { time: issuedAt, dated: period.end, amount };
    return { time: dueAt, amount: amount.minus(creditedOn(early, index + 1)) };
  });
  const credits = notes
    .filter((note) => !early.includes(note))
    .map((note) => ({ time: note.time, amount: note.total }));
  return {
    charges: [...(scenario.account.payment === 'balance' ? deductions(scenario) : dues), ...moved('refund')],
    payments: [...moved('payment'), ...credits],
  };
}

/** Right as far as the end of the last closed period. */
export function arrearsOf(scenario: Scenario): Step[] {
  const { graceDays, retentionDays } = scenario.account;
  const { charges, payments } = movementsOf(scenario);
  const movements: Movement[] = [
    ...charges,
    ...payments.map(({ time, amount }) => ({ time, amount: amount.negated() })),
  ];
  const holds = (debt: Q) => money(scenario, debt).above(ZERO);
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
    const paidNow = total(payments.filter(({ time }) => time === at).map(({ amount }) => amount));
    const inDebt = holds(debtAt(at));
    if (timers && !(inDebt && holds(debtAt(at - 1).minus(paidNow)))) {
      const dated = movements.find((one) => one.time === at && one.dated)?.dated ?? at;
      steps.push({ status: 'cleared', at: Math.max(dated, steps.at(-1)?.at ?? 0), owed: '0' });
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
