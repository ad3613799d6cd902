import { groupBy, type CreditNote, type Invoice, type InvoiceLine } from '@meterline/contracts';
import { Decimal, Fraction, sumDecimals, totalOf } from '@meterline/money';
import { isLicenseLine, isSameCycle } from '@meterline/rating';
import type { Terms } from '@meterline/terms';
import { creditedByPeriod, linesByPeriod, periodOf } from './by-period.ts';

/** Some money, and the tax within it. */
export interface Taxed {
  total: Decimal;
  tax: Decimal;
}

const NOTHING: Taxed = { total: new Decimal(0), tax: new Decimal(0) };

export const taxedOf = (lines: readonly InvoiceLine[]): Taxed => ({
  total: totalOf(lines),
  tax: totalOf(lines.filter(({ type }) => type === 'tax')),
});

/** All of an account's invoices and credit notes, and what still stands of them. */
export class History {
  private readonly notesByInvoice: Map<number, CreditNote[]>;

  /** `beingReplaced` is the number of an invoice whose replacement is not made yet. */
  constructor(
    private readonly terms: Pick<Terms, 'calendar' | 'digits'>,
    readonly invoices: readonly Invoice[],
    private readonly notes: readonly CreditNote[],
    private readonly beingReplaced?: number,
  ) {
    this.notesByInvoice = groupBy(notes, ({ invoice }) => invoice);
  }

  /** The history once a reissue has credited `old` with `note`. */
  replacing(old: Invoice, note: CreditNote | undefined): History {
    return new History(this.terms, this.invoices, note ? [...this.notes, note] : this.notes, old.number);
  }

  notesOf({ number }: Invoice): CreditNote[] {
    return this.notesByInvoice.get(number) ?? [];
  }

  credited(invoice: Invoice): Decimal {
    return sumDecimals(this.notesOf(invoice).map(({ total }) => total));
  }

  replacementOf({ number }: Invoice): Invoice | undefined {
    return this.invoices.find(({ replaces }) => replaces === number);
  }

  /** All that neither credit notes nor later invoices have given back yet. */
  leftToCredit(invoice: Invoice): Decimal {
    if (this.isReplaced(invoice)) return new Decimal(0);
    const givenBack = this.givenBackByCorrections(invoice).plus(this.givenBackOfLicenses(invoice));
    return Decimal.max(0, new Decimal(invoice.total).minus(this.credited(invoice)).minus(givenBack));
  }

  /** What an invoice has billed for each period, less its credit notes. One that was replaced whole leaves nothing. */
  standingOf(invoice: Invoice): Map<number, Taxed> {
    const { calendar, digits } = this.terms;
    const credited = this.credited(invoice);
    const isUndone = this.isReplaced(invoice) && credited.eq(invoice.total);
    const parts = creditedByPeriod(calendar, invoice, credited);
    const creditedTax = Fraction.of(sumDecimals(this.notesOf(invoice).map(({ tax }) => tax)).toFixed());
    const standing = new Map<number, Taxed>();
    for (const [start, lines] of linesByPeriod(calendar, invoice)) {
      const [{ total, tax }, part] = [taxedOf(lines), parts.get(start) ?? new Decimal(0)];
      const partTax = part.isZero() ? 0 : creditedTax.times(part.toFixed()).over(credited.toFixed()).round(digits);
      standing.set(start, isUndone ? NOTHING : { total: total.minus(part), tax: tax.minus(partTax) });
    }
    return standing;
  }

  /** What `invoices` together have billed for a period, less their credit notes. */
  standingFor(periodStart: number, invoices = this.invoices): Taxed {
    const parts = invoices.map((invoice) => this.standingOf(invoice).get(periodStart) ?? NOTHING);
    return { total: sumDecimals(parts.map(({ total }) => total)), tax: sumDecimals(parts.map(({ tax }) => tax)) };
  }

  private isReplaced(invoice: Invoice): boolean {
    return invoice.number === this.beingReplaced || this.replacementOf(invoice) !== undefined;
  }

  /** The number of the invoice that first carried what this one bills for a period. A reissue rates its own anew. */
  private firstCarrier(invoice: Invoice, periodStart: number): number {
    const old = invoice.replaces === undefined ? undefined : this.invoices[invoice.replaces - 1];
    const isOwn = periodOf(this.terms.calendar, invoice).start === periodStart;
    return old && !isOwn ? this.firstCarrier(old, periodStart) : invoice.number;
  }

  /** A correction gives back first what was billed last. */
  private givenBackByCorrections(invoice: Invoice): Decimal {
    const amounts = [...this.standingOf(invoice)].map(([start, { total }]) => {
      const place = this.firstCarrier(invoice, start);
      const later = this.invoices.filter((other) => this.firstCarrier(other, start) > place);
      return this.standingFor(start, later).total.negated().clamp(0, Decimal.max(0, total));
    });
    return sumDecimals(amounts);
  }

  /** A license that is cut or ended is refunded in a later period, with that period's tax. */
  private givenBackOfLicenses(invoice: Invoice): Decimal {
    const withTax = ({ taxRate }: Invoice, lines: readonly InvoiceLine[]) =>
      totalOf(lines)
        .times(new Decimal(taxRate ?? 0).plus(1))
        .toDecimalPlaces(this.terms.digits);
    const ownStart = periodOf(this.terms.calendar, invoice).start;
    const later = this.invoices.filter(
      (one) => periodOf(this.terms.calendar, one).start > ownStart && !this.isReplaced(one),
    );
    const cycles = groupBy(invoice.lines.filter(isLicenseLine), ({ subscription, to }) => `${to} ${subscription}`);
    const amounts = [...cycles.values()].map((own) => {
      const changes = later.map((one) =>
        withTax(
          one,
          one.lines.filter((line) => isLicenseLine(line) && isSameCycle(line, own[0])),
        ),
      );
      return sumDecimals(changes)
        .negated()
        .clamp(0, Decimal.max(0, withTax(invoice, own)));
    });
    return sumDecimals(amounts);
  }
}
