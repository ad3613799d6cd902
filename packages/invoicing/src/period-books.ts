import { hash } from 'node:crypto';
import type { Period } from '@meterline/calendar';
import { compareText, type Invoice, type InvoiceLine } from '@meterline/contracts';
import { Decimal, Fraction, sumDecimals, totalOf } from '@meterline/money';
import {
  correctionLines,
  forgivenBy,
  isForgivenOn,
  mattersAfter,
  minus,
  ratePeriod,
  sumOfBilled,
  withLines,
  type AddedCharge,
  type Billed,
  type ForgivenCycle,
  type PeriodFacts,
} from '@meterline/rating';
import { withTax } from '@meterline/tax';
import type { Drawn, PeriodUsage, Terms, UsageTotal } from '@meterline/terms';
import { linesByPeriod, periodOf } from './by-period.ts';
import type { Part } from './standing-invoice.ts';

export interface PeriodBook {
  start: number;
  usage: UsageTotal[];
  billed: Billed;
  /** That of its invoice. */
  reference?: string | undefined;
  /** A digest of the allowances on its invoice, if that has any. */
  allowances?: string | undefined;
  /** What today's rules would add to `billed` for the same usage and terms. No correction bills it. */
  waived?: Billed | undefined;
  /** By credit notes. */
  credited?: string | undefined;
  /** Whether a correction has given back some of it. */
  wasLowered?: true | undefined;
  /** What had been credited when it was last warned of as credited twice. */
  warnedOf?: string | undefined;
  /** Those that its invoice carried. */
  charges?: AddedCharge[] | undefined;
}

/** The periods that can still change. */
export interface Books {
  finalBefore: number;
  /** What the periods before that drew from packs and credits, as exact ratios. */
  drawn: [balanceKey: string, ratio: string][];
  periods: PeriodBook[];
  /** The periods' usage has the hours' revisions up to this `lateNumber`. */
  lateThrough?: number;
  /** Those that no invoice has carried yet. */
  charges?: AddedCharge[];
  forgiven?: ForgivenCycle[] | undefined;
  /** What each period that was credited should cost, from when it can no longer change until it is reissued. */
  finalBills?: { start: number; lines: InvoiceLine[] }[] | undefined;
  /** The periods before this were invoiced under the rules of an earlier release. */
  earlierRulesBefore?: number;
}

export interface Bill extends PeriodFacts {
  lines: InvoiceLine[];
  /** From packs and credits, up to the start of this period and up to its end. */
  drawnBefore: Drawn;
  drawn: Drawn;
}

export interface BillOptions {
  /** A caller that needs no period before this is spared them where nothing carries over. */
  neededFrom?: number;
  /** The periods that end after this say how they were worked out. By default, none does. */
  tracedFrom?: number;
}

/** How a closed period differs from what was billed for it. */
export interface PendingCorrection {
  period: Period;
  /** What the next invoice will carry. */
  lines: InvoiceLine[];
  /** Whether it costs less than it was billed, even if credit notes have left nothing to give back. */
  hasFallen: boolean;
}

export function allowancesDigest(lines: readonly InvoiceLine[]): string | undefined {
  const allowances = lines.flatMap((line) => line.allowances ?? []);
  return allowances.length > 0 ? hash('sha1', JSON.stringify(allowances), 'base64url').slice(0, 12) : undefined;
}

const inOrder = (a: AddedCharge, b: AddedCharge) =>
  a.date - b.date || compareText(a.description, b.description) || compareText(a.amount, b.amount);

/** What an invoice gives back for other periods than its own, as a negative amount. */
export function loweredBy({ calendar }: Terms, invoice: Invoice): Decimal {
  if (!invoice.lines.some(({ correctsPeriod }) => correctsPeriod)) return new Decimal(0);
  const own = periodOf(calendar, invoice).start;
  const others = [...linesByPeriod(calendar, invoice)].filter(([start]) => start !== own);
  return sumDecimals(others.map(([, lines]) => Decimal.min(0, totalOf(lines))));
}

/** The periods of one account that can still change: their usage, and what has been billed for them. */
export class PeriodBooks {
  constructor(
    readonly stored: Books,
    private readonly terms: Terms,
    private readonly state: { readonly closedThrough: number },
  ) {}

  /** Changes to it leave these books alone. */
  copy(terms = this.terms): PeriodBooks {
    const periods = this.stored.periods.map((book) => ({ ...book }));
    return new PeriodBooks({ ...this.stored, periods }, terms, this.state);
  }

  find(start: number): PeriodBook | undefined {
    return this.stored.periods.find((period) => period.start === start);
  }

  book(start: number): PeriodBook {
    const { periods } = this.stored;
    let book = this.find(start);
    if (!book) {
      periods.push((book = { start, usage: [], billed: [] }));
      periods.sort((a, b) => a.start - b.start);
    }
    return book;
  }

  usageOf(start: number): UsageTotal[] {
    return this.find(start)?.usage ?? [];
  }

  setUsage(usage: readonly PeriodUsage[]): void {
    for (const { periodStart, totals, lateThrough } of usage) {
      this.book(periodStart).usage = totals;
      if (lateThrough) this.stored.lateThrough = lateThrough;
    }
  }

  /** For an invoice that is issued after its period's close, to say which late usage it has. */
  get lateUsage(): Pick<Invoice, 'lateThrough'> {
    return { lateThrough: this.stored.lateThrough ?? 0 };
  }

  /** Those that no invoice has carried yet, in the order of their dates. */
  get charges(): readonly AddedCharge[] {
    return this.stored.charges ?? [];
  }

  /** It goes on the first invoice still to come whose period ends on or after its date. */
  addCharge(charge: AddedCharge): void {
    this.stored.charges = [...this.charges, charge].sort(inOrder);
  }

  /** What each period that starts before `until` should cost, in order, since each leaves its packs and credits to the next. */
  bills(firstActivity: number, until: number, { neededFrom = 0, tracedFrom = Infinity }: BillOptions = {}): Bill[] {
    const { stored, terms } = this;
    const first = Math.min(firstActivity, stored.periods[0]?.start ?? firstActivity);
    const drawn: Drawn = new Map(stored.drawn.map(([id, ratio]) => [id, Fraction.ofRatio(ratio)]));
    const bills: Bill[] = [];
    let waiting = this.charges;
    for (
      let at = Math.max(first, stored.finalBefore, terms.carriesOver ? 0 : neededFrom);
      at < until || (at === until && at === firstActivity);
    ) {
      const period = terms.calendar.periodAt(at);
      const closed = this.isClosed(period);
      const due = closed ? [] : waiting.filter(({ date }) => date <= terms.shownPart(period).end);
      waiting = waiting.slice(due.length);
      const charges = closed ? (this.find(period.start)?.charges ?? []) : due;
      const active = firstActivity < period.end - 1;
      const facts = { period, usage: this.usageOf(period.start), charges, forgiven: stored.forgiven ?? [], active };
      const drawnBefore = bills.at(-1)?.drawn ?? new Map(drawn);
      const lines = withTax(terms, period, ratePeriod(terms, facts, drawn, until, { trace: period.end > tracedFrom }));
      bills.push(Object.assign(facts, { lines, drawnBefore, drawn: new Map(drawn) }));
      at = period.end;
    }
    return bills;
  }

  isClosed(period: Period): boolean {
    return period.end <= this.state.closedThrough;
  }

  /** One for each of `bills` that is closed. */
  pendingCorrections(bills: readonly Bill[]): PendingCorrection[] {
    return bills
      .filter(({ period }) => this.isClosed(period))
      .map(({ period, lines: should }) => {
        const { billed = [], waived, credited, reference } = this.find(period.start) ?? {};
        const shown = this.terms.shownPart(period);
        const lines = correctionLines(this.terms, shown, should, { billed, waived, credited, reference });
        const cost = () => totalOf(should).minus(sumOfBilled(waived ?? []));
        return {
          period,
          lines,
          hasFallen: credited === undefined ? totalOf(lines).lt(0) : cost().lt(sumOfBilled(billed)),
        };
      });
  }

  /** The lines that would correct those of `bills` that are closed. */
  corrections(bills: readonly Bill[]): InvoiceLine[] {
    return this.pendingCorrections(bills).flatMap(({ lines }) => lines);
  }

  /** The periods of which a credit note and a correction both give money back, each once for every new note. */
  newlyCreditedTwice(pending: readonly PendingCorrection[]): { period: Period; book: PeriodBook }[] {
    return pending.flatMap(({ period, hasFallen }) => {
      const book = this.find(period.start);
      if (book?.credited === undefined || book.warnedOf === book.credited || !(hasFallen || book.wasLowered)) return [];
      book.warnedOf = book.credited;
      return { period, book };
    });
  }

  /** Enters each line under the period that it is for. */
  enter(invoice: Invoice): void {
    const own = periodOf(this.terms.calendar, invoice).start;
    for (const [start, lines] of linesByPeriod(this.terms.calendar, invoice)) {
      const book = this.book(start);
      book.billed = withLines(book.billed, lines);
      if (start === own) [book.reference, book.allowances] = [invoice.reference, allowancesDigest(lines)];
      else if (totalOf(lines).lt(0)) book.wasLowered = true;
    }
  }

  /** Enters what a note takes from each period, on an invoice of which `before` was credited already. */
  enterCredit(invoice: Invoice, before: Decimal, byPeriod: ReadonlyMap<number, Decimal>): void {
    const amount = sumDecimals([...byPeriod.values()]);
    const forgiven = forgivenBy(invoice, before.toFixed(), amount.toFixed(), this.state.closedThrough);
    if (forgiven.length > 0) this.stored.forgiven = [...(this.stored.forgiven ?? []), ...forgiven];
    for (const [start, part] of byPeriod) this.changeCredited(start, part);
  }

  /** Forgets what was credited of an invoice's parts, since a reissue supersedes its credit notes. */
  supersedeCredits(invoice: Invoice, parts: ReadonlyMap<number, Readonly<Part>>): void {
    this.stored.forgiven &&= this.stored.forgiven.filter((cycle) => !isForgivenOn(invoice, cycle));
    for (const [start, { credited }] of parts) this.changeCredited(start, credited.total.negated());
  }

  /** Of a period that can no longer change. Its corrections may have fallen short of them, since it was credited. */
  finalLines(start: number): InvoiceLine[] | undefined {
    return this.stored.finalBills?.find((bill) => bill.start === start)?.lines;
  }

  /** After a reissue its period is billed once, as the new invoice's own lines say. */
  enterReplacement(invoice: Invoice): void {
    const { start } = periodOf(this.terms.calendar, invoice);
    this.stored.finalBills &&= this.stored.finalBills.filter((bill) => bill.start !== start);
    if (start < this.stored.finalBefore) return;
    const { usage, charges } = this.book(start);
    const billed = withLines(
      [],
      invoice.lines.filter(({ correctsPeriod }) => !correctsPeriod),
    );
    const book = {
      start,
      usage,
      charges,
      billed,
      reference: invoice.reference,
      allowances: allowancesDigest(invoice.lines),
    };
    this.stored.periods = this.stored.periods.map((other) => (other.start === start ? book : other));
  }

  /** Takes the closed ones of `bills` as settled by what was billed for them, so that only later changes are corrected. */
  waiveDifferences(bills: readonly Bill[]): void {
    for (const { period, lines } of bills.filter((bill) => this.isClosed(bill.period))) {
      const book = this.book(period.start);
      const waived = minus(withLines([], lines), book.billed);
      book.waived = waived.length > 0 ? waived : undefined;
    }
    this.stored.earlierRulesBefore = this.state.closedThrough;
  }

  /** Closes the last of `bills`, and forgets the periods that end by `finalBefore`, but for what they drew. */
  close(bills: readonly Bill[], finalBefore: number): void {
    const { stored } = this;
    const { period, charges } = bills.at(-1) as Bill;
    const book = this.book(period.start);
    if (charges.length > 0) [book.charges, stored.charges] = [[...charges], this.charges.slice(charges.length)];
    const last = bills.findLast((bill) => bill.period.end <= finalBefore);
    if (!last) return;
    const credited = bills
      .filter((bill) => bill.period.end <= finalBefore && this.find(bill.period.start)?.credited !== undefined)
      .map((bill) => ({ start: bill.period.start, lines: bill.lines }));
    if (credited.length > 0) stored.finalBills = [...(stored.finalBills ?? []), ...credited];
    stored.finalBefore = last.period.end;
    stored.drawn = [...last.drawn].map(([id, quantity]) => [id, quantity.toRatio()]);
    stored.forgiven &&= stored.forgiven.filter((cycle) => mattersAfter(cycle, stored.finalBefore));
    stored.periods = stored.periods.filter(({ start }) => start >= stored.finalBefore);
  }

  private changeCredited(start: number, change: Decimal): void {
    if (change.isZero() || start < this.stored.finalBefore) return;
    const book = this.book(start);
    const credited = change.plus(book.credited ?? 0);
    book.credited = credited.gt(0) ? credited.toFixed() : undefined;
  }
}
