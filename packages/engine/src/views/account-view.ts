import { BilledAccount, arrearsField, booksKey, invoiceField, type Ledger } from '@meterline/billing';
import type { Range } from '@meterline/calendar';
import { type ArrearsEvent, type InvoiceEvent, type InvoiceLine, type UsageRecord } from '@meterline/contracts';
import { hourCodec, hourField, usageKey, type MeteredAccount } from '@meterline/metering';
import { Decimal, sumDecimals } from '@meterline/money';
import { accountKey, json, type Workspace } from '@meterline/state';
import type { Directory, PeriodUsage, Terms } from '@meterline/terms';
import { allowanceUse, type AllowanceUse } from './allowances.ts';
import { bucketUsage, type Granularity, type UsageBucket } from './usage.ts';

export interface AccountSummary {
  account: string;
  currency: string;
  timeZone: string;
  payment: 'invoice' | 'balance';
  status: Ledger['status'];
  /** What was paid, less what has fallen due or been deducted. */
  balance: string;
  owed: string;
  /** Invoiced, but not yet due. */
  upcoming: string;
  /** The next step, unless the debt is paid first. */
  next: { status: 'frozen' | 'released'; at: string } | null;
  /** Their numbers run from 1 to this. */
  invoices: number;
  /** The end of its latest hour with settled usage. */
  settledThrough: string | null;
  /** Up to 20 for each period. */
  unpricedSkus: string[];
}

export interface LiveBill {
  currency: string;
  periodStart: string;
  periodEnd: string;
  asOf: string;
  total: string;
  /** As on an invoice, with the corrections that wait for it. The minimum and later fees are not in it yet. */
  lines: InvoiceLine[];
  allowances: AllowanceUse[];
}

export interface HourRecords {
  start: string;
  end: string;
  settled: boolean;
  records: UsageRecord[];
}

export interface Payment {
  source: string;
  id: string;
  time: string;
  amount: string;
}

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
    const money = (amount: Decimal) => amount.toFixed(Math.max(digits, amount.decimalPlaces()));
    const balance = new Decimal(ledger.paid).minus(ledger.charged);
    const [next = null] = ledger.pending.flatMap(({ kind, at }) =>
      kind === 'frozen' || kind === 'released' ? [{ status: kind, at: calendar.format(at) }] : [],
    );
    return {
      account: this.name,
      currency,
      timeZone: calendar.zoneAt(now).name,
      payment: account.payment,
      status: ledger.status,
      balance: money(balance),
      owed: money(Decimal.max(0, balance.negated())),
      upcoming: money(sumDecimals(ledger.pending.flatMap((item) => (item.kind === 'due' ? [item.amount] : [])))),
      next,
      invoices: ledger.invoices,
      settledThrough: this.settledThrough ? calendar.format(this.settledThrough) : null,
      unpricedSkus: this.unpricedSkus,
    };
  }

  /** Those of the numbers that have been issued. */
  invoices(numbers: readonly number[]): Promise<InvoiceEvent[]> {
    return this.stored(numbers.filter((number) => number <= this.parts.ledger.invoices).map(invoiceField));
  }

  /** Oldest first. */
  arrears(): Promise<ArrearsEvent[]> {
    return this.stored(Array.from({ length: this.parts.ledger.changes }, (_, index) => arrearsField(index + 1)));
  }

  /** Oldest first. */
  async payments(): Promise<Payment[]> {
    const stored = await this.parts.windowing.readAll(
      accountKey('payments', this.name),
      json<{ time: number; amount: string }>(),
    );
    return [...stored]
      .sort(([, a], [, b]) => a.time - b.time)
      .map(([field, { time, amount }]) => {
        const [source, id] = JSON.parse(field) as [string, string];
        return { source, id, time: this.terms.calendar.format(time), amount };
      });
  }

  /** The usage of the hours that `range` touches, open ones included, as far back as hours are stored. */
  async usage(range: Range, granularity: Granularity): Promise<UsageBucket[]> {
    const hours = await this.hoursIn(range);
    const fields = hours.map(({ start }) => hourField(start));
    const documents = await this.parts.windowing.loadMany(usageKey(this.name), fields, hourCodec);
    const totals = hours.map((hour, index) => [hour, documents[index]?.totals ?? []] as const);
    return bucketUsage(this.terms, totals, granularity, this.terms.settledThrough(this.parts.clock));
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
    await this.runAhead();
    const { metered, ledger, directory, monthClose, now } = this.parts;
    const usage: PeriodUsage[] = [];
    for (const { start } of metered.head.periods)
      usage.push({ periodStart: start, totals: await metered.hours.totals(start) });
    const billed = new BilledAccount({ workspace: monthClose, directory, emit: () => undefined }, this.name, ledger);
    const { period, lines, drawn } = await billed.preview(usage, metered.firstActivity, now);
    const { calendar, currency, digits } = this.terms;
    return {
      currency,
      periodStart: calendar.format(period.start),
      periodEnd: calendar.format(period.end),
      asOf: calendar.format(now),
      total: sumDecimals(lines.map(({ amount }) => amount)).toFixed(digits),
      lines,
      allowances: allowanceUse(this.terms, period, lines, drawn),
    };
  }

  private async stored<T>(fields: string[]): Promise<T[]> {
    const found = await this.parts.monthClose.loadMany(booksKey(this.name), fields, json<T>());
    return found.filter((value) => value !== undefined);
  }

  private async hoursIn(range: Range): Promise<Range[]> {
    await this.runAhead();
    return this.parts.metered.head.periods.flatMap(({ settled }) => [
      ...this.terms.calendar.hoursIn({
        start: Math.max(range.start, settled.start),
        end: Math.min(range.end, settled.end),
      }),
    ]);
  }

  private soFar({ start, end }: Range): Range {
    return { start, end: Math.min(end, this.parts.now) };
  }

  private runAhead(): Promise<void> {
    const { metered, now } = this.parts;
    const run = async () => {
      const discarded = { events: [], feed: [] };
      await metered.open.load();
      if (metered.nextWork()?.kind === 'edit') await metered.findStale(discarded);
      for (let hour = metered.nextHour(); hour && hour.start < now; hour = metered.nextHour()) {
        await metered.settle(this.soFar(hour), discarded);
        if (hour.end > now) break;
      }
    };
    return (this.ranAhead ??= run());
  }
}
