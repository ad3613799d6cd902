import { DAY_SECONDS, mergeRanges, type Period, type Range } from '@meterline/calendar';
import { NEVER, type OutputEvent } from '@meterline/contracts';
import type { Workspace } from '@meterline/state';
import { firstDifference, type Directory, type FeedMessage, type PeriodUsage, type Terms } from '@meterline/terms';
import { HEADS, listPeriod, startsStretchIn, type Head } from './head.ts';
import { anomalyNotice, stateAfterEndNotice, type Notice } from './notices.ts';
import { rememberedSkus } from './measures/index.ts';
import { Outlooks } from './outlook.ts';
import { PeriodReview } from './period-review.ts';
import type { Repeat } from './settle/repeat.ts';
import { settledEvents } from './settle/settled-events.ts';
import { SettledHours } from './settle/settled-hours.ts';
import type { State } from './states/holding.ts';
import { OpenUsage } from './usage/open-usage.ts';
import { boundedByDay } from './warnings.ts';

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

/** An account's next piece of work. */
export type Work = { due: number } & (
  { kind: 'edit' | 'outlook' } | { kind: 'hour'; hour: Range } | { kind: 'close'; period: Period }
);

/** Decides what is due for one account, and does it: revising after an edit, settling an hour, closing a period. */
export class MeteredAccount {
  readonly open: OpenUsage;
  /** Set while the account has alerts. */
  outlooks: Outlooks | undefined;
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
    return new SettledHours(this.context.workspace, this.name, this.head, this.terms, this.open);
  }

  get firstActivity(): number {
    return Math.min(this.head.firstActivity, this.terms.firstActivity);
  }

  saveHead(): void {
    this.context.workspace.put(HEADS, this.name, this.head);
  }

  /** A private copy, which stores nothing. It holds while this account stands still. */
  fork(): MeteredAccount {
    const { workspace, directory } = this.context;
    const context = { workspace: workspace.fork(), directory, withRecords: false };
    const copy = new MeteredAccount(context, this.name, JSON.parse(JSON.stringify(this.head)) as Head);
    copy.open.copy(this.open);
    return copy;
  }

  warn(notice: Notice, now: number, { events }: Outputs): void {
    const event = boundedByDay(this.name, this.terms, this.head, now, notice);
    if (!event) return;
    events.push(event);
    this.saveHead();
  }

  /** The earliest hour that has something to settle. */
  nextHour(): Range | undefined {
    const { settledThrough, accruesUntil, stale, stretchStarts } = this.head;
    const { terms } = this;
    const accrues = Math.min(accruesUntil, terms.end) > settledThrough;
    const at = Math.min(
      this.open.earliest,
      stale[0]?.start ?? NEVER,
      stretchStarts?.[0] ?? NEVER,
      accrues ? settledThrough : NEVER,
    );
    return at < NEVER ? terms.calendar.hourAt(at) : undefined;
  }

  nextWork(): Work | undefined {
    const { terms, head } = this;
    this.outlooks = Outlooks.areWanted(terms) ? (this.outlooks ?? new Outlooks(this)) : undefined;
    if (this.isEdited) return { kind: 'edit', due: 0 };
    const hour = this.nextHour();
    const settleAt = hour ? Math.max(hour.end + terms.catalog.settleDelaySeconds, head.staleAt ?? 0) : Infinity;
    const closing = head.closedThrough || this.firstActivity;
    const period = closing < NEVER ? terms.calendar.periodAt(closing) : undefined;
    // A backdated end makes the close due before the hours that it has made stale.
    const isRevising = period && hour && hour.start < Math.min(period.end, head.settledThrough);
    const closeAt = period && !isRevising ? terms.closeOf(period) : Infinity;
    const outlookAt = this.outlooks?.due ?? Infinity;
    if (outlookAt < Math.min(settleAt, closeAt)) return { kind: 'outlook', due: outlookAt };
    if (period && closeAt < settleAt) return { kind: 'close', period, due: closeAt };
    return hour && { kind: 'hour', hour, due: settleAt };
  }

  /** Does the next piece of work. `clock` and `horizon` are the shard's, as of the tick before this one. */
  async step(clock: number, horizon: number): Promise<Outputs> {
    const outputs: Outputs = { events: [], feed: [] };
    const work = this.nextWork();
    if (!work) return outputs;
    const now = Math.max(clock, work.due);
    if (work.kind === 'hour') await this.settle(work.hour, outputs, now);
    else if (work.kind === 'close') await this.close(work.period, now, horizon, outputs);
    else if (work.kind === 'edit') await this.findStale(outputs);
    else await this.outlooks?.make(now, outputs);

    // Month-close is told once all that is due is settled, so that a half-done revision raises no false alarm.
    const next = this.nextHour();
    const caughtUp = !next || next.end + this.terms.catalog.settleDelaySeconds > now;
    if (caughtUp && this.hasUrgentTotals) {
      const usage = await this.takeUnsent();
      outputs.feed.push({ type: 'hour', account: this.name, clock: now, firstActivity: this.firstActivity, usage });
    }
    this.saveHead();
    return outputs;
  }

  /** Settles everything before `now`, the last hour cut short. Only for a copy that is never stored. */
  async runAhead(now: number): Promise<void> {
    const discarded = { events: [], feed: [] };
    if (this.isEdited) await this.findStale(discarded);
    for (let hour = this.nextHour(), cut = false; hour && hour.start < now; hour = this.nextHour()) {
      if (hour.end > now && cut) break;
      cut ||= hour.end > now;
      await this.settle({ start: hour.start, end: Math.min(hour.end, now) }, discarded, now);
    }
  }

  /** The totals of the periods that changed since month-close last heard of them. */
  async takeUnsent(): Promise<PeriodUsage[]> {
    const { lateHours } = this.head;
    const usage: PeriodUsage[] = [];
    for (const listed of this.head.periods.filter(({ unsent }) => unsent)) {
      const totals = await this.hours.totals(listed.start);
      usage.push({ periodStart: listed.start, totals, ...(lateHours && { lateThrough: lateHours }) });
      listed.unsent = false;
    }
    return usage;
  }

  markStale(ranges: readonly Range[]): void {
    if (ranges.length === 0) return;
    const settled = ranges.map(({ start, end }) => ({ start, end: Math.min(end, this.head.settledThrough) }));
    this.head.stale = mergeRanges([...this.head.stale, ...settled]);
  }

  /** A balance is deducted every hour, and a change in a closed period can lower any debt. The rest waits for its close. */
  private get hasUrgentTotals(): boolean {
    const { periods, closedThrough } = this.head;
    const isBalance = this.terms.account.payment === 'balance';
    return periods.some(({ unsent, start }) => unsent && (isBalance || start < closedThrough));
  }

  private get isEdited(): boolean {
    return this.head.periods.length > 0 && this.head.termsVersion < this.terms.version;
  }

  /** How far a change can reach into later hours: the longest `minimumSeconds` of the SKUs that it has used. */
  private runSeconds(period: Range): number {
    return this.head.skus.reduce((most, sku) => Math.max(most, this.terms.skuIn(sku, period)?.minimumSeconds ?? 0), 0);
  }

  private async settle(hour: Range, outputs: Outputs, now: number): Promise<void> {
    const { head, terms, hours, name } = this;
    const { calendar, currency } = terms;
    const again = hour.start < head.settledThrough;
    const taken = this.open.take(hour.end, Math.max(hour.end, head.settledThrough));
    const changed = taken?.states.length ? await this.absorb(hours, taken.states, now, outputs) : [];
    if (taken?.usage.timelines.size) changed.push(hour);
    const result =
      !taken && !startsStretchIn(head, hour) && this.repeat?.extendTo(hour, terms)
        ? await hours.settleAs(this.repeat, hour)
        : await hours.settle(hour, taken?.usage, this.context.withRecords);
    const { period, revision, parts, document } = result;
    this.repeat = result.repeat;

    const reach = changed.length ? this.runSeconds(period) : 0;
    this.markStale(changed.map(({ start, end }) => ({ start, end: end + reach })));
    head.stale = mergeRanges(head.stale.map(({ start, end }) => ({ start: Math.max(start, hour.end), end })));
    head.settledThrough = Math.max(head.settledThrough, hour.end);
    const hourBeforeRestsOnIt =
      changed.length > 0 && head.provisional?.some(({ start, end }) => start < hour.start && end >= hour.start);
    this.markStale(
      [...result.outdated, ...(hourBeforeRestsOnIt ? [hour.start - 1] : [])].map((at) => calendar.hourAt(at)),
    );
    if (head.stretchStarts ?? result.outdated.length) this.awaitStretches(result.outdated);
    if (head.stale.length === 0) delete head.staleAt;
    else if ((head.stale[0]?.start ?? NEVER) < hour.start) head.staleAt = now;
    if (result.provisional) head.provisional = mergeRanges([...(head.provisional ?? []), hour]);
    head.firstActivity = Math.min(head.firstActivity, hour.start);
    head.termsVersion = terms.version;

    const listed = listPeriod(head, period, hour);
    listed.unsent ||= result.totalsChanged;
    const review = new PeriodReview(this, listed, document, outputs.events);
    review.raise(result.notices);
    const revising = (head.stale[0]?.start ?? NEVER) < period.end;
    if (!revising && (again || result.slotsAdded)) review.prices();
    if (!revising && period.end <= head.closedThrough && this.open.earliest >= period.end) review.reversals();
    const lateNumber = period.end <= head.closedThrough ? (head.lateHours = (head.lateHours ?? 0) + 1) : undefined;
    if (revision === undefined) return;
    const invoicePeriod = calendar.periodAt(Math.max(hour.start, head.closedThrough));
    const invoicePeriodEnd = calendar.format(
      terms.end > invoicePeriod.start ? Math.min(terms.end, invoicePeriod.end) : invoicePeriod.end,
    );
    const [start, end] = [calendar.format(hour.start), calendar.format(hour.end)];
    outputs.events.push(
      ...settledEvents(name, hour.start, { start, end, revision, currency, invoicePeriodEnd, lateNumber }, parts),
    );
  }

  /** Of the instants that an hour has changed, those that are not settled yet are the starts of stretches. */
  private awaitStretches(outdated: readonly number[]): void {
    const { head } = this;
    const ahead = [...new Set([...(head.stretchStarts ?? []), ...outdated])].filter((at) => at >= head.settledThrough);
    if (ahead.length) head.stretchStarts = ahead.sort((a, b) => a - b);
    else delete head.stretchStarts;
  }

  /** Returns where holdings may have changed. */
  private async absorb(hours: SettledHours, states: State[], now: number, outputs: Outputs): Promise<Range[]> {
    const { calendar, end } = this.terms;
    const { affected, anomalies } = await hours.states.absorb(states);
    for (const anomaly of anomalies) this.warn(anomalyNotice(anomaly, calendar.format(anomaly.state.at)), now, outputs);
    const late = states.filter(({ at, state }) => at >= end && (state === 'running' || state === 'created'));
    for (const resource of late.map((state) => state.resource).sort()) {
      this.warn(stateAfterEndNotice(resource, calendar.format(end)), now, outputs);
    }
    return affected;
  }

  /** Marks the settled hours that the edits since the last step have changed. */
  private async findStale({ events }: Outputs): Promise<void> {
    const { head, terms, hours } = this;
    const before = terms.upTo(head.termsVersion);
    const moved = before.end === terms.end ? NEVER : Math.min(before.end, terms.end);
    // Hours after an end were passed over, whatever accrued in them.
    this.markStale([{ start: Math.max(moved, head.expiredBefore ?? 0), end: NEVER }]);
    for (const listed of head.periods) {
      const period = terms.calendar.periodAt(listed.start);
      const document = await hours.period(listed.start);
      const skus = new Set([...head.skus, ...document.unpriced, ...rememberedSkus(document)]);
      let from = [...skus].reduce((first, sku) => Math.min(first, firstDifference(before, terms, sku, period)), NEVER);
      // An end cuts short a run in the second before it.
      if (moved <= period.end) from = Math.min(from, moved - 1);
      if (from < NEVER) this.markStale([{ start: Math.max(from, listed.settled.start), end: listed.settled.end }]);
      else if (document.unpriced.length) {
        new PeriodReview(this, listed, document, events).prices();
        hours.savePeriod(listed.start, document);
      }
    }
    head.termsVersion = terms.version;
  }

  private async close(period: Period, now: number, lastHorizon: number, { feed, events }: Outputs): Promise<void> {
    const { head, hours, name: account } = this;
    const closing = head.periods.find(({ start }) => start === period.start);
    const document = closing && (await hours.period(period.start));
    if (closing && document?.reversals.size) {
      new PeriodReview(this, closing, document, events).reversals();
      hours.savePeriod(period.start, document);
    }
    const usage = await this.takeUnsent();
    const firstActivity = (head.firstActivity = this.firstActivity);
    head.closedThrough = period.end;
    const horizon = Math.max(1, lastHorizon, now - this.context.directory.catalogs.lateDaysAt(now) * DAY_SECONDS);
    const finalBefore = this.expire(period, horizon);
    feed.push({ type: 'close', account, clock: now, firstActivity, usage, periodStart: period.start, finalBefore });
  }

  /** Drops the periods that nothing can change or needs any more, and returns the start of the first that is left. */
  private expire(closed: Period, horizon: number): number {
    const { head, terms, hours } = this;
    // A fee dated at the horizon belongs to the period that ends there, hence the second less.
    const needed = Math.max(0, horizon - 1 - this.runSeconds(closed));
    const expiredBefore = Math.min(closed.end, terms.calendar.periodAt(needed).start);
    const kept = head.periods.filter(({ start, unpriced }) => start >= expiredBefore || unpriced.length > 0);
    for (const listed of head.periods) if (!kept.includes(listed)) hours.expirePeriod(listed.start, listed.settled);
    head.periods = kept;
    const waiting = kept
      .filter(({ start }) => start < expiredBefore)
      .map(({ start }) => terms.calendar.periodAt(start));
    hours.states.expireBefore(expiredBefore, waiting);
    head.provisional &&= head.provisional.filter(({ end }) => end > expiredBefore);
    head.expiredBefore = Math.max(head.expiredBefore ?? 0, expiredBefore);
    return Math.min(expiredBefore, kept[0]?.start ?? NEVER);
  }
}
