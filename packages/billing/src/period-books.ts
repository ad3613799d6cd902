import { parseInstant, type Period } from '@meterline/calendar';
import type { Invoice, InvoiceLine } from '@meterline/contracts';
import { Fraction } from '@meterline/money';
import type { Drawn, PeriodUsage, Terms } from '@meterline/terms';
import { correctionLines, withLines } from './corrections.ts';
import type { Books, PeriodBook } from './documents.ts';
import { billPeriod } from './period-bill.ts';

export interface Bill {
  period: Period;
  lines: InvoiceLine[];
  /** From packs and credits, up to the end of this period. */
  drawn: Drawn;
}

/** The middle of a period names it, even if newer zone data has moved its ends. */
export const middleOf = (from: string, to: string) =>
  Math.floor(((parseInstant(from) ?? 0) + (parseInstant(to) ?? 0)) / 2);

/** The periods of one account that can still change: their usage, and what has been billed for them. */
export class PeriodBooks {
  constructor(
    private readonly books: Books,
    private readonly terms: Terms,
  ) {}

  book(start: number): PeriodBook {
    const { periods } = this.books;
    let book = periods.find((period) => period.start === start);
    if (!book) {
      periods.push((book = { start, usage: [], billed: [], deducted: '0' }));
      periods.sort((a, b) => a.start - b.start);
    }
    return book;
  }

  setUsage(usage: readonly PeriodUsage[]): void {
    for (const { periodStart, totals } of usage) this.book(periodStart).usage = totals;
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
    for (let at = Math.max(first, books.finalBefore, terms.carriesOver ? 0 : neededFrom); at < until;) {
      const period = terms.calendar.periodAt(at);
      const usage = books.periods.find(({ start }) => start === period.start)?.usage ?? [];
      const facts = { period, usage, charges: [], active: firstActivity < period.end - 1 };
      bills.push({ period, lines: billPeriod(terms, facts, drawn, until), drawn: new Map(drawn) });
      at = period.end;
    }
    return bills;
  }

  /** The lines of the invoice for the last of `bills`: its own, and corrections of the closed ones. */
  invoiceLines(bills: readonly Bill[], closedThrough: number): InvoiceLine[] {
    const corrections = bills
      .filter(({ period }) => period.end <= closedThrough)
      .flatMap(({ period, lines }) => correctionLines(this.terms, period, lines, this.book(period.start).billed));
    return [...(bills.at(-1)?.lines ?? []), ...corrections];
  }

  /** Enters each line under the period that it is for. */
  enter({ periodStart, periodEnd, lines }: Invoice): void {
    const byPeriod = new Map<number, InvoiceLine[]>();
    for (const line of lines) {
      const middle = line.correctsPeriod ? middleOf(line.from, line.to) : middleOf(periodStart, periodEnd);
      const { start } = this.terms.calendar.periodAt(middle);
      byPeriod.set(start, [...(byPeriod.get(start) ?? []), line]);
    }
    for (const [start, own] of byPeriod) this.book(start).billed = withLines(this.book(start).billed, own);
  }

  /** Forgets the periods that can no longer change, but for what they drew. */
  finalize(bills: readonly Bill[], before: number): void {
    const { books } = this;
    const last = bills.findLast(({ period }) => period.end <= before);
    if (!last) return;
    books.finalBefore = last.period.end;
    books.drawn = [...last.drawn].map(([id, quantity]) => [id, quantity.toRatio()]);
    books.periods = books.periods.filter(({ start }) => start >= books.finalBefore);
  }
}
