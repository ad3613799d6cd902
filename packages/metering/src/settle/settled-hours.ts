import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Period, Range } from '@meterline/calendar';
import type { UsageRecord } from '@meterline/contracts';
import type { Workspace } from '@meterline/state';
import type { Terms, UsageTotal } from '@meterline/terms';
import type { Head } from '../head.ts';
import { measureHour, type Settling } from '../measures/index.ts';
import { entriesFromTotals, type ReversalLedger } from '../measures/reversals.ts';
import type { Notice } from '../notices.ts';
import { StateLog } from '../states/state-log.ts';
import type { OpenUsage } from '../usage/open-usage.ts';
import { UsageSet, usageCodec } from '../usage/usage-set.ts';
import {
  blockAt,
  hourCodec,
  hourField,
  newPeriod,
  periodCodec,
  periodField,
  steadyField,
  usageKey,
  type HourDocument,
  type PeriodDocument,
} from './documents.ts';
import { hasOpenTail, overlay, type Sources } from './overlay.ts';
import { Repeat } from './repeat.ts';
import { arrangeRecords } from './settled-events.ts';
import { beforeEnd, newSettling } from './settling.ts';
import { findShortRuns, type HeldIn } from './short-runs.ts';
import { Tally } from './tally.ts';

export interface HourResult {
  period: Period;
  document: PeriodDocument;
  /** Whether the period's totals changed, and whether they gained a SKU or price piece. */
  totalsChanged: boolean;
  slotsAdded: boolean;
  outdated: number[];
  notices: Notice[];
  /** Whether later usage in the second after the hour can change it. */
  provisional: boolean;
  /** The hour's records, if they were asked for. */
  parts: UsageRecord[][];
  /** Set if they differ from those last published. */
  revision: number | undefined;
  /** Set if the next hour may come to the same. */
  repeat: Repeat | undefined;
}

/** Settling more resources than this takes long enough to hold up a worker's heartbeats, so it is done in turns. */
const MANY_RESOURCES = 5000;

/** Adds what is stored of a range within an hour. */
function restore(
  usage: UsageSet,
  range: Range,
  hour: HourDocument | undefined,
  steady: UsageSet | undefined,
): UsageSet {
  if (steady) usage.merge(steady, range);
  if (hour?.usage) usage.merge(new UsageSet().unpack(hour.usage), range);
  return usage;
}

/** An account's settled hours, and the totals of the periods they make up. */
export class SettledHours {
  readonly states: StateLog;
  private readonly key: string;

  constructor(
    private readonly workspace: Workspace,
    account: string,
    private readonly head: Head,
    private readonly terms: Terms,
    private readonly open: OpenUsage,
  ) {
    this.key = usageKey(account);
    this.states = new StateLog(workspace, this.key, head, terms.calendar);
  }

  async period(start: number): Promise<PeriodDocument> {
    const stored = this.head.periods.some((period) => period.start === start);
    return (stored && (await this.workspace.load(this.key, periodField(start), periodCodec))) || newPeriod();
  }

  savePeriod(start: number, document: PeriodDocument): void {
    this.workspace.put(this.key, periodField(start), document, periodCodec);
  }

  /** A period's usage so far, as month-close bills it. */
  async totals(start: number): Promise<UsageTotal[]> {
    const { tally, rounding } = await this.period(start);
    return [...tally.totals(), ...rounding.padding().totals()];
  }

  /** What is stored of each hour, if anything. */
  documents(hours: readonly Range[]): Promise<(HourDocument | undefined)[]> {
    return this.workspace.loadMany(this.key, hours.map(({ start }) => hourField(start)), hourCodec);
  }

  /** Settles an hour whole, from what is stored about it and `added`, and swaps it into its period's totals. */
  async settle(hour: Range, added: UsageSet | undefined, withRecords: boolean): Promise<HourResult> {
    const { terms, head } = this;
    const period = terms.calendar.periodAt(hour.start);
    const again = hour.start < head.settledThrough;
    const block = again || added?.timelines.size ? steadyField(blockAt(terms.calendar, hour.start).start) : undefined;
    const [document, states, old, steady] = await Promise.all([
      this.period(period.start),
      this.states.read(hour),
      again ? this.workspace.load(this.key, hourField(hour.start), hourCodec) : undefined,
      block === undefined ? undefined : this.workspace.load(this.key, block, usageCodec),
    ]);
    const usage = restore(added ?? new UsageSet(), hour, old, again ? steady : undefined);
    const settling = newSettling({ hour, period, terms, again, document }, withRecords);
    const { bySku, resources, steadyUntil, provisional } = await this.measure(settling, states, usage);
    if (!again) head.resources = resources;

    const { tally, rounded, records, outdated, notices } = settling;
    const oldTally = new Tally(old?.totals);
    document.tally.include(oldTally, -1n);
    const slotsAdded = document.tally.include(tally, 1n);
    document.rounding.include(old?.rounded ?? [], -1n);
    document.rounding.include(rounded, 1n);
    const totalsChanged = !tally.equals(oldTally) || (again && (rounded.length > 0 || old?.rounded !== undefined));

    const stored: HourDocument = { revision: old?.revision ?? -1, digest: old?.digest ?? '', totals: tally.totals() };
    const { parts, digest } = records ? arrangeRecords(records) : { parts: [], digest: stored.digest };
    if (resources > MANY_RESOURCES) await nextTurn();
    const revision = digest === stored.digest ? undefined : ++stored.revision;
    stored.digest = digest;
    if (rounded.length) stored.rounded = rounded;
    const isPlain = !records && !again && !provisional && usage.isEmpty && document.peaks.size === 0;
    const repeats = isPlain && steadyUntil > hour.end && !tally.isEmpty;
    const repeat = repeats ? new Repeat(settling, stored, bySku.keys(), steadyUntil) : undefined;
    if (block !== undefined) this.moveSteady(hour, usage, block, steady ?? new UsageSet());
    if (!usage.isEmpty) stored.usage = usage.pack();
    if (repeat) this.workspace.put(this.key, hourField(hour.start), repeat.document, repeat.codec);
    else if (old || stored.usage || !tally.isEmpty)
      this.workspace.put(this.key, hourField(hour.start), stored, hourCodec);
    this.savePeriod(period.start, document);
    return { period, document, totalsChanged, slotsAdded, outdated, notices, provisional, parts, revision, repeat };
  }

  /** Settles the hour that `repeat` was extended to. */
  async settleAs(repeat: Repeat, hour: Range): Promise<HourResult> {
    const period = this.terms.calendar.periodAt(hour.start);
    const document = await this.period(period.start);
    document.tally.include(repeat.tally, 1n);
    document.rounding.include(repeat.rounded, 1n);
    this.workspace.put(this.key, hourField(hour.start), repeat.document, repeat.codec);
    this.savePeriod(period.start, document);
    return {
      period,
      document,
      totalsChanged: true,
      slotsAdded: false,
      outdated: [],
      notices: [],
      provisional: false,
      parts: [],
      revision: undefined,
      repeat,
    };
  }

  expirePeriod(start: number, settled: Range): void {
    const { calendar } = this.terms;
    for (const hour of calendar.hoursIn(settled)) this.workspace.delete(this.key, hourField(hour.start));
    for (let at = settled.start; at < settled.end; at = blockAt(calendar, at).end) {
      this.workspace.delete(this.key, steadyField(blockAt(calendar, at).start));
    }
    this.workspace.delete(this.key, periodField(start));
  }

  private async measure(settling: Settling, states: Pick<Sources, 'opening' | 'states'>, all: UsageSet) {
    const { hour, terms, declared } = settling;
    const billed = { start: hour.start, end: Math.min(hour.end, terms.end) };
    const usage = billed.end < hour.end ? beforeEnd(settling, all) : all;
    const after = { start: hour.end, end: hour.end + 1 };
    const next = hasOpenTail(all, billed) ? (billed.end < hour.end ? all : await this.usageIn(after)) : undefined;
    const held = overlay(billed, { ...states, usage, next, declared });
    const heldIn: HeldIn = (range, resources) => this.heldIn(range, resources, settling, usage);
    const { shortRuns, provisional } = await findShortRuns(settling, held.bySku, heldIn);
    await this.openLedgers(settling, usage);
    if (held.resources > MANY_RESOURCES) await nextTurn();
    measureHour(settling, held.bySku, usage, shortRuns);
    if (held.resources > MANY_RESOURCES) await nextTurn();
    const { bySku, resources, steadyUntil } = held;
    return {
      bySku,
      resources,
      steadyUntil,
      provisional: provisional || (next !== undefined && hasOpenTail(all, billed, next)),
    };
  }

  /** The intervals in a range within one hour, settled or not. */
  private async usageIn(range: Range): Promise<UsageSet> {
    const { calendar } = this.terms;
    const usage = new UsageSet();
    usage.merge(this.open.usage, range);
    const { start } = calendar.hourAt(range.start);
    if (start >= this.head.settledThrough) return usage;
    const [stored, steady] = await Promise.all([
      this.workspace.load(this.key, hourField(start), hourCodec),
      this.workspace.load(this.key, steadyField(blockAt(calendar, start).start), usageCodec),
    ]);
    return restore(usage, range, stored, steady);
  }

  /** `own` is the usage of the hour that is being settled, which is stored nowhere meanwhile. */
  private async heldIn(range: Range, resources: Iterable<string>, { hour, declared }: Settling, own: UsageSet) {
    const pending = range.start < hour.end ? [] : this.open.statesBefore(range.end);
    const [states, usage] = await Promise.all([this.states.peek(range, pending), this.usageIn(range)]);
    let next: UsageSet | undefined;
    if (hasOpenTail(usage, range))
      next = range.end === hour.start ? own : await this.usageIn({ start: range.end, end: range.end + 1 });
    return overlay(range, { ...states, usage, next, declared }, resources).bySku;
  }

  /** A SKU's first reversal in a period needs to know what each hour used of it. */
  private async openLedgers({ period, terms, document }: Settling, usage: UsageSet): Promise<void> {
    for (const { sku, kind } of usage.allSeries()) {
      if (kind !== 'reversal' || document.reversals.has(sku)) continue;
      const measure = terms.skuIn(sku, period)?.measure ?? 'sum';
      if (measure !== 'sum' && measure !== 'duration') continue;
      const settled = this.head.periods.find(({ start }) => start === period.start)?.settled;
      const starts = settled ? Array.from(terms.calendar.hoursIn(settled), ({ start }) => start) : [];
      const hours = await this.workspace.loadMany(this.key, starts.map(hourField), hourCodec);
      const ledger: ReversalLedger = new Map();
      for (const [index, start] of starts.entries()) {
        const totals = hours[index]?.totals.filter((total) => total.sku === sku && total.measure === measure);
        if (totals?.length) ledger.set(start, entriesFromTotals(totals, start));
      }
      document.reversals.set(sku, ledger);
    }
  }

  /** Intervals that fill the hour move to its block, where they merge with those of the hours around it. */
  private moveSteady(hour: Range, usage: UsageSet, field: string, steady: UsageSet): void {
    for (const [resource, timelines] of usage.timelines) {
      for (const [sku, timeline] of timelines) {
        const [span] = timeline.rows === 1 ? timeline.within() : [];
        if (span?.start !== hour.start || span.end !== hour.end) continue;
        if (steady.timeline(resource, sku).paintSpan(span)) {
          this.workspace.put(this.key, field, steady, usageCodec);
        }
        timelines.delete(sku);
      }
      if (timelines.size === 0) usage.timelines.delete(resource);
    }
  }
}
