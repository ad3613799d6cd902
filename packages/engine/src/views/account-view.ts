import {
  Projection,
  Receivables,
  alertsOf,
  arrearsField,
  booksKey,
  copyBooks,
  owedBy,
  pendingSum,
  readingOf,
  storedCreditNotes,
  storedInvoices,
  upTo,
  type Draft,
  type Ledger,
  type ReadAccount,
  type Receivable,
} from '../billing/index.ts';
import { intersect, type Range } from '@meterline/calendar';
import {
  NEVER,
  type ArrearsEvent,
  type CreditNoteEvent,
  type InvoiceEvent,
  type InvoiceLine,
} from '@meterline/contracts';
import type { MeteredAccount } from '@meterline/metering';
import { Decimal, moneyText, totalOf } from '@meterline/money';
import { json, type Workspace } from '@meterline/state';
import type { Directory, Terms } from '@meterline/terms';
import { allowanceUse } from './allowances.ts';
import type { AccountSummary, AlertState, HourRecords, LiveBill, Payment } from './results.ts';
import { moneyEvents, statementOf, type MoneyEntry, type Statement } from './statement.ts';
import { bucketUsage, type Granularity, type UsageBucket } from './usage.ts';

export interface ViewParts {
  metered: MeteredAccount;
  ledger: Ledger;
  directory: Directory;
  windowing: Workspace;
  monthClose: Workspace;
  /** The shard's clock, and the instant up to which open usage is shown. */
  clock: number;
  now: number;
}

/**
 * One account, read from the workers' state. Open usage is shown by running the engine ahead on a private copy, which
 * is never stored. Await each call before the next.
 */
export class AccountView {
  private ranAhead: Promise<void> | undefined;
  private projected: Promise<Projection> | undefined;
  readonly name: string;
  private readonly settledThrough: number;
  private readonly unpricedSkus: string[];

  constructor(private readonly parts: ViewParts) {
    const { name, head } = parts.metered;
    this.name = name;
    this.settledThrough = head.settledThrough;
    this.unpricedSkus = [...new Set(head.periods.flatMap(({ unpriced }) => unpriced))];
  }

  /** The account's calendar, configuration, prices and allowances. */
  get terms(): Terms {
    return this.parts.metered.terms;
  }

  /** In seconds. */
  get now(): number {
    return this.parts.now;
  }

  summary(): AccountSummary {
    const { ledger, now } = this.parts;
    const { calendar, currency, digits, account } = this.terms;
    const [next = null] = ledger.pending.flatMap(({ kind, at }) =>
      kind === 'frozen' || kind === 'released' ? [{ status: kind, at: calendar.format(at) }] : [],
    );
    return {
      account: this.name,
      currency,
      timeZone: calendar.zoneAt(now).name,
      payment: account.payment,
      plan: this.terms.planAt(now) ?? null,
      end: this.terms.end < NEVER ? calendar.format(this.terms.end) : null,
      status: ledger.status,
      balance: moneyText(new Decimal(ledger.paid).minus(ledger.charged), digits),
      owed: moneyText(owedBy(ledger, digits), digits),
      upcoming: moneyText(pendingSum(ledger, 'due'), digits),
      next,
      invoices: ledger.invoices,
      creditNotes: ledger.creditNotes ?? 0,
      settledThrough: this.settledThrough ? calendar.format(this.settledThrough) : null,
      unpricedSkus: this.unpricedSkus,
    };
  }

  /** Whether it has a `start`, or has used, bought or paid anything. Usage that is not settled counts. */
  async isActive(): Promise<boolean> {
    const { metered } = this.parts;
    await this.runAhead();
    return metered.firstActivity < NEVER || metered.nextHour() !== undefined;
  }

  /** Those of the numbers that have been issued. */
  invoices(numbers: readonly number[]): Promise<InvoiceEvent[]> {
    return storedInvoices(
      this.billed,
      numbers.filter((number) => number <= this.parts.ledger.invoices),
    );
  }

  /** Every invoice with its status and what is left to pay, oldest first. It takes one read. */
  receivables(): Promise<Receivable[]> {
    return Receivables.read(this.billed);
  }

  /** Those of the numbers that have been issued; left out, all. */
  creditNotes(numbers?: readonly number[]): Promise<CreditNoteEvent[]> {
    const { creditNotes = 0 } = this.parts.ledger;
    return storedCreditNotes(this.billed, numbers?.filter((number) => number <= creditNotes) ?? upTo(creditNotes));
  }

  /** Oldest first. */
  async arrears(): Promise<ArrearsEvent[]> {
    const { monthClose, ledger } = this.parts;
    const found = await monthClose.loadMany(
      booksKey(this.name),
      upTo(ledger.changes).map(arrearsField),
      json<ArrearsEvent>(),
    );
    return found.filter((event) => event !== undefined);
  }

  /** Payments, refunds, charges and requests for credit, as they were received, oldest first. */
  moneyEvents(): Promise<MoneyEntry[]> {
    return moneyEvents(this.parts.windowing, this.name, this.terms);
  }

  /** Oldest first. */
  async payments(): Promise<Payment[]> {
    const all = await this.moneyEvents();
    return all.flatMap(({ kind, amount = '0', ...rest }) => (kind === 'payment' ? [{ ...rest, amount }] : []));
  }

  async statement(): Promise<Statement> {
    return statementOf(this.billed, await this.moneyEvents());
  }

  /** The usage of the hours that `range` touches, open ones included, as far back as hours are stored. */
  async usage(range: Range, granularity: Granularity, groupBy: readonly string[] = []): Promise<UsageBucket[]> {
    const hours = await this.hoursIn(range);
    const documents = await this.parts.metered.hours.documents(hours);
    const totals = hours.map((hour, index) => [hour, documents[index]?.totals ?? []] as const);
    return bucketUsage(this.terms, totals, granularity, this.terms.settledThrough(this.parts.clock), groupBy);
  }

  /** The records of each hour that `range` touches, as they stand now, as far back as hours are stored. */
  async *records(range: Range): AsyncGenerator<HourRecords> {
    const { calendar } = this.terms;
    for (const hour of await this.hoursIn(range)) {
      const { parts } = await this.parts.metered.hours.settle(this.soFar(hour), undefined, true);
      const records = parts.flat();
      const settled = hour.end <= this.terms.settledThrough(this.parts.clock);
      if (records.length)
        yield { start: calendar.format(hour.start), end: calendar.format(hour.end), settled, records };
    }
  }

  async liveBill(): Promise<LiveBill> {
    const { period, lines, accrued, drawn } = (await this.projection()).soFar();
    const { calendar, currency, digits } = this.terms;

    return {
      currency,
      periodStart: calendar.format(period.start),
      periodEnd: calendar.format(period.end),
      asOf: calendar.format(this.now),
      total: totalOf(lines).toFixed(digits),
      lines,
      accrued: { total: totalOf(accrued).toFixed(digits), lines: accrued },
      allowances: allowanceUse(this.terms, calendar.periodAt(period.start), lines, drawn),
    };
  }

  /** The next invoice as it stands, between its period's end and its close. */
  async draft(): Promise<Draft | undefined> {
    return (await this.projection()).draft();
  }

  /** Every line that would be invoiced if the periods up to the present one closed with the usage so far. */
  async uninvoiced(): Promise<InvoiceLine[]> {
    return (await this.projection()).uninvoiced();
  }

  /** The balance, less all that has not been taken from it yet: unsettled usage, corrections and invoices not due. */
  async available(): Promise<string> {
    return moneyText((await this.projection()).available(), this.terms.digits);
  }

  async alerts(): Promise<AlertState[]> {
    const { billed } = this;
    const alerts: AlertState[] = [];
    for (const [alert, config] of alertsOf(billed)) {
      const at = billed.ledger.watch?.raised.find((one) => one.alert === alert)?.at ?? null;
      const reading = readingOf(billed, config, (await this.projection()).valueOf(config));
      alerts.push({ alert, status: at ? 'raised' : 'cleared', at, ...reading });
    }
    return alerts;
  }

  private get billed(): ReadAccount {
    return { name: this.name, ledger: this.parts.ledger, terms: this.terms, workspace: this.parts.monthClose };
  }

  private projection(): Promise<Projection> {
    const { metered, now } = this.parts;
    const project = async () => {
      await this.runAhead();
      const books = await copyBooks(this.billed);
      for (const { start } of metered.head.periods)
        books.setUsage([{ periodStart: start, totals: await metered.hours.totals(start) }]);
      return new Projection(this.billed, books, metered.firstActivity, now);
    };
    return (this.projected ??= project());
  }

  private async hoursIn(range: Range): Promise<Range[]> {
    await this.runAhead();
    return this.parts.metered.head.periods.flatMap(({ settled }) => [
      ...this.terms.calendar.hoursIn(intersect(range, settled)),
    ]);
  }

  private soFar({ start, end }: Range): Range {
    return { start, end: Math.min(end, this.parts.now) };
  }

  private runAhead(): Promise<void> {
    const { metered, now } = this.parts;
    return (this.ranAhead ??= metered.open.load().then(() => metered.runAhead(now)));
  }
}
