// Paying from a balance: what each settled hour deducts, and what a lowered period gives back.
import { NEVER } from '@meterline/contracts';
import { Decimal, totalOf } from '@meterline/money';
import { Arrears, cancel, schedule } from './arrears.ts';
import type { Account } from './context.ts';
import type { PeriodBooks } from './period-books.ts';

const firstActivityOf = ({ ledger, terms }: Account) => Math.min(ledger.firstActivity, terms.firstActivity);

/** Whether an edit may have changed a balance account's closed periods since they were last worked out. */
export const needsReview = ({ ledger, terms }: Account) =>
  ledger.invoices > 0 && terms.account.payment === 'balance' && (ledger.reviewed ?? 0) < terms.version;

/** A closed period that has fallen is given back at once. One that has risen waits for its invoice. Returns the change. */
export function reviewClosed(account: Account, books: PeriodBooks): Decimal {
  const { ledger, terms } = account;
  let [change, waiting] = [new Decimal(0), new Decimal(0)];
  for (const bill of books.bills(firstActivityOf(account), ledger.closedThrough)) {
    const correction = totalOf(books.corrections([bill]));
    const book = books.book(bill.period.start);
    change = change.plus(Decimal.min(0, correction)).minus(book.givenBack ?? 0);
    waiting = waiting.plus(Decimal.max(0, correction));
    book.givenBack = correction.lt(0) ? correction.toFixed() : undefined;
  }
  ledger.reviewed = terms.version;
  ledger.corrections = waiting.isZero() ? undefined : waiting.toFixed();
  return change;
}

/** Deducts the open periods' bills so far, less what was deducted before. `change` moves the balance in the same step. */
export function deduct(account: Account, books: PeriodBooks, through: number, change = new Decimal(0)): void {
  const { ledger } = account;
  const at = (ledger.deductedThrough = Math.max(ledger.deductedThrough, through));
  let amount = change;
  for (const { period, lines } of books.bills(firstActivityOf(account), at, ledger.closedThrough)) {
    if (books.isClosed(period)) continue;
    const book = books.book(period.start);
    amount = amount.plus(totalOf(lines)).minus(book.deducted);
    book.deducted = totalOf(lines).toFixed();
  }
  new Arrears(account).charge(amount, at);
  scheduleFees(account, at);
}

/** Has the bill so far deducted at `at`, or as soon after as an open period can carry it. */
export function scheduleDeduction(account: Account, at: number): void {
  const { ledger, terms } = account;
  if (terms.account.payment !== 'balance') return;
  const first = Math.max(at, firstActivityOf(account), ledger.closedThrough + 1);
  if (!ledger.pending.some((item) => item.kind === 'charge' && item.at === first))
    schedule(ledger, { kind: 'charge', at: first });
}

/** What an edit changes in the open period is deducted at the end of its hour, even if that hour has no usage. */
export function deductAfterEdit(account: Account, clock: number): void {
  if (firstActivityOf(account) <= clock && clock < account.terms.end)
    scheduleDeduction(account, account.terms.calendar.hourAt(clock).end);
}

/** A balance pays a dated fee on its date, and a minimum or plan at the period's end, even in an hour with no usage. */
export function scheduleFees(account: Account, after: number): void {
  const { terms, ledger } = account;
  const { payment, plan, changes } = terms.account;
  cancel(ledger, 'fees');
  if (payment !== 'balance') return;
  const first = (plan ?? changes) ? firstActivityOf(account) : terms.firstActivity;
  const from = Math.max(after, ledger.deductedThrough);
  if (first === NEVER || from >= terms.end) return;
  const period = terms.calendar.periodAt(Math.max(from, first));
  const next = terms.fees(period).find(({ date }) => date > from);
  schedule(ledger, { kind: 'fees', at: next?.date ?? Math.min(period.end, terms.end) });
}
