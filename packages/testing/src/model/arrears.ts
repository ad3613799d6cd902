// The arrears of an account whose events all arrive on time.
import { DAY } from './clock.ts';
import { deductionsOf } from './deductions.ts';
import { creditNotesOf, creditedOn, factsAt, invoicesOf } from './invoices.ts';
import { ofKind, once } from './paint.ts';
import { money } from './prices.ts';
import { q, total, ZERO, type Q } from './rational.ts';
import type { Scenario } from './scenario.ts';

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
  return invoicesOf(scenario).flatMap(({ period }, index, invoices) =>
    deductionsOf(facts, period, invoices[index - 1]?.cost.drawn ?? new Map()),
  );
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
  let debt = ZERO;
  const debts = movements
    .toSorted((a, b) => a.time - b.time)
    .map(({ time, amount }) => ({ time, debt: (debt = debt.plus(amount)) }));
  const debtAt = (at: number) => debts.findLast(({ time }) => time <= at)?.debt ?? ZERO;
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
