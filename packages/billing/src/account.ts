import type { Period } from '@meterline/calendar';
import {
  NEVER,
  invoiceTotals,
  outputEvent,
  referenceOf,
  type InvoiceEvent,
  type InvoiceLine,
  type OutputEvent,
} from '@meterline/contracts';
import { Decimal } from '@meterline/money';
import { json, type Workspace } from '@meterline/state';
import type { CloseMessage, Directory, HourMessage, Terms } from '@meterline/terms';
import { Arrears, cancel, readyAt, schedule } from './arrears.ts';
import {
  BOOKS,
  LEDGERS,
  arrearsField,
  booksCodec,
  booksKey,
  invoiceField,
  newBooks,
  type Ledger,
} from './documents.ts';
import { totalOf } from './lines.ts';
import { PeriodBooks, middleOf, type Bill } from './period-books.ts';

export interface BillingContext {
  workspace: Workspace;
  directory: Directory;
  emit(event: OutputEvent): void;
}

/** One account's money: deductions, invoices, payments and arrears, in the order of the clock. */
export class BilledAccount {
  private readonly key: string;

  constructor(
    private readonly context: BillingContext,
    readonly name: string,
    readonly ledger: Ledger,
  ) {
    this.key = booksKey(name);
  }

  get terms(): Terms {
    return this.context.directory.termsOf(this.name);
  }

  /** The clock at which its next pending item takes effect. */
  get due(): number {
    const [next] = this.ledger.pending;
    return next ? readyAt(next, this.terms) : Infinity;
  }

  /** Reads what a deduction or a close will need, so that many accounts can do so at once. */
  async prepare(): Promise<void> {
    const { workspace } = this.context;
    const next = invoiceField(this.ledger.invoices + 1);
    await Promise.all([workspace.load(this.key, BOOKS, booksCodec), workspace.load(this.key, next, json())]);
  }

  save(): void {
    this.context.workspace.put(LEDGERS, this.name, this.ledger);
  }

  pay(time: number, amount: string): void {
    schedule(this.ledger, { kind: 'payment', at: time, amount });
  }

  /** Carries out the pending items that are ready by `clock`. */
  async advance(clock: number): Promise<void> {
    while (this.due <= clock) {
      const item = this.ledger.pending.shift();
      if (item?.kind === 'payment') this.arrears.pay(item.amount, item.at);
      else if (item?.kind === 'due') this.arrears.charge(item.amount, item.at);
      else if (item?.kind === 'fees') this.deduct(await this.books(), item.at);
      else if (item) this.arrears.escalate(item.kind, item.at);
    }
  }

  /** Late usage is deducted as of the latest settled hour, so that it cannot start a timer in the past. */
  async settle(message: HourMessage): Promise<void> {
    this.deduct(await this.receive(message), this.terms.settledThrough(message.clock));
  }

  async close(message: CloseMessage): Promise<void> {
    const { ledger, terms } = this;
    const books = await this.receive(message);
    const period = terms.calendar.periodAt(message.periodStart);
    const bills = books.bills(ledger.firstActivity, period.end);
    const deducted = books.book(period.start).deducted;
    const invoices = await this.issue(books, period, bills);
    ledger.closedThrough = period.end;
    books.finalize(bills, message.finalBefore);

    const rest = totalOf(invoices.flatMap(({ data }) => data.lines)).minus(deducted);
    const dueAt = this.dueAt(period);
    // An invoice that is issued after its time, for an account first heard of late, starts no timer in the past.
    const late = message.clock > period.end + terms.closeDelaySeconds;
    const notBefore = late ? terms.settledThrough(message.clock) : period.end;
    if (rest.lt(0) || terms.account.payment === 'balance') this.arrears.charge(rest, notBefore);
    else if (rest.gt(0)) schedule(ledger, { kind: 'due', at: Math.max(dueAt, notBefore), amount: rest.toFixed() });
    this.scheduleFees(period.end);
  }

  /** The lines that the open period at `now` has so far, and the corrections that wait for the next invoice. */
  async preview(usage: HourMessage['usage'], firstActivity: number, now: number): Promise<Bill> {
    const books = await this.books();
    books.setUsage(usage);
    const until = Math.max(now, this.ledger.closedThrough + 1);
    const bills = books.bills(Math.min(firstActivity, until - 1), until);
    return {
      period: this.terms.calendar.periodAt(until - 1),
      lines: books.invoiceLines(bills, this.ledger.closedThrough),
      drawn: new Map(bills.at(-1)?.drawn),
    };
  }

  /** A balance pays a dated fee on its date and a minimum at the period's end, even in an hour with no usage. */
  scheduleFees(after: number): void {
    const { terms, ledger } = this;
    cancel(ledger, 'fees');
    if (terms.account.payment !== 'balance' || terms.firstActivity === NEVER) return;
    const from = Math.max(after, ledger.deductedThrough);
    const period = terms.calendar.periodAt(Math.max(from, terms.firstActivity));
    const next = terms.fees(period).find(({ date }) => date > from);
    schedule(ledger, { kind: 'fees', at: next?.date ?? period.end });
  }

  private get arrears(): Arrears {
    return new Arrears(this.name, this.ledger, this.terms, (event) => {
      this.context.workspace.put(this.key, arrearsField(event.data.sequence), event);
      this.context.emit(event);
    });
  }

  private async books(): Promise<PeriodBooks> {
    const books = (await this.context.workspace.load(this.key, BOOKS, booksCodec)) ?? newBooks();
    this.context.workspace.put(this.key, BOOKS, books, booksCodec);
    return new PeriodBooks(books, this.terms);
  }

  private async receive({ clock, usage, firstActivity }: HourMessage | CloseMessage): Promise<PeriodBooks> {
    await this.advance(clock - 1);
    // With no settle delay, a payment of this very second is not ready yet, but it is in time.
    const through = this.terms.settledThrough(clock);
    for (
      let [next] = this.ledger.pending;
      next?.kind === 'payment' && next.at <= through;
      [next] = this.ledger.pending
    ) {
      this.ledger.pending.shift();
      this.arrears.pay(next.amount, next.at);
    }
    const books = await this.books();
    books.setUsage(usage);
    this.ledger.firstActivity = Math.min(this.ledger.firstActivity, firstActivity);
    return books;
  }

  /** Deducts the open periods' bills so far, less what was deducted before. */
  private deduct(books: PeriodBooks, through: number): void {
    const { ledger } = this;
    const at = (ledger.deductedThrough = Math.max(ledger.deductedThrough, through));
    let amount = new Decimal(0);
    for (const { period, lines } of books.bills(
      Math.min(ledger.firstActivity, this.terms.firstActivity),
      at,
      ledger.closedThrough,
    )) {
      if (period.end <= ledger.closedThrough) continue;
      const book = books.book(period.start);
      amount = amount.plus(totalOf(lines)).minus(book.deducted);
      book.deducted = totalOf(lines).toFixed();
    }
    this.arrears.charge(amount, at);
    this.scheduleFees(at);
  }

  private dueAt(period: Period): number {
    const { account, calendar } = this.terms;
    return account.payment === 'balance' ? period.end : calendar.daysAfter(period.end, account.dueDays);
  }

  /**
   * Issues a period's invoice. A rebuild finds the invoices that were issued before already stored: they are facts,
   * and are entered as they stand, so that whatever now comes out differently becomes a correction.
   */
  private async issue(books: PeriodBooks, period: Period, bills: Bill[]): Promise<InvoiceEvent[]> {
    const { ledger, context } = this;
    const entered: InvoiceEvent[] = [];
    for (let covered = false; !covered;) {
      const field = invoiceField(ledger.invoices + 1);
      let invoice = await context.workspace.load(this.key, field, json<InvoiceEvent>());
      if (!invoice) {
        invoice = this.invoice(period, books.invoiceLines(bills, period.start));
        context.workspace.put(this.key, field, invoice);
        context.emit(invoice);
      }
      const middle = middleOf(invoice.data.periodStart, invoice.data.periodEnd);
      if (middle >= period.end) break;
      covered = middle >= period.start;
      books.enter(invoice.data);
      entered.push(invoice);
      ledger.invoices++;
    }
    return entered;
  }

  private invoice(period: Period, lines: InvoiceLine[]): InvoiceEvent {
    const { calendar, currency, digits, account } = this.terms;
    const number = this.ledger.invoices + 1;
    const periodEnd = calendar.format(period.end);
    return outputEvent('invoice.issued', this.name, [number], periodEnd, {
      number,
      reference: referenceOf('INV', this.name, number),
      issuedAt: calendar.format(period.end + this.terms.closeDelaySeconds),
      seller: this.terms.catalog.seller ?? null,
      billTo: account.billTo ?? null,
      taxRate: this.terms.taxRate(period) ?? null,
      currency,
      periodStart: calendar.format(period.start),
      periodEnd,
      dueAt: calendar.format(this.dueAt(period)),
      payment: account.payment,
      ...invoiceTotals(lines, digits),
      lines,
    });
  }
}
