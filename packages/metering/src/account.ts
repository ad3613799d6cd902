import { mergeRanges, type Period, type Range } from '@meterline/calendar';
import { NEVER, type OutputEvent, type UsageRecord } from '@meterline/contracts';
import type { Workspace } from '@meterline/state';
import { firstDifference, type Directory, type FeedMessage, type PeriodUsage, type Terms } from '@meterline/terms';
import { HEADS, type Head, type PeriodHead } from './head.ts';
import type { PeriodDocument } from './settle/documents.ts';
import type { Repeat } from './settle/repeat.ts';
import { settledEvents } from './settle/settled-events.ts';
import { SettledHours } from './settle/settled-hours.ts';
import { OpenUsage } from './usage/open-usage.ts';
import { afterDeleteWarning, unpricedWarning } from './warnings.ts';

export interface AccountContext {
  workspace: Workspace;
  directory: Directory;
  /** Whether hourly records are wanted. Bills do not depend on them. */
  withRecords: boolean;
}

export interface Outputs {
  events: OutputEvent[];
  feed: FeedMessage[];
}

/** An account's next piece of work. `rank` orders all work, and rises with each step that an account takes. */
type Work = { rank: number; due: number } & (
  { kind: 'edit' } | { kind: 'hour'; hour: Range } | { kind: 'close'; period: Period }
);

const UNPRICED_LISTED = 20;

/** Decides what is due for one account, and does it: revising after an edit, settling an hour, closing a period. */
export class MeteredAccount {
  readonly open: OpenUsage;
  private repeat: Repeat | undefined;

  constructor(
    private readonly context: AccountContext,
    readonly name: string,
    readonly head: Head,
  ) {
    this.open = new OpenUsage(context.workspace, name);
  }

  get terms(): Terms {
    return this.context.directory.termsOf(this.name);
  }

  get hours(): SettledHours {
    return new SettledHours(this.context.workspace, this.name, this.head, this.terms);
  }

  get firstActivity(): number {
    return Math.min(this.head.firstActivity, this.terms.firstActivity);
  }

  saveHead(): void {
    this.context.workspace.put(HEADS, this.name, this.head);
  }

  /** The earliest hour that has something to settle. */
  nextHour(): Range | undefined {
    const { settledThrough, accruesUntil, stale } = this.head;
    const at = Math.min(
      this.open.earliest,
      stale[0]?.start ?? NEVER,
      accruesUntil > settledThrough ? settledThrough : NEVER,
    );
    return at < NEVER ? this.terms.calendar.hourAt(at) : undefined;
  }

  nextWork(): Work | undefined {
    const { terms, head } = this;
    if (head.periods.length && head.termsVersion < terms.version) return { kind: 'edit', due: 0, rank: 0 };
    const hour = this.nextHour();
    const settleAt = hour ? hour.end + terms.catalog.settleDelaySeconds : Infinity;
    const closing = head.closedThrough || this.firstActivity;
    const period = closing < NEVER ? terms.calendar.periodAt(closing) : undefined;
    const closeAt = period ? period.end + terms.closeDelaySeconds : Infinity;
    if (period && closeAt < settleAt) return { kind: 'close', period, due: closeAt, rank: 2 * closeAt + 1 };
    return hour && { kind: 'hour', hour, due: settleAt, rank: 2 * settleAt };
  }

  /** Does the next piece of work. `clock` and `horizon` are the shard's, as of the tick before this one. */
  async step(clock: number, horizon: number): Promise<Outputs> {
    const outputs: Outputs = { events: [], feed: [] };
    const work = this.nextWork();
    if (!work) return outputs;
    const now = Math.max(clock, work.due);
    if (work.kind === 'edit') await this.findStale(outputs);
    else if (work.kind === 'hour') await this.settle(work.hour, outputs);
    else await this.close(work.period, now, horizon, outputs);

    // A balance is deducted once all that is due is settled, so that a half-done revision raises no false alarm.
    const next = this.nextHour();
    const caughtUp = !next || next.end + this.terms.catalog.settleDelaySeconds > now;
    if (this.terms.account.payment === 'balance' && caughtUp && this.head.periods.some(({ unsent }) => unsent)) {
      const usage = await this.takeUnsent();
      outputs.feed.push({ type: 'hour', account: this.name, clock: now, firstActivity: this.firstActivity, usage });
    }
    this.saveHead();
    return outputs;
  }

  /** Returns the hour's records. A preview passes an hour that is cut short. */
  async settle(hour: Range, { events }: Outputs): Promise<UsageRecord[][]> {
    const { head, terms, hours, name } = this;
    const again = hour.start < head.settledThrough;
    const taken = this.open.take(hour.end, Math.max(hour.end, head.settledThrough));
    if (taken?.states.length) {
      const { affected, ignored } = await hours.states.absorb(taken.states);
      this.markStale(affected);
      for (const state of ignored) events.push(afterDeleteWarning(name, terms, state));
    }
    const result =
      !taken && this.repeat?.extendTo(hour, terms)
        ? await hours.settleAs(this.repeat, hour)
        : await hours.settle(hour, taken?.usage, this.context.withRecords);
    this.repeat = result.repeat;
    this.markStale(result.outdated.map((at) => terms.calendar.hourAt(at)));
    head.stale = mergeRanges(head.stale.map(({ start, end }) => ({ start: Math.max(start, hour.end), end })));
    head.settledThrough = Math.max(head.settledThrough, hour.end);
    head.firstActivity = Math.min(head.firstActivity, hour.start);
    head.termsVersion = terms.version;

    const { period, revision, parts } = result;
    const listed = this.listPeriod(period, hour);
    listed.unsent ||= result.totalsChanged;
    const revising = (head.stale[0]?.start ?? NEVER) < period.end;
    if (!revising && (again || result.slotsAdded)) this.reviewPrices(listed, result.document, events);
    if (revision !== undefined) {
      const { calendar, currency } = terms;
      const invoicePeriodEnd = calendar.format(calendar.periodAt(Math.max(hour.start, head.closedThrough)).end);
      const [start, end] = [calendar.format(hour.start), calendar.format(hour.end)];
      events.push(...settledEvents(name, hour.start, { start, end, revision, currency, invoicePeriodEnd }, parts));
    }
    return parts;
  }

  /** Marks the settled hours that the edits since the last step have changed. */
  async findStale({ events }: Outputs): Promise<void> {
    const { head, terms, hours } = this;
    const before = terms.upTo(head.termsVersion);
    for (const listed of head.periods) {
      const period = terms.calendar.periodAt(listed.start);
      const document = await hours.period(listed.start);
      const skus = new Set([...head.skus, ...document.unpriced]);
      const from = [...skus].reduce(
        (first, sku) => Math.min(first, firstDifference(before, terms, sku, period)),
        NEVER,
      );
      if (from < NEVER) this.markStale([{ start: Math.max(from, listed.settled.start), end: listed.settled.end }]);
      else if (document.unpriced.length) {
        this.reviewPrices(listed, document, events);
        hours.savePeriod(listed.start, document);
      }
    }
    head.termsVersion = terms.version;
  }

  /** The totals of the periods that changed since month-close last heard of them. */
  async takeUnsent(): Promise<PeriodUsage[]> {
    const usage: PeriodUsage[] = [];
    for (const listed of this.head.periods.filter(({ unsent }) => unsent)) {
      usage.push({ periodStart: listed.start, totals: await this.hours.totals(listed.start) });
      listed.unsent = false;
    }
    return usage;
  }

  private async close(period: Period, now: number, lastHorizon: number, { feed }: Outputs): Promise<void> {
    const { head, terms, hours } = this;
    const usage = await this.takeUnsent();
    head.firstActivity = this.firstActivity;
    head.closedThrough = period.end;

    // A fee dated at the horizon belongs to the period that ends there, hence the second less.
    const horizon = Math.max(1, lastHorizon, now - terms.catalog.acceptLateDays * 86_400);
    const expiredBefore = Math.min(period.end, terms.calendar.periodAt(horizon - 1).start);
    const kept = head.periods.filter(({ start, unpriced }) => start >= expiredBefore || unpriced.length > 0);
    for (const listed of head.periods) if (!kept.includes(listed)) hours.expirePeriod(listed.start, listed.settled);
    head.periods = kept;
    const finalBefore = Math.min(expiredBefore, kept[0]?.start ?? NEVER);
    const waiting = kept
      .filter(({ start }) => start < expiredBefore)
      .map(({ start }) => terms.calendar.periodAt(start));
    hours.states.expireBefore(expiredBefore, waiting);

    const { firstActivity } = head;
    feed.push({
      type: 'close',
      account: this.name,
      clock: now,
      firstActivity,
      usage,
      periodStart: period.start,
      finalBefore,
    });
  }

  private markStale(ranges: readonly Range[]): void {
    if (ranges.length === 0) return;
    const settled = ranges.map(({ start, end }) => ({ start, end: Math.min(end, this.head.settledThrough) }));
    this.head.stale = mergeRanges([...this.head.stale, ...settled]);
  }

  private listPeriod({ start }: Period, hour: Range): PeriodHead {
    const { periods } = this.head;
    let listed = periods.find((period) => period.start === start);
    if (!listed) {
      periods.push((listed = { start, settled: hour, unpriced: [], unsent: false }));
      periods.sort((a, b) => a.start - b.start);
    }
    listed.settled = { start: Math.min(listed.settled.start, hour.start), end: Math.max(listed.settled.end, hour.end) };
    return listed;
  }

  /** Notes which SKUs a period has used, and warns of each that is newly found to be unpriced. */
  private reviewPrices(listed: PeriodHead, document: PeriodDocument, events: OutputEvent[]): void {
    const { terms, head } = this;
    const period = terms.calendar.periodAt(listed.start);
    const known = new Set(document.unpriced);
    const unpriced = new Set<string>();
    for (const total of document.tally.totals()) {
      const { sku, measure } = total;
      const definition = terms.skuIn(sku, period);
      if (definition && !head.skus.includes(sku)) head.skus.push(sku);
      const committed = definition?.measure === measure && terms.subscriptions('commitment', period, sku).length > 0;
      if (committed || terms.pricingOf(total, period) || unpriced.has(sku)) continue;
      unpriced.add(sku);
      if (!known.has(sku)) events.push(unpricedWarning(this.name, terms, period, total));
    }
    document.unpriced = [...unpriced];
    listed.unpriced = document.unpriced.slice(0, UNPRICED_LISTED);
  }
}
