// Invoicing the periods that windowing has closed, in order, unless one is held.
import { secondsOf, type Period } from '@meterline/calendar';
import { Arrears } from '@meterline/collections';
import { middleOf, type Invoice, type InvoiceEvent } from '@meterline/contracts';
import {
  draftOf,
  invoiceFor,
  keepFinalAllowances,
  lastTotalOf,
  openBooks,
  reviewCause,
  type Draft,
  type PeriodBooks,
} from '@meterline/invoicing';
import { isOfEarlierRelease } from '@meterline/migrations';
import { noteCorrections, noteDeductions, reviewClosed, scheduleFees } from './balance.ts';
import { issue, nextStoredInvoice } from './documents.ts';
import { earnThrough, enterInvoice, type Entering } from './entering.ts';
import type { Account, Closing } from './state.ts';
import { post, readBalances } from './stored-journal.ts';
import { warnOfCreditedTwice, warnOfHold } from './warnings.ts';

/** The invoice of the next period to be closed, as it would be at `clock`. After the account's end it may have no lines. */
export function nextDraft({ state, terms }: Account, books: PeriodBooks, { periodStart }: Closing, clock: number) {
  const period = terms.calendar.periodAt(periodStart);
  const bills = books.bills(state.firstActivity, period.end, { tracedFrom: period.start });
  const pending = books.pendingCorrections(bills);
  const lines = [...(bills.at(-1)?.lines ?? []), ...pending.flatMap((correction) => correction.lines)];
  return { period, bills, pending, draft: draftOf(terms, period, lines, clock) };
}

/** Whether a stored invoice was out at `clock`. One that waited, or is a reissue, may have come later in that second. */
function wasOutBy({ issuedAt, lateThrough }: Invoice, clock: number): boolean {
  return lateThrough === undefined ? secondsOf(issuedAt) <= clock : secondsOf(issuedAt) < clock;
}

/** Why a draft must wait for approval, if it must. */
async function holdCause(account: Account, draft: Draft, clock: number): Promise<string | undefined> {
  const { state, terms } = account;
  const { review } = terms.account;
  if ((!state.hold && !review) || draft.lines.length === 0) return undefined;
  const stored = await nextStoredInvoice(account);
  if (stored && wasOutBy(stored.data, clock)) return undefined;
  if (state.hold) return state.hold.cause;
  return reviewCause(review ?? {}, draft, lastTotalOf((await readBalances(account)).invoices));
}

/** Issues the draft, or enters the stored invoices up to that of its period. Returns those that were stored. */
async function enterPeriod(account: Account, period: Period, draft: Draft, clock: number, entering: Entering) {
  const { name, state, terms } = account;
  const found: InvoiceEvent[] = [];
  for (let covered = false; !covered;) {
    const stored = await nextStoredInvoice(account);
    // A stored reissue waits for its own event, unless it stands in the way of this period's invoice.
    if (draft.lines.length === 0 && (!stored || stored.data.replaces !== undefined)) break;
    const { data } =
      stored ?? issue(account, invoiceFor(name, state.invoices + 1, draft, terms.calendar.format(clock)));
    const middle = middleOf(data.periodStart, data.periodEnd);
    if (middle >= period.end) break;
    covered = middle >= period.start;
    await enterInvoice(account, data, entering);
    if (stored) found.push(stored);
  }
  return found;
}

/** Invoices a period with the corrections of those before it. Returns false if its invoice is held instead. */
async function closePeriod(
  account: Account,
  closing: Closing & { hasWaited: boolean },
  clock: number,
  isApproved: boolean,
): Promise<boolean> {
  const { state, terms } = account;
  const books = await openBooks(account);
  const { period, bills, pending, draft } = nextDraft(account, books, closing, clock);
  const cause = isApproved ? undefined : await holdCause(account, draft, clock);
  if (cause !== undefined) {
    state.hold = { cause, since: clock };
    warnOfHold(account, draft, cause, clock);
    return false;
  }
  if (isApproved || draft.lines.length > 0) state.hold = undefined;
  warnOfCreditedTwice(account, books, pending, clock);
  const arrears = new Arrears(account);
  const { charged } = arrears;
  // An invoice that is issued after its time starts no arrears in the past.
  const notBefore = clock > terms.closeOf(period) ? terms.settledThrough(clock) : terms.shownPart(period).end;
  const issued = closing.hasWaited ? { ...draft, ...books.lateUsage } : draft;
  const stored = await enterPeriod(account, period, issued, clock, { books, bills, notBefore });
  if ((await readBalances(account)).deferrals.length > 0)
    await post(account, (journal) => earnThrough(account, journal, bills));
  state.closedThrough = period.end;
  if (stored.some(isOfEarlierRelease)) books.waiveDifferences(bills);
  keepFinalAllowances(account, books, bills, closing.finalBefore);
  books.close(bills, closing.finalBefore);
  if (stored.length > 0) reviewClosed(account, books, clock);
  else noteCorrections(account, []);
  noteDeductions(account, books);
  arrears.afterCharging(charged, notBefore);
  scheduleFees(account, period.end);
  return true;
}

/** Closes the periods that wait, until one is held. With `isApproved` the first is not. */
export async function closeWaiting(account: Account, clock: number, isApproved = false): Promise<void> {
  const { state } = account;
  const waiting = state.closings ?? [];
  let closed = 0;
  for (const closing of waiting) {
    if (!(await closePeriod(account, { ...closing, hasWaited: isApproved }, clock, isApproved && closed === 0))) break;
    closed++;
  }
  state.closings = closed < waiting.length ? waiting.slice(closed) : undefined;
}
