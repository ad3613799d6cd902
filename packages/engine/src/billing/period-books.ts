import { secondsOf, type Period } from '@meterline/calendar';
import { compareText, groupBy, type Invoice, type InvoiceLine } from '@meterline/contracts';
import { Decimal, Fraction, sumDecimals, totalOf } from '@meterline/money';
import type { Drawn, PeriodUsage, Terms, UsageTotal } from '@meterline/terms';
import type { Books, Ledger, PeriodBook } from './documents.ts';
import {
  correctionLines,
  forgivenBy,
  leftOf,
  mattersAfter,
  ratePeriod,
  withLines,
  type AddedCharge,
  type PeriodFacts,
} from '@meterline/rating';
import { withTax } from '@meterline/tax';

export interface Bill extends PeriodFacts {
  lines: InvoiceLine[];
  /** From packs and credits, up to the end of this period. */
  drawn: Drawn;
}

/** The middle of a period names it, even if newer zone data has moved its ends. */
export const middleOf = (from: string, to: string) => Math.floor((secondsOf(from) + secondsOf(to)) / 2);

const inOrder = (a: AddedCharge, b: AddedCharge) =>
  a.date - b.date || compareText(a.description, b.description) || compareText(a.amount, b.amount);

/** The periods of one account that can still change: their usage, and what has been billed for them. */
export class PeriodBooks {
  constructor(
    private readonly books: Books,
    private readonly terms: Terms,
    private readonly ledger: Pick<Ledger, 'closedThrough'>,
  ) {}

  book(start: number): PeriodBook {
    const { periods } = this.books;
    let book = this.find(start);
    if (!book) {
      periods.push((book = { start, usage: [], billed: [], deducted: '0' }));
      periods.sort((a, b) => a.start - b.start);
    }
    return book;
  }

  usageOf(start: number): UsageTotal[] {
    return this.find(start)?.usage ?? [];
  }

  setUsage(usage: readonly PeriodUsage[]): void {
    for (const { periodStart, totals } of usage) this.book(periodStart).usage = totals;
  }

  /** Those that no invoice has carried yet, in the order of their dates. */
  get charges(): readonly AddedCharge[] {
    return this.books.charges ?? [];
  }

  /** It goes on the first invoice still to come whose period ends on or after its date. */
  addCharge(charge: AddedCharge): void {
    this.books.charges = [...this.charges, charge].sort(inOrder);
  }

  /** What the balance has paid, or been given back, ahead of invoices that are still to come. */
  get deductedAhead(): Decimal {
    const { closedThrough } = this.ledger;
    return sumDecimals(
      this.books.periods.map((book) => (book.start < closedThrough ? (book.givenBack ?? '0') : book.deducted)),
    );
  }

  /**
   * What each period that starts before `until` should cost, in order, since each leaves its packs and credits to
   * the next. A caller that needs no period before `neededFrom` is spared them where nothing carries over.
   */
  bills(firstActivity: number, until: number, neededFrom = 0): Bill[] {
    const { books, terms } = this;
    const first = Math.min(firstActivity, books.periods[0]?.start ?? firstActivity);
    const drawn: Drawn = new Map(books.drawn.map(([id, ratio]) => [id, Fraction.ofRatio(ratio)]));
    const bills: Bill[] = [];
    let waiting = this.charges;
    for (
      let at = Math.max(first, books.finalBefore, terms.carriesOver ? 0 : neededFrom);
      at < until || (at === until && at === firstActivity);
    ) {
      const period = terms.calendar.periodAt(at);
      const closed = this.isClosed(period);
      const due = closed ? [] : waiting.filter(({ date }) => date <= terms.shownPart(period).end);
      waiting = waiting.slice(due.length);
      const charges = closed ? (this.find(period.start)?.charges ?? []) : due;
      const active = firstActivity < period.end - 1;
      const facts = { period, usage: this.usageOf(period.start), charges, forgiven: books.forgiven ?? [], active };
      bills.push(
        Object.assign(facts, {
          lines: withTax(terms, period, ratePeriod(terms, facts, drawn, until)),
          drawn: new Map(drawn),
        }),
      );
      at = period.end;
    }
    return bills;
  }

  isClosed(period: Period): boolean {
    return period.end <= this.ledger.closedThrough;
  }

  /** The lines that would correct those of `bills` that are closed. */
  corrections(bills: readonly Bill[]): InvoiceLine[] {
    return bills
      .filter(({ period }) => this.isClosed(period))
      .flatMap(({ period, lines }) =>
        correctionLines(this.terms, this.terms.shownPart(period), lines, this.find(period.start) ?? { billed: [] }),
      );
  }

  /** Enters each line under the period that it is for. */
  enter(invoice: Invoice): void {
    for (const [start, own] of this.byPeriod(invoice))
      this.book(start).billed = withLines(this.book(start).billed, own);
  }

  /**
   * A credit note takes from its invoice's own period first, and then from those that the invoice corrected. Returns
   * how much of it a correction has given back already.
   */
  enterCredit(invoice: Invoice, creditedBefore: string, amount: string): Decimal {
    let twice = new Decimal(0);
    const forgiven = forgivenBy(invoice, creditedBefore, amount, this.ledger.closedThrough);
    if (forgiven.length > 0) this.books.forgiven = [...(this.books.forgiven ?? []), ...forgiven];
    let [passed, left] = [new Decimal(creditedBefore), new Decimal(amount)];
    for (const [start, lines] of this.byPeriod(invoice)) {
      const billed = Decimal.max(0, totalOf(lines));
      const taken = Decimal.min(left, Decimal.max(0, billed.minus(passed)));
      [passed, left] = [Decimal.max(0, passed.minus(billed)), left.minus(taken)];
      if (taken.isZero() || start < this.books.finalBefore) continue;
      const book = this.book(start);
      book.credited = taken.plus(book.credited ?? 0).toFixed();
      twice = twice.plus(leftOf(book.billed, book.credited).negated().clamp(0, taken));
    }
    return twice;
  }

  /** Closes the last of `bills`, and returns what the balance paid ahead of its invoice. */
  close(bills: readonly Bill[], finalBefore: number): Decimal {
    const { books } = this;
    const { period, charges } = bills.at(-1) as Bill;
    const book = this.book(period.start);
    const ahead = sumDecimals([book.deducted, ...books.periods.map(({ givenBack = '0' }) => givenBack)]);
    for (const earlier of books.periods) delete earlier.givenBack;
    if (charges.length > 0) [book.charges, books.charges] = [[...charges], this.charges.slice(charges.length)];
    this.finalize(bills, finalBefore);
    return ahead;
  }

  /** Forgets the periods that can no longer change, but for what they drew. */
  private finalize(bills: readonly Bill[], before: number): void {
    const { books } = this;
    const last = bills.findLast(({ period }) => period.end <= before);
    if (!last) return;
    books.finalBefore = last.period.end;
    books.drawn = [...last.drawn].map(([id, quantity]) => [id, quantity.toRatio()]);
    books.forgiven &&= books.forgiven.filter((cycle) => mattersAfter(cycle, books.finalBefore));
    books.periods = books.periods.filter(({ start }) => start >= books.finalBefore);
  }

  private find(start: number): PeriodBook | undefined {
    return this.books.periods.find((period) => period.start === start);
  }

  private byPeriod({ periodStart, periodEnd, lines }: Invoice): Map<number, InvoiceLine[]> {
    return groupBy(lines, ({ correctsPeriod, from, to }) => {
      const middle = correctsPeriod ? middleOf(from, to) : middleOf(periodStart, periodEnd);
      return this.terms.calendar.periodAt(middle).start;
    });
  }
}
