// The lines of an invoice that replaces another.
import { secondsOf, type Range } from '@meterline/calendar';
import type { CreditNote, Invoice, InvoiceLine } from '@meterline/contracts';
import { Decimal } from '@meterline/money';
import { line } from '@meterline/rating';
import type { Terms } from '@meterline/terms';
import { linesByPeriod, periodOf } from './by-period.ts';
import { taxedOf, type History, type Taxed } from './history.ts';
import type { PeriodBooks } from './period-books.ts';

export interface Reissue {
  old: Invoice;
  /** It credits all that was left to credit, if anything was. */
  note: CreditNote | undefined;
  /** These two are as they were before that note. */
  history: History;
  books: PeriodBooks;
  /** What the period should cost now, or undefined if it can no longer change. */
  lines: InvoiceLine[] | undefined;
}

/** Takes off what other documents still bill for a period, so that it is billed once. */
function lessStanding(terms: Terms, period: Range, { total, tax }: Taxed): InvoiceLine[] {
  if (total.isZero()) return [];
  const correctsPeriod = true;
  const description = total.gt(0) ? 'Less what earlier invoices still bill' : 'Given back beyond what was billed';
  return [
    line(terms, 'correction', description, period, tax.minus(total), { correctsPeriod }),
    ...(tax.isZero() ? [] : [line(terms, 'tax', 'Tax on that', period, tax.negated(), { correctsPeriod })]),
  ];
}

const rangeOf = (from: string, to: string) => ({ start: secondsOf(from), end: secondsOf(to) });

/**
 * The period's own lines, and the old invoice's corrections of other periods. Mostly the credit note has undone the old
 * invoice, and that is all. Where it could not, or a later invoice has corrected the period, a line takes that off.
 */
export function reissuedLines(terms: Terms, { old, note, history, books, lines: rated }: Reissue): InvoiceLine[] {
  const own = periodOf(terms.calendar, old).start;
  const ownRange = rangeOf(old.periodStart, old.periodEnd);
  const after = history.replacing(old, note);
  const [stoodBefore, standing] = [history.standingOf(old), after.standingOf(old)];
  const carried = [...linesByPeriod(terms.calendar, old)].flatMap(([start, lines]) => {
    if (start === own && rated) return [];
    const [billed, stands] = [taxedOf(lines), standing.get(start) as Taxed];
    const [{ from, to }] = lines as [InvoiceLine];
    if (start === own) return [...lines, ...lessStanding(terms, ownRange, stands)];
    if (stands.total.eq(billed.total)) return [];
    // A reissue of that period has superseded what was credited of it here, which must not be billed a second time.
    const credited = billed.total.minus(stoodBefore.get(start)?.total ?? 0);
    const book = books.find(start);
    const superseded = book ? Decimal.max(0, credited.minus(book.credited ?? 0)) : 0;
    return [...lines, ...lessStanding(terms, rangeOf(from, to), { ...stands, total: stands.total.plus(superseded) })];
  });
  return rated ? [...rated, ...lessStanding(terms, ownRange, after.standingFor(own)), ...carried] : carried;
}
