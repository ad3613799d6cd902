import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Period, Range } from '@meterline/calendar';
import type { UsageRecord } from '@meterline/contracts';
import type { Workspace } from '@meterline/state';
import type { Terms, UsageTotal } from '@meterline/terms';
import { startsStretchIn, type Head } from '../head.ts';
import { measureHour, type Settling } from '../measures/index.ts';
import { ambiguousResourceNotice, type Notice } from '../notices.ts';
import { StateLog } from '../states/state-log.ts';
import type { OpenUsage } from '../usage/open-usage.ts';
import { UsageSet, usageCodec } from '../usage/usage-set.ts';
import {
  blockAt,
  hourField,
  newPeriod,
  periodCodec,
  periodField,
  steadyField,
  usageKey,
  type HourDocument,
  type PeriodDocument,
} from './documents.ts';
import { HourStore } from './hour-store.ts';
import { hasOpenTail, overlay, type Sources } from './overlay.ts';
import { Repeat } from './repeat.ts';
import { openLedgers } from './reversal-ledgers.ts';
import { arrangeRecords, digestRecords } from './settled-events.ts';
import { beforeEnd, newSettling } from './settling.ts';
import { findShortRuns, type HeldIn } from './short-runs.ts';
import { Surroundings, restore } from './surroundings.ts';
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
  /** The hour's new revision, or undefined if its records are those last published. */
  revision: number | undefined;
  /** A result to use again, if the next hour may come to the same. */
  repeat: Repeat | undefined;
}

/** Settling more resources than this takes long enough to hold up a worker's heartbeats, so it is done in turns. */
const MANY_RESOURCES = 5000;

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

  /** What is stored of each hour, if anything. They must be in the order of time. */
  async documents(hours: readonly Range[]): Promise<(HourDocument | undefined)[]> {
    const periods = new Map<number, number[]>();
    for (const { start } of hours) {
      const period = this.terms.calendar.periodAt(start).start;
      if (!periods.get(period)?.push(start)) periods.set(period, [start]);
    }
    const read = async ([period, starts]: [number, number[]]) => this.storeOf(await this.period(period)).read(starts);
    return (await Promise.all([...periods].map(read))).flat();
  }

  /** Settles an hour whole, from what is stored about it and `added`, and swaps it into its period's totals. */
  async settle(hour: Range, added: UsageSet | undefined, withRecords: boolean): Promise<HourResult> {
    const { terms, head } = this;
    const period = terms.calendar.periodAt(hour.start);
    const again = hour.start < head.settledThrough;
    const block = again || added?.timelines.size ? steadyField(blockAt(terms.calendar, hour.start).start) : undefined;
    const [document, states, steady] = await Promise.all([
      this.period(period.start),
      this.states.read(hour),
      block === undefined ? undefined : this.workspace.load(this.key, block, usageCodec),
    ]);
    const store = this.storeOf(document);
    const [old] = again ? await store.read([hour.start]) : [];
    const usage = restore(added ?? new UsageSet(), hour, old, again ? steady : undefined);
    const startsStretch = startsStretchIn(head, hour);
    const settling = newSettling({ hour, period, terms, again, startsStretch, document }, withRecords);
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
    const parts = records ? arrangeRecords(records) : [];
    const times = records && { start: terms.calendar.format(hour.start), end: terms.calendar.format(hour.end) };
    const digest = times ? digestRecords(parts, times, stored.digest) : stored.digest;
    if (resources > MANY_RESOURCES) await nextTurn();
    const revision = digest === stored.digest ? undefined : ++stored.revision;
    stored.digest = digest;
    if (rounded.length) stored.rounded = rounded;
    const hasLevels = startsStretch || document.peaks.size > 0 || document.samples.size > 0;
    const isPlain = !records && !again && !provisional && usage.isEmpty && !hasLevels;
    const repeats = isPlain && steadyUntil > hour.end && !tally.isEmpty;
    const repeat = repeats ? new Repeat(settling, stored, bySku.keys(), steadyUntil) : undefined;
    if (block !== undefined) this.moveSteady(hour, usage, block, steady ?? new UsageSet());
    if (!usage.isEmpty) stored.usage = usage.pack();
    if (old || stored.usage || !tally.isEmpty) store.write(hour.start, stored, old);
    this.savePeriod(period.start, document);
    return { period, document, totalsChanged, slotsAdded, outdated, notices, provisional, parts, revision, repeat };
  }

  /** Settles the hour that `repeat` was extended to. */
  async settleAs(repeat: Repeat, hour: Range): Promise<HourResult> {
    const period = this.terms.calendar.periodAt(hour.start);
    const document = await this.period(period.start);
    document.tally.include(repeat.tally, 1n);
    document.rounding.include(repeat.rounded, 1n);
    this.storeOf(document).write(hour.start, repeat.document, undefined, repeat.fingerprint);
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

  private get around(): Surroundings {
    const { workspace, key, head, terms, open, states } = this;
    return new Surroundings({ workspace, key, head, terms, open, states });
  }

  private storeOf(document: PeriodDocument): HourStore {
    return new HourStore(this.workspace, this.key, this.terms.calendar, document);
  }

  private async measure(settling: Settling, { opening, states }: Pick<Sources, 'opening' | 'states'>, all: UsageSet) {
    const { hour, terms, declared } = settling;
    const billed = { start: hour.start, end: Math.min(hour.end, terms.end) };
    const usage = billed.end < hour.end ? beforeEnd(settling, all) : all;
    const after = { start: hour.end, end: hour.end + 1 };
    const next = hasOpenTail(all, billed)
      ? billed.end < hour.end
        ? all
        : await this.around.usageIn(after)
      : undefined;
    const held = overlay(billed, { opening, states, usage, next, declared });
    const ambiguous = settling.again ? all.allTimelines().filter(({ isAmbiguous }) => isAmbiguous) : [];
    for (const { sku, resource } of [...ambiguous, ...held.ambiguous]) {
      settling.notices.push(ambiguousResourceNotice(sku, resource));
    }
    const heldIn: HeldIn = (range, resources) => this.around.heldIn(range, resources, settling, usage);
    const { shortRuns, provisional } = await findShortRuns(settling, held.bySku, heldIn);
    const listed = this.head.periods.find(({ start }) => start === settling.period.start);
    await openLedgers(settling, usage, this.storeOf(settling.document), listed?.settled);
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
