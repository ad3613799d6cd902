import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Period, Range } from '@meterline/calendar';
import type { UsageRecord } from '@meterline/contracts';
import type { Workspace } from '@meterline/state';
import type { Terms, UsageTotal } from '@meterline/terms';
import type { Head } from '../head.ts';
import { measureHour, type Settling } from '../measures/index.ts';
import { StateLog } from '../states/state-log.ts';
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
import { overlayHour } from './overlay.ts';
import { Repeat } from './repeat.ts';
import { arrangeRecords } from './settled-events.ts';
import { Tally } from './tally.ts';

export interface HourResult {
  period: Period;
  document: PeriodDocument;
  /** Whether the period's totals changed, and whether they gained a SKU or price piece. */
  totalsChanged: boolean;
  slotsAdded: boolean;
  outdated: number[];
  /** The hour's records, if they were asked for. */
  parts: UsageRecord[][];
  /** Set if they differ from those last published. */
  revision: number | undefined;
  /** Set if the next hour may come to the same. */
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
    const usage = added ?? new UsageSet();
    if (again && steady) usage.merge(steady, hour);
    if (old?.usage) usage.merge(new UsageSet().unpack(old.usage), hour);

    const records = withRecords ? [] : undefined;
    const settling: Settling = {
      hour,
      period,
      terms,
      document,
      records,
      tally: new Tally(),
      rounded: [],
      outdated: [],
    };
    const { bySku, resources, steadyUntil } = overlayHour(hour, states, usage);
    const isLarge = resources > MANY_RESOURCES;
    if (isLarge) await nextTurn();
    measureHour(settling, bySku, usage);
    if (isLarge) await nextTurn();
    if (!again) head.resources = resources;

    const { tally, rounded, outdated } = settling;
    const oldTally = new Tally(old?.totals);
    document.tally.include(oldTally, -1n);
    const slotsAdded = document.tally.include(tally, 1n);
    document.rounding.include(old?.rounded ?? [], -1n);
    document.rounding.include(rounded, 1n);
    const totalsChanged = !tally.equals(oldTally) || (again && (rounded.length > 0 || old?.rounded !== undefined));

    const stored: HourDocument = { revision: old?.revision ?? -1, digest: old?.digest ?? '', totals: tally.totals() };
    const { parts, digest } = records ? arrangeRecords(records) : { parts: [], digest: stored.digest };
    if (isLarge) await nextTurn();
    const revision = digest === stored.digest ? undefined : ++stored.revision;
    stored.digest = digest;
    if (rounded.length) stored.rounded = rounded;
    const repeats =
      !records && !again && usage.isEmpty && document.peaks.size === 0 && steadyUntil > hour.end && !tally.isEmpty;
    const repeat = repeats ? new Repeat(settling, stored, bySku.keys(), steadyUntil) : undefined;
    if (block !== undefined) this.moveSteady(hour, usage, block, steady ?? new UsageSet());
    if (!usage.isEmpty) stored.usage = usage.pack();
    if (repeat) this.workspace.put(this.key, hourField(hour.start), repeat.document, repeat.codec);
    else if (old || stored.usage || !tally.isEmpty)
      this.workspace.put(this.key, hourField(hour.start), stored, hourCodec);
    this.savePeriod(period.start, document);
    return { period, document, totalsChanged, slotsAdded, outdated, parts, revision, repeat };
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

  /** Intervals that fill the hour move to its block, where they merge with those of the hours around it. */
  private moveSteady(hour: Range, usage: UsageSet, field: string, steady: UsageSet): void {
    for (const [resource, timelines] of usage.timelines) {
      for (const [sku, timeline] of timelines) {
        const [span] = timeline.rows === 1 ? timeline.within() : [];
        if (span?.start !== hour.start || span.end !== hour.end) continue;
        if (steady.timeline(resource, sku).paint(span.start, span.end, span)) {
          this.workspace.put(this.key, field, steady, usageCodec);
        }
        timelines.delete(sku);
      }
      if (timelines.size === 0) usage.timelines.delete(resource);
    }
  }
}
