// The lines of an invoice that replaces another.
import { secondsOf, type Range } from '@meterline/calendar';
import type { CreditNote, Invoice, InvoiceLine } from '@meterline/contracts';
import { line } from '@meterline/rating';
import type { Terms } from '@meterline/terms';
import { periodOf } from './by-period.ts';
import type { History } from './history.ts';
import { NOTHING, isNothing, minus, plus, taxedOf, type Taxed } from './standing-invoice.ts';

export interface Reissue {
  old: Invoice;
  /** It credits all that was left to credit, if anything was. */
  note: CreditNote | undefined;
  /** As it was before that note. */
  history: History;
  /** What the period should cost now, or undefined if that is what it was billed, and it can no longer change. */
  lines: InvoiceLine[] | undefined;
}

/** Takes off what other documents still bill for a period, so that it is billed once. */
function lessStanding(terms: Terms, period: Range, standing: Taxed): InvoiceLine[] {
  if (isNothing(standing)) return [];
  const { total, tax } = standing;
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
export function reissuedLines(terms: Terms, { old, note, history, lines: rated }: Reissue): InvoiceLine[] {
  const own = periodOf(terms.calendar, old).start;
  const after = history.replacing(old, note);
  /** The lines, less what brings them to `wanted`. */
  const comingTo = (wanted: Taxed, lines: InvoiceLine[], period: Range) => [
    ...lines,
    ...lessStanding(terms, period, minus(taxedOf(lines), wanted)),
  ];
  const cost = rated ? taxedOf(rated) : plus(history.sumFor(own, 'standing'), history.sumFor(own, 'credited'));
  const ownLines = rated ?? history.partsOf(old).get(own)?.lines ?? [];
  const carried = [...history.partsOf(old)].flatMap(([start, { lines, standing, credited }]) => {
    const again = minus(plus(standing, credited), after.partsOf(old).get(start)?.standing ?? NOTHING);
    const [{ from, to }] = lines as [InvoiceLine];
    return start === own || isNothing(again) ? [] : comingTo(again, lines, rangeOf(from, to));
  });
  const ownRange = rangeOf(old.periodStart, old.periodEnd);
  return [...comingTo(minus(cost, after.sumFor(own, 'standing')), ownLines, ownRange), ...carried];
}
