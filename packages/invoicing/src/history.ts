import { groupBy, type CreditNote, type Invoice, type InvoiceLine } from '@meterline/contracts';
import { Decimal, totalOf } from '@meterline/money';
import { isLicenseLine, isSameCycle } from '@meterline/rating';
import type { Terms } from '@meterline/terms';
import { linesByPeriod } from './by-period.ts';
import { NOTHING, StandingInvoice, leftOf, plus, type Part, type Taxed } from './standing-invoice.ts';

/** Lines of an earlier invoice that a reissue states again. */
export interface Restated {
  invoice: Invoice;
  lines: InvoiceLine[];
  /** The invoice's credit notes that have taken back revenue. */
  notes: CreditNote[];
}

/** All of an account's invoices and credit notes, gone through in order to find what still stands of them. */
export class History {
  private readonly standing: StandingInvoice[] = [];
  /** By an invoice's first line for a license's cycle: what later invoices have refunded of that cycle. */
  private readonly refunded = new Map<InvoiceLine, Decimal>();

  /** `latestInvoices` has, by a note's number, that of the latest invoice when it was issued: by default, its own. */
  constructor(
    private readonly terms: Pick<Terms, 'calendar' | 'digits'>,
    readonly invoices: readonly Invoice[],
    private readonly notes: readonly CreditNote[],
    private readonly latestInvoices: ReadonlyMap<number, number> = new Map(),
  ) {
    const notesAfter = groupBy(notes, ({ number, invoice }) => latestInvoices.get(number) ?? invoice);
    for (const invoice of invoices) {
      this.enter(invoice);
      for (const note of notesAfter.get(invoice.number) ?? []) this.of(note.invoice).credit(note, terms.digits);
    }
  }

  /** The history once a reissue has credited `old` with `note`, before its new invoice. */
  replacing(old: Invoice, note: CreditNote | undefined): History {
    const after = new History(this.terms, this.invoices, this.notes, this.latestInvoices);
    if (note) after.of(old.number).credit(note, this.terms.digits);
    after.replace(old.number);
    return after;
  }

  notesOf({ number }: Invoice): CreditNote[] {
    return this.of(number).notes;
  }

  credited({ number }: Invoice): Decimal {
    return this.of(number).credited;
  }

  replacementOf({ number }: Invoice): Invoice | undefined {
    return this.invoices.find(({ replaces }) => replaces === number);
  }

  /** All that neither credit notes nor later invoices have given back yet. */
  leftToCredit({ number }: Invoice): Decimal {
    return this.of(number).leftToCredit;
  }

  /** What a new credit note would take from each period, by its start. */
  split({ number }: Invoice, amount: Decimal): Map<number, Decimal> {
    return this.of(number).split(amount);
  }

  /** By the period's start. */
  partsOf({ number }: Invoice): ReadonlyMap<number, Readonly<Part>> {
    return this.of(number).parts;
  }

  /** The sum over all invoices of what stands for a period, or of what is credited of it. */
  sumFor(periodStart: number, figure: 'standing' | 'credited'): Taxed {
    return this.partsFor(periodStart).reduce((sum, part) => plus(sum, part[figure]), NOTHING);
  }

  /** Every invoice's lines for the period of a replacement, and the old one's for the other periods that it carries. */
  restatedBy(replacement: Invoice): Restated[] {
    const old = this.of(replacement.replaces as number);
    const carried = linesByPeriod(this.terms.calendar, replacement);
    return this.standing.flatMap((one) => {
      const isRestated = (start: number) => start === old.start || (one === old && carried.has(start));
      const lines = [...one.parts].flatMap(([start, part]) => (isRestated(start) ? part.lines : []));
      return lines.length > 0 ? { invoice: one.invoice, lines, notes: one.revenueNotes } : [];
    });
  }

  private of(number: number): StandingInvoice {
    const invoice = this.standing[number - 1];
    if (!invoice) throw new RangeError(`invoice ${number} is not in the account's history`);
    return invoice;
  }

  private partsFor(periodStart: number): Part[] {
    return this.standing.flatMap(({ parts }) => parts.get(periodStart) ?? []);
  }

  /** It supersedes all that was credited of the period, on whichever invoice. */
  private replace(number: number): void {
    const old = this.of(number);
    old.replace();
    for (const part of this.partsFor(old.start)) part.credited = NOTHING;
  }

  private enter(invoice: Invoice): void {
    const entered = new StandingInvoice(this.terms.calendar, invoice);
    const { replaces } = invoice;
    if (replaces !== undefined) this.replace(replaces);
    // The corrections that a reissue carries over have given back already.
    for (const [start, { standing }] of entered.parts)
      if (replaces === undefined || start === entered.start) this.giveBack(start, standing.total.negated());
    const cycles = groupBy(invoice.lines.filter(isLicenseLine), ({ subscription, to }) => `${to} ${subscription}`);
    for (const [line] of cycles.values()) {
      const before = replaces === undefined ? new Decimal(0) : this.chargedFor(line, this.of(replaces).invoice);
      this.refundLicense(line, entered.start, before.minus(this.chargedFor(line, invoice)));
    }
    this.standing.push(entered);
  }

  /** A correction gives back first what was billed last. */
  private giveBack(periodStart: number, amount: Decimal): void {
    let rest = amount;
    for (const part of this.partsFor(periodStart).reverse()) rest = rest.minus(giveBackOf(part, rest));
  }

  /** A license that is cut or ended is refunded in a later period, with that period's tax. */
  private refundLicense(cycle: InvoiceLine, periodStart: number, amount: Decimal): void {
    let rest = amount;
    for (const { invoice, start, parts, isReplaced } of this.standing.toReversed()) {
      const [first] = linesOfCycle(cycle, invoice);
      if (!first || isReplaced || start >= periodStart) continue;
      const before = this.refunded.get(first) ?? new Decimal(0);
      const taken = giveBackOf(
        parts.get(start) as Part,
        Decimal.min(rest, this.chargedFor(cycle, invoice).minus(before)),
      );
      this.refunded.set(first, before.plus(taken));
      rest = rest.minus(taken);
    }
  }

  /** What an invoice charges for the cycle of a line, tax included. */
  private chargedFor(cycle: InvoiceLine, invoice: Invoice): Decimal {
    return totalOf(linesOfCycle(cycle, invoice))
      .times(new Decimal(invoice.taxRate ?? 0).plus(1))
      .toDecimalPlaces(this.terms.digits);
  }
}

const linesOfCycle = (cycle: InvoiceLine, { lines }: Invoice) =>
  lines.filter((line) => isLicenseLine(line) && isSameCycle(line, cycle));

/** Gives back as much of `amount` as the part has left, and returns that. */
function giveBackOf(part: Part, amount: Decimal): Decimal {
  const taken = Decimal.max(0, Decimal.min(amount, leftOf(part)));
  part.givenBack = part.givenBack.plus(taken);
  return taken;
}
