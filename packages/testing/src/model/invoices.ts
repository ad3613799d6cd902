// At every close, all periods are worked out afresh from the events that have arrived.
import { dateAt, dayStart, plusDays } from './clock.ts';
import { datedFees } from './fees.ts';
import { ofKind, once, paint } from './paint.ts';
import { costOf, type Cost, type Facts } from './period.ts';
import { money } from './prices.ts';
import { least, most, q, total, ZERO, type Q } from './rational.ts';
import type { Period, Scenario } from './scenario.ts';
import { closeOf, endOf, firstActivity, periodOf } from './terms.ts';

export interface Invoice {
  period: Period;
  issuedAt: number;
  dueAt: number;
  cost: Cost;
  /** By the start of the period corrected. */
  corrections: Map<number, Q>;
  total: Q;
}

export interface CreditNote {
  time: number;
  invoice: number;
  total: Q;
}

export function factsAt(scenario: Scenario, knownAt: number): Facts {
  return { scenario, usage: paint(scenario, knownAt), fees: datedFees(scenario, knownAt) };
}

/** From the period of the first activity to the last that has begun by `upTo`. */
export function periodsOf(scenario: Scenario, upTo: number): Period[] {
  const fees = datedFees(scenario, Infinity).map(({ time }) => time - 1);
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

/** Those asked for before `knownAt`. One for an invoice that is not out, or for more than it has left, is refused. */
export function creditNotesOf(scenario: Scenario, invoices: readonly Invoice[], knownAt = Infinity): CreditNote[] {
  const notes: CreditNote[] = [];
  const requests = once(ofKind(scenario.events, 'credit')).sort((a, b) => a.arrival - b.arrival);
  for (const { time, arrival, invoice, amount } of requests) {
    const credited = invoices[invoice - 1];
    if (!credited || arrival < credited.issuedAt || arrival >= knownAt) continue;
    const issued = invoices.filter(({ issuedAt }) => issuedAt <= arrival);
    const left = credited.total.minus(creditedOn(notes, invoice)).minus(givenBackOf(invoice, issued, notes));
    const wanted = amount ? money(scenario, q(amount)) : left;
    if (wanted.above(ZERO) && !wanted.above(left)) notes.push({ time, invoice, total: wanted });
  }
  return notes;
}

export const creditedOn = (notes: readonly CreditNote[], invoice: number): Q =>
  total(notes.filter((note) => note.invoice === invoice).map((note) => note.total));

/** What later invoices have given back of one. A correction gives back first what was billed last. */
function givenBackOf(number: number, invoices: readonly Invoice[], notes: readonly CreditNote[]): Q {
  const standing = (period: Period, count: number) => {
    const { billed, credited } = historyOf(period, invoices.slice(0, count), notes);
    return billed.minus(credited);
  };
  return total(
    invoices.slice(0, number).map(({ period }) => {
      const own = standing(period, number).minus(standing(period, number - 1));
      return most(ZERO, least(own, standing(period, number).minus(standing(period, invoices.length))));
    }),
  );
}

/** What `invoices` have billed for a period, and how much of that was credited. */
function historyOf({ start }: Period, invoices: readonly Invoice[], notes: readonly CreditNote[]) {
  let [billed, credited] = [ZERO, ZERO];
  for (const [index, { period, cost, corrections }] of invoices.entries()) {
    let left = creditedOn(notes, index + 1);
    // A note takes from its invoice's own period first.
    for (const [from, amount] of [[period.start, cost.total] as const, ...corrections]) {
      const taken = least(left, most(amount, ZERO));
      left = left.minus(taken);
      if (from === start) [billed, credited] = [billed.plus(amount), credited.plus(taken)];
    }
  }
  return { billed, credited };
}

/** What a closed period now costs, less what it was billed. No more is given back than its credit notes left. */
export function correctionOf(cost: Cost, invoices: readonly Invoice[], notes: readonly CreditNote[]): Q {
  const { billed, credited } = historyOf(cost.period, invoices, notes);
  const difference = cost.total.minus(billed);
  return credited.n ? most(difference, least(ZERO, credited.minus(billed))) : difference;
}

/**
 * One for every period that has closed, but after the account's end only for one with something to carry. The account's
 * first activity comes before any of them closes.
 */
export function invoicesOf(scenario: Scenario): Invoice[] {
  const { timeZone, dueDays, payment } = scenario.account;
  const periods = periodsOf(scenario, scenario.until);
  const invoices: Invoice[] = [];
  for (const [index, period] of periods.entries()) {
    const issuedAt = closeOf(scenario, period);
    if (issuedAt > scenario.until) break;
    const costs = costsOf(factsAt(scenario, issuedAt), periods.slice(0, index + 1));
    const cost = costs.pop() as Cost;
    const notes = creditNotesOf(scenario, invoices, issuedAt);
    const corrections = new Map(costs.map((now) => [now.period.start, correctionOf(now, invoices, notes)]));
    const amounts = [cost.total, ...corrections.values()];
    if (period.start >= endOf(scenario) && !cost.lines.has('adjustment') && !amounts.some(({ n }) => n)) continue;
    const due = dayStart(timeZone, plusDays(dateAt(timeZone, issuedAt), dueDays));
    const dueAt = payment === 'balance' ? period.end : Math.max(due, issuedAt);
    invoices.push({ period, issuedAt, dueAt, cost, corrections, total: total(amounts) });
  }
  return invoices;
}
