// What counts against an account before it is invoiced: a balance's deductions, and corrections that are on their way.
import { Arrears, cancel, schedule } from '@meterline/collections';
import { NEVER } from '@meterline/contracts';
import type { PendingCorrection, PeriodBooks } from '@meterline/invoicing';
import { Decimal, sumDecimals, totalOf } from '@meterline/money';
import type { Account } from './state.ts';
import { warnOfCreditedTwice } from './warnings.ts';

export const firstActivityOf = ({ state, terms }: Account) => Math.min(state.firstActivity, terms.firstActivity);

const unlessZero = (amount: Decimal) => (amount.isZero() ? undefined : amount.toFixed());

/** Whether an edit may have changed the closed periods since they were last worked out. */
export const needsReview = ({ state, terms }: Account) => state.invoices > 0 && (state.reviewed ?? 0) < terms.version;

/** Notes the corrections that wait for an invoice. One that lowers a period counts at once; one that raises it waits. */
export function noteCorrections({ state, terms }: Account, pending: readonly PendingCorrection[]): void {
  const totals = pending.map(({ lines }) => totalOf(lines));
  state.uninvoiced.lowered = unlessZero(sumDecimals(totals.map((total) => Decimal.min(0, total))));
  state.uninvoiced.raised = unlessZero(sumDecimals(totals.map((total) => Decimal.max(0, total))));
  state.reviewed = terms.version;
}

/** Works out again how the closed periods differ from what was billed. `at` dates any warning. */
export function reviewClosed(account: Account, books: PeriodBooks, at: number): void {
  const pending = books.pendingCorrections(books.bills(firstActivityOf(account), account.state.closedThrough));
  warnOfCreditedTwice(account, books, pending, at);
  noteCorrections(account, pending);
}

/** Works out again the bills so far of the periods that are not invoiced, as far as a balance has been deducted. */
export function noteDeductions(account: Account, books: PeriodBooks): void {
  const { state, terms } = account;
  const { deductedThrough, closedThrough } = state;
  const deducts = terms.account.payment === 'balance' && deductedThrough > closedThrough;
  const bills = deducts ? books.bills(firstActivityOf(account), deductedThrough, { neededFrom: closedThrough }) : [];
  const open = bills.filter(({ period }) => !books.isClosed(period));
  state.uninvoiced.deducted = unlessZero(sumDecimals(open.map(({ lines }) => totalOf(lines))));
}

interface Charging {
  /** Whether a balance pays for the open periods up to then. */
  deducts: boolean;
  /** Whether the closed periods may have changed. */
  reviews: boolean;
}

/** Brings the debt up to date as of the settled hour that ends at `through`, in one step. */
export function chargeThrough(
  account: Account,
  books: PeriodBooks,
  through: number,
  { deducts, reviews }: Charging,
): void {
  const { state, terms } = account;
  const arrears = new Arrears(account);
  const { charged } = arrears;
  const at = Math.max(state.deductedThrough, through);
  if (reviews) reviewClosed(account, books, at);
  if (deducts && terms.account.payment === 'balance') {
    state.deductedThrough = at;
    noteDeductions(account, books);
    scheduleFees(account, at);
  }
  arrears.afterCharging(charged, at);
}

/** Has the bill so far deducted at `at`, or as soon after as an open period can carry it. */
export function scheduleDeduction(account: Account, at: number): void {
  const { state, terms } = account;
  if (terms.account.payment !== 'balance') return;
  const first = Math.max(at, firstActivityOf(account), state.closedThrough + 1);
  if (!state.timers.some((timer) => timer.kind === 'charge' && timer.at === first))
    schedule(state, { kind: 'charge', at: first });
}

/** What an edit changes in the open period is deducted at the end of its hour, even if that hour has no usage. */
export function deductAfterEdit(account: Account, clock: number): void {
  if (firstActivityOf(account) <= clock && clock < account.terms.end)
    scheduleDeduction(account, account.terms.calendar.hourAt(clock).end);
}

/**
 * A balance pays a dated fee on its date, a savings plan or reservation after each of its hours, and a minimum or plan at
 * the period's end, even in an hour with no usage.
 */
export function scheduleFees(account: Account, after: number): void {
  const { terms, state } = account;
  const { payment, plan, changes } = terms.account;
  cancel(state, 'fees');
  if (payment !== 'balance') return;
  const first = (plan ?? changes) ? firstActivityOf(account) : terms.firstActivity;
  const from = Math.max(after, state.deductedThrough);
  if (first === NEVER || from >= terms.end) return;
  const period = terms.calendar.periodAt(Math.max(from, first));
  const next = terms.fees(period).find(({ date }) => date > from);
  const hourEnds = terms
    .accruing({ start: from, end: period.end })
    .map(({ active }) => terms.calendar.hourAt(Math.max(from, active.start)).end);
  schedule(state, { kind: 'fees', at: Math.min(next?.date ?? period.end, terms.end, ...hourEnds) });
}
