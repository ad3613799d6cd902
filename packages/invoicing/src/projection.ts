// An account's bills as they would stand at an instant, with usage that is not settled yet. Nothing here is stored.
import { overlapSeconds, type Period } from '@meterline/calendar';
import type { InvoiceLine } from '@meterline/contracts';
import { feeLine, feesIn } from '@meterline/rating';
import type { Terms } from '@meterline/terms';
import type { BooksOwner } from './books.ts';
import { draftOf, type Draft } from './drafts.ts';
import type { Bill, PeriodBooks } from './period-books.ts';

export interface BillSoFar {
  period: Period;
  /** With the corrections that wait for its invoice. */
  lines: InvoiceLine[];
  /** The part that has passed of the plans' and commitments' fees, which are billed at the period's end. */
  accrued: InvoiceLine[];
}

export class Projection {
  private open: Bill[] | undefined;

  /** `books` are a copy, with the usage up to `now`. */
  constructor(
    private readonly account: Pick<BooksOwner, 'terms' | 'state'>,
    private readonly books: PeriodBooks,
    private readonly firstActivity: number,
    readonly now: number,
  ) {}

  get terms(): Terms {
    return this.account.terms;
  }

  /** Every period that can still change, up to the present one as far as it has come, with its trace. */
  bills(): Bill[] {
    const until = Math.max(this.now, this.account.state.closedThrough + 1);
    return this.books.bills(Math.min(this.firstActivity, until - 1), until, { tracedFrom: 0 });
  }

  soFar(): BillSoFar {
    const { books, account, now } = this;
    const until = Math.max(now, account.state.closedThrough + 1);
    const bills = books.bills(Math.min(this.firstActivity, until - 1), until, { tracedFrom: until - 1 });
    const bill = bills.at(-1) as Bill;
    const isNext = bills.find(({ period }) => !books.isClosed(period)) === bill;
    const inLines = account.terms.accruing(bill.period).map(({ id }) => id);
    const accrued = feesIn(account.terms, bill)
      .filter(({ id }) => id === undefined || !inLines.includes(id))
      .filter(
        ({ type, date, covers }) =>
          (type === 'commitment_fee' || type === 'plan_fee') && date > until && covers.start < now,
      )
      .map((fee) => {
        const covers = { start: fee.covers.start, end: Math.min(now, fee.covers.end) };
        const quantity = fee.quantity.times(overlapSeconds(covers, fee.covers)).over(fee.covers.end - fee.covers.start);
        return feeLine(account.terms, { ...fee, covers, quantity });
      });
    const lines = [...bill.lines, ...(isNext ? books.corrections(bills) : [])];
    return { period: account.terms.shownPart(bill.period), lines, accrued };
  }

  /** The next invoice, if its period has ended: as it would be at its close, or now if it is held past that. */
  draft(): Draft | undefined {
    const { terms, state } = this.account;
    if (this.firstActivity > this.now) return undefined;
    const period = terms.calendar.periodAt(state.closedThrough || this.firstActivity);
    if (terms.shownPart(period).end > this.now) return undefined;
    const lines = this.linesUntil(period.end, period.start);
    return lines.length > 0 ? draftOf(terms, period, lines, Math.max(terms.closeOf(period), this.now)) : undefined;
  }

  /** Every line that would be invoiced if the periods up to the one around `until` closed with the usage so far. */
  uninvoiced(until = this.now): InvoiceLine[] {
    const { terms, state } = this.account;
    const { end } = terms.calendar.periodAt(Math.max(until, this.now, state.closedThrough));
    return this.firstActivity < end ? this.linesUntil(end, Infinity) : [];
  }

  /** The periods that are not invoiced yet, as far as they have come. */
  get openBills(): Bill[] {
    const { books, firstActivity, now, account } = this;
    // A count in a period's very first second is in that period's bill.
    const starts = account.terms.calendar.periodAt(now).start === now;
    this.open ??= books
      .bills(firstActivity, starts ? now + 1 : now, { neededFrom: account.state.closedThrough })
      .filter(({ period }) => !books.isClosed(period));
    return this.open;
  }

  private linesUntil(end: number, tracedFrom: number): InvoiceLine[] {
    const { books } = this;
    const bills = books.bills(this.firstActivity, end, { tracedFrom });
    return [
      ...bills.flatMap(({ period, lines }) => (books.isClosed(period) ? [] : lines)),
      ...books.corrections(bills),
    ];
  }
}
