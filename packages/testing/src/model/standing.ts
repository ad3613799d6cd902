// Where an account stands at one instant, by the events that have arrived.
import { hourAt } from './clock.ts';
import { datedFees } from './fees.ts';
import { correctionOf, costsOf, creditNotesOf, periodsOf, type Invoice } from './invoices.ts';
import { ofKind, once, paint } from './paint.ts';
import { unspentCredit, type Cost } from './period.ts';
import { least, q, total, ZERO, type Q } from './rational.ts';
import type { Scenario } from './scenario.ts';
import { closeOf } from './terms.ts';
import { isReachedBy } from './usage-alerts.ts';

/** Payments and credit notes, less refunds. */
function paidAt(scenario: Scenario, invoices: readonly Invoice[], clock: number): Q {
  const arrived = once(scenario.events.filter(({ arrival }) => arrival <= clock));
  const sum = (kind: 'payment' | 'refund') => total(ofKind(arrived, kind).map(({ amount }) => q(amount)));
  const credited = total(creditNotesOf(scenario, invoices, clock + 1).map((note) => note.total));
  return sum('payment').minus(sum('refund')).plus(credited);
}

/** What the bills as far as `upTo` leave of a balance, the corrections that wait, and the open period's bill. */
function deducted(scenario: Scenario, invoices: readonly Invoice[], clock: number, upTo: number) {
  const issued = invoices.filter(({ issuedAt }) => issuedAt <= clock);
  const notes = creditNotesOf(scenario, issued, clock + 1);
  const facts = { scenario, usage: paint(scenario, clock + 1), fees: datedFees(scenario, clock) };
  const costs = costsOf(facts, periodsOf(scenario, upTo), upTo);
  const isClosed = ({ period }: Cost) => closeOf(scenario, period) <= clock;
  const pending = costs.filter(isClosed).map((cost) => correctionOf(cost, issued, notes));
  const charged = total([...issued, ...costs.filter((cost) => !isClosed(cost))].map((bill) => bill.total));
  const left = paidAt(scenario, issued, clock).minus(charged);
  return { left, pending, open: costs.filter((cost) => !isClosed(cost)).at(-1) };
}

/** Of an account that pays from a balance. A correction that raises a closed period waits for its invoice. */
export function balanceAt(scenario: Scenario, invoices: readonly Invoice[], clock: number): Q {
  const settled = hourAt(scenario.account.timeZone, clock - scenario.catalog.settleDelaySeconds).start;
  const { left, pending } = deducted(scenario, invoices, clock, settled);
  return left.minus(total(pending.map((amount) => least(amount, ZERO))));
}

/** The names of the alerts whose condition is true of the usage before `clock`. */
export function alertsAt(scenario: Scenario, invoices: readonly Invoice[], clock: number): string[] {
  const { left, pending, open } = deducted(scenario, invoices, clock, clock);
  const balance = left.minus(total(pending)).plus(unspentCredit(scenario, open?.drawn ?? new Map(), clock));
  return Object.entries(scenario.account.alerts ?? {})
    .filter(([, alert]) => ('balance' in alert ? !balance.above(q(alert.balance)) : isReachedBy(alert, open)))
    .map(([name]) => name);
}
