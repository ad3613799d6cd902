// What still stands of one invoice, period by period, after credit notes and later invoices.
import type { Calendar } from '@meterline/calendar';
import type { CreditNote, Invoice, InvoiceLine } from '@meterline/contracts';
import { Decimal, Fraction, sumDecimals, totalOf } from '@meterline/money';
import { linesByPeriod, periodOf } from './by-period.ts';

/** Some money, and the tax within it. */
export interface Taxed {
  total: Decimal;
  tax: Decimal;
}

export const NOTHING: Taxed = { total: new Decimal(0), tax: new Decimal(0) };
export const plus = (a: Taxed, b: Taxed): Taxed => ({ total: a.total.plus(b.total), tax: a.tax.plus(b.tax) });
export const minus = (a: Taxed, b: Taxed): Taxed => ({ total: a.total.minus(b.total), tax: a.tax.minus(b.tax) });
export const isNothing = ({ total, tax }: Taxed) => total.isZero() && tax.isZero();

export const taxedOf = (lines: readonly InvoiceLine[]): Taxed => ({
  total: totalOf(lines),
  tax: totalOf(lines.filter(({ type }) => type === 'tax')),
});

/** What an invoice bills for one period. */
export interface Part {
  lines: InvoiceLine[];
  /** Less its credit notes. */
  standing: Taxed;
  /** By those of its credit notes that no reissue has superseded. */
  credited: Taxed;
  /** By later invoices. */
  givenBack: Decimal;
}

/** What neither credit notes nor later invoices have given back of it. */
export const leftOf = ({ standing, givenBack }: Part) => standing.total.minus(givenBack);

export class StandingInvoice {
  /** The start of its own period. */
  readonly start: number;
  /** By the period's start, in the order of the invoice, which has its own first. */
  readonly parts = new Map<number, Part>();
  readonly notes: CreditNote[] = [];
  /** Those that took back revenue, which a write-off does only once a reissue has reversed it. */
  revenueNotes: CreditNote[] = [];
  isReplaced = false;

  constructor(
    calendar: Calendar,
    readonly invoice: Invoice,
  ) {
    this.start = periodOf(calendar, invoice).start;
    for (const [start, lines] of linesByPeriod(calendar, invoice))
      this.parts.set(start, { lines, standing: taxedOf(lines), credited: NOTHING, givenBack: new Decimal(0) });
  }

  get credited(): Decimal {
    return sumDecimals(this.notes.map(({ total }) => total));
  }

  get leftToCredit(): Decimal {
    return this.isReplaced ? new Decimal(0) : Decimal.max(0, sumDecimals([...this.parts.values()].map(leftOf)));
  }

  /**
   * What a credit note of `amount` takes from each period: what is left of the invoice's own, and then of those that it
   * corrected. A write-off can be for more than is left, and then takes what was given back as well.
   */
  split(amount: Decimal): Map<number, Decimal> {
    const taken = new Map<number, Decimal>();
    let rest = amount;
    for (const limitOf of [leftOf, (part: Part) => part.standing.total]) {
      for (const [start, part] of this.parts) {
        const before = taken.get(start) ?? new Decimal(0);
        const more = limitOf(part).minus(before).clamp(0, rest);
        taken.set(start, before.plus(more));
        rest = rest.minus(more);
      }
    }
    return taken;
  }

  credit(note: CreditNote, digits: number): void {
    const taxOn = (amount: Decimal) => Fraction.of(amount.toFixed()).times(note.tax).over(note.total).round(digits);
    let passed = new Decimal(0);
    for (const [start, total] of this.split(new Decimal(note.total))) {
      const part = this.parts.get(start) as Part;
      const taken = { total, tax: taxOn(passed.plus(total)).minus(taxOn(passed)) };
      [part.standing, part.credited] = [minus(part.standing, taken), plus(part.credited, taken)];
      passed = passed.plus(total);
    }
    this.notes.push(note);
    if (!note.writeOff) this.revenueNotes.push(note);
  }

  /** Its credit notes are superseded. If they cover its total, they have undone what it gave back too. */
  replace(): void {
    const isUndone = this.notes.length > 0 && this.credited.eq(this.invoice.total);
    for (const part of this.parts.values()) {
      part.credited = NOTHING;
      if (isUndone) part.standing = NOTHING;
    }
    this.revenueNotes = [...this.notes];
    this.isReplaced = true;
  }
}
