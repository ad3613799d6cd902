import { alertValue, alertsOf, arrearsField, availableTo, balanceOf, owedBy, readingOf } from '@meterline/collections';
import { intersect, type Range } from '@meterline/calendar';
import {
  NEVER,
  type AllowanceDraw,
  type ArrearsEvent,
  type CreditNoteEvent,
  type InvoiceEvent,
  type InvoiceLine,
  type MoneyEvent,
} from '@meterline/contracts';
import type {
  AccountSummary,
  AlertState,
  Granularity,
  HourRecords,
  LiveBill,
  Payment,
  Receivable,
  Statement,
  UsageBucket,
} from '@meterline/contracts/responses';
import { Projection, booksKey, copyBooks, finalAllowances, type Bill, type Draft } from '@meterline/invoicing';
import { Journal, checkJournal, dateOf, receivableOf, type JournalEntry } from '@meterline/journal';
import { discardRefusal, receivedMoney, type MeteredAccount } from '@meterline/metering';
import { Decimal, moneyText, sumDecimals, totalOf } from '@meterline/money';
import { json, type Workspace } from '@meterline/state';
import type { Directory, Terms } from '@meterline/terms';
import { BilledAccount } from '../billing/account.ts';
import { sumsGivenBack } from '../billing/commands/assumptions.ts';
import { readVerdicts, type EventName, type Verdict } from '../billing/commands/verdicts.ts';
import { storedCreditNotes, storedInvoices, upTo } from '../billing/documents.ts';
import type { BillingState } from '../billing/state.ts';
import { readBalances, readEntries } from '../billing/stored-journal.ts';
import { listPayments } from '../billing/upgrade.ts';
import { moneyEntries, readStatement, type MoneyEntry } from './account-money.ts';
import { allowanceUse } from './allowances.ts';
import { bucketUsage, type HourTotals } from './usage.ts';

export interface ViewParts {
  metered: MeteredAccount;
  state: BillingState;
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
  private upgraded: Promise<void> | undefined;
  readonly name: string;
  private readonly billed: BilledAccount;
  private readonly settledThrough: number;
  private readonly unpricedSkus: string[];

  constructor(private readonly parts: ViewParts) {
    const { name, head } = parts.metered;
    this.name = name;
    const context = {
      workspace: parts.monthClose,
      directory: parts.directory,
      emit: () => undefined,
      clock: () => parts.clock,
    };
    this.billed = new BilledAccount(context, name, parts.state);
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

  /** Invoices, less credit notes, less payments, plus refunds: the journal's receivables less its prepaid money. */
  get debt(): string {
    return moneyText(new Decimal(this.parts.state.journal.debt), this.terms.digits);
  }

  get isDiscarded(): boolean {
    return this.parts.metered.head.isDiscarded === true;
  }

  /** Why the workers would refuse to discard it, or else what they would void. It is quicker than `previewCommand`. */
  async discardEffect(): Promise<{ refusal: string | undefined; voided: string }> {
    const { windowing: workspace, directory, metered } = this.parts;
    const [refusal, invoices] = await Promise.all([
      discardRefusal({ workspace, directory }, metered),
      this.receivables(),
    ]);
    const voided = sumDecimals(refusal ? [] : invoices.map(({ remaining }) => remaining));
    return { refusal, voided: voided.toFixed(this.terms.digits) };
  }

  summary(): AccountSummary {
    const { state, now } = this.parts;
    const { hold } = state;
    const balance = balanceOf(state);
    const { calendar, currency, digits, account } = this.terms;
    const [next = null] = state.timers.flatMap(({ kind, at }) =>
      kind === 'frozen' || kind === 'released' ? [{ status: kind, at: calendar.format(at) }] : [],
    );
    return {
      account: this.name,
      currency,
      timeZone: calendar.zoneAt(now).name,
      payment: account.payment,
      plan: this.terms.planAt(now) ?? null,
      end: this.terms.end < NEVER ? calendar.format(this.terms.end) : null,
      status: state.status,
      balance: moneyText(balance, digits),
      owed: moneyText(owedBy(balance, digits), digits),
      upcoming: moneyText(new Decimal(state.journal.notYetDue), digits),
      next,
      invoices: state.invoices,
      creditNotes: state.creditNotes,
      hold: hold ? { cause: hold.cause, since: hold.since === undefined ? null : calendar.format(hold.since) } : null,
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
      numbers.filter((number) => number <= this.parts.state.invoices),
    );
  }

  /** Every invoice with its status and what is left to pay, oldest first. It takes one read. */
  async receivables(): Promise<Receivable[]> {
    return (await readBalances(await this.withJournal())).invoices.map(receivableOf);
  }

  /** In the order in which they were posted. `date` is the day of `at`. */
  async journal(): Promise<(JournalEntry & { date: string })[]> {
    return (await readEntries(await this.withJournal())).map((entry) => ({ ...entry, date: dateOf(entry) }));
  }

  /** What is wrong with the journal, in words. */
  async checkJournal(): Promise<string[]> {
    const account = await this.withJournal();
    const [entries, balances] = await Promise.all([readEntries(account), readBalances(account)]);
    const [kept, summed] = [account.state.journal, new Journal(balances, this.terms).totals].map((totals) =>
      JSON.stringify(totals),
    );
    const totals = kept === summed ? [] : [`its totals are ${kept}, and its balances give ${summed}`];
    return [...checkJournal(entries, balances), ...totals];
  }

  /** What has been refunded, and credited or written off of the invoice that a money event names, or else of all. */
  async givenBack(event: MoneyEvent): Promise<ReturnType<typeof sumsGivenBack>> {
    return sumsGivenBack(await readBalances(await this.withJournal()), event);
  }

  /** What month-close decided of a money event. Undefined until it has read it. */
  async verdict(event: EventName): Promise<Verdict | undefined> {
    return (await readVerdicts(await this.withJournal(), [event]))[0];
  }

  /** Those of the numbers that have been issued; left out, all. */
  creditNotes(numbers?: readonly number[]): Promise<CreditNoteEvent[]> {
    const { creditNotes } = this.parts.state;
    return storedCreditNotes(this.billed, numbers?.filter((number) => number <= creditNotes) ?? upTo(creditNotes));
  }

  /** Oldest first. */
  async arrears(): Promise<ArrearsEvent[]> {
    const { monthClose, state } = this.parts;
    const found = await monthClose.loadMany(
      booksKey(this.name),
      upTo(state.changes).map(arrearsField),
      json<ArrearsEvent>(),
    );
    return found.filter((event) => event !== undefined);
  }

  /** Every money event as it was received, with its verdict, oldest first. */
  async moneyEvents(): Promise<MoneyEntry[]> {
    return moneyEntries(await this.withJournal(), await receivedMoney(this.parts.windowing, this.name));
  }

  /** Oldest first, without those that were refused. */
  async payments(): Promise<Payment[]> {
    const all = await this.moneyEvents();
    return all.flatMap(({ kind, source, id, time, amount = '0', invoice, verdict }) =>
      kind === 'payment' && verdict?.status !== 'refused'
        ? { source, id, time, amount, ...(invoice !== undefined && { invoice }) }
        : [],
    );
  }

  async statement(): Promise<Statement> {
    return readStatement(await this.withJournal());
  }

  /** The totals of each hour that `range` touches, open ones included, as far back as hours are stored. */
  async hourTotals(range: Range): Promise<HourTotals[]> {
    const hours = await this.hoursIn(range);
    const documents = await this.parts.metered.hours.documents(hours);
    return hours.map((hour, index) => [hour, documents[index]?.totals ?? []]);
  }

  /** The usage of the hours that `range` touches, open ones included, as far back as hours are stored. */
  async usage(range: Range, granularity: Granularity, groupBy: readonly string[] = []): Promise<UsageBucket[]> {
    const totals = await this.hourTotals(range);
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
    const { period, lines, accrued } = (await this.projection()).soFar();
    const { calendar, currency, digits } = this.terms;

    return {
      currency,
      periodStart: calendar.format(period.start),
      periodEnd: calendar.format(period.end),
      asOf: calendar.format(this.now),
      total: totalOf(lines).toFixed(digits),
      lines,
      accrued: { total: totalOf(accrued).toFixed(digits), lines: accrued },
      allowances: allowanceUse(lines),
    };
  }

  /** The next invoice as it stands, between its period's end and its close, or while it is held. */
  async draft(): Promise<Draft | undefined> {
    return this.isDiscarded ? undefined : (await this.projection()).draft();
  }

  /** Every line that would be invoiced if the periods up to the present one, or to `until`, closed with the usage so far. */
  async uninvoiced(until?: number): Promise<InvoiceLine[]> {
    return (await this.projection()).uninvoiced(until);
  }

  /** What each period that can still change should cost today, late usage included, up to the present one. */
  async periodBills(): Promise<Bill[]> {
    return (await this.projection()).bills();
  }

  /** The allowances that a period ended with, once it can no longer change. */
  finalAllowances(periodStart: number): Promise<AllowanceDraw[] | undefined> {
    return finalAllowances(this.billed, periodStart);
  }

  /** The balance, less all that has not been taken from it yet: unsettled usage, corrections and invoices not due. */
  async available(): Promise<string> {
    return moneyText(availableTo(this.parts.state, await this.projection()), this.terms.digits);
  }

  async alerts(): Promise<AlertState[]> {
    const { billed } = this;
    const alerts: AlertState[] = [];
    for (const [alert, config] of alertsOf(billed)) {
      const at = billed.state.watch?.raised.find((one) => one.alert === alert)?.at ?? null;
      const reading = readingOf(billed, config, alertValue(billed.state, await this.projection(), config));
      alerts.push({ alert, status: at ? 'raised' : 'cleared', at, ...reading });
    }
    return alerts;
  }

  /** An account that the workers have not brought up from an earlier format yet is upgraded on this private copy. */
  private async withJournal(): Promise<BilledAccount> {
    const { billed, parts } = this;
    const upgrade = async () => {
      if (billed.state.earlierMoney) await billed.open();
      await listPayments(billed, await receivedMoney(parts.windowing, this.name));
    };
    await (this.upgraded ??= billed.state.paymentsUnlisted && upgrade());
    return billed;
  }

  private projection(): Promise<Projection> {
    const { metered, now } = this.parts;
    const project = async () => {
      await this.runAhead();
      const books = await copyBooks(await this.withJournal());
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
