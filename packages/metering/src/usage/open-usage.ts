import { NEVER, type IntervalEvent } from '@meterline/contracts';
import { accountKey, json, type Workspace } from '@meterline/state';
import type { State } from '../states/holding.ts';
import { CountSeries, type SeriesName } from './count-series.ts';
import type { Timeline } from './timeline.ts';
import { UsageSet, packSeries, type PackedUsage } from './usage-set.ts';

/** One entry of the journal: what was taken for settling since the entry before, then what changed. */
interface Part extends PackedUsage {
  takenBefore: number;
  statesTakenBefore: number;
  states: State[];
}

export const openKey = (account: string) => accountKey('open', account);

/** So little is rewritten whole at every commit. */
const SMALL = 96;
/** The names of a series weigh about as much as this many of its spans. */
const SERIES_WEIGHT = 2;

const rowsIn = (packed: readonly unknown[]) =>
  packed.reduce((rows: number, one) => (typeof one === 'number' ? rows : rows + 1), 0);

const weigh = ({ spans, counts, states }: Part) =>
  states.length +
  spans.reduce((weight, [, , packed]) => weight + SERIES_WEIGHT + rowsIn(packed), 0) +
  counts.reduce((weight, [, , , packed]) => weight + SERIES_WEIGHT + rowsIn(packed), 0);

/**
 * An account's usage that no settled hour holds yet, late usage included. It lives in memory, and is stored as a
 * journal, so that a commit writes only what changed. The journal is rewritten once half of it is dead weight.
 */
export class OpenUsage {
  /** The first second with anything in it, or NEVER. */
  earliest = NEVER;
  /** For reading only. */
  readonly usage = new UsageSet();
  /** Whether the interval that was painted last met a claim of its revision with other dimensions. */
  lastWasAmbiguous = false;
  private states: State[] = [];
  private statesSorted = true;

  private changed: (Timeline | CountSeries)[] = [];
  private newStates = new Set<State>();
  private takenBefore = 0;
  private statesTakenBefore = 0;

  private readonly key: string;
  private parts = 0;
  private storedWeight = 0;
  private reviewAtWeight = 0;

  constructor(
    private readonly workspace: Workspace,
    account: string,
  ) {
    this.key = openKey(account);
  }

  async load(): Promise<void> {
    const parts = await this.workspace.reader.all(this.key);
    for (const [, text] of parts.sort(([a], [b]) => Number(a) - Number(b))) {
      const part = json<Part>().decode(text);
      if (part.takenBefore) this.usage.takeBefore(part.takenBefore);
      if (part.statesTakenBefore) this.states = this.states.filter(({ at }) => at >= part.statesTakenBefore);
      this.usage.unpack(part);
      for (const state of part.states) this.states.push(state);
      this.storedWeight += weigh(part);
    }
    for (const series of this.usage.all()) series.seal();
    this.parts = parts.length;
    this.statesSorted = false;
    this.findEarliest();
  }

  /** How much it holds, in spans or their like. */
  get weight(): number {
    return this.usage.all().reduce((weight, { rows }) => weight + SERIES_WEIGHT + rows, this.states.length);
  }

  /** Paints from `start`, which the horizon may have moved. Returns whether any second changed. */
  paint(event: IntervalEvent, start: number): boolean {
    const timeline = this.usage.timeline(event.resource, event.sku);
    const { end } = event;
    timeline.isAmbiguous = false;
    const painted = timeline.paint(start, end, event);
    this.lastWasAmbiguous = timeline.isAmbiguous;
    const hasTail = event.endNanoseconds > (end === event.time ? event.timeNanoseconds : 0);
    if (!(hasTail && timeline.paint(end, end + 1, event, true)) && !painted) return false;
    this.touch(timeline, start, hasTail ? end + 1 : end);
    return true;
  }

  count(name: SeriesName, quantity: string, at: number): void {
    const series = this.usage.series(name);
    series.add(at, quantity, quantity);
    this.touch(series, at, at + 1);
  }

  addState(state: State): void {
    this.statesSorted &&= state.at >= (this.states.at(-1)?.at ?? 0);
    this.states.push(state);
    this.newStates.add(state);
    this.earliest = Math.min(this.earliest, state.at);
  }

  /** The states that take effect before `end`, in the order of their seconds. */
  statesBefore(end: number): State[] {
    const sorted = this.sortedStates();
    const later = sorted.findIndex(({ at }) => at >= end);
    return sorted.slice(0, later < 0 ? sorted.length : later);
  }

  /** The first instant from this one on with a count, or after it with a state or the edge of a span. */
  nextChange(instant: number): number {
    const state = this.sortedStates().find(({ at }) => at > instant);
    return Math.min(this.usage.nextChange(instant), state?.at ?? NEVER);
  }

  /** Takes all that `other` holds, for a preview. */
  copy(other: OpenUsage): void {
    this.usage.copy(other.usage);
    this.states = other.sortedStates().map((state) => ({ ...state }));
    this.earliest = other.earliest;
  }

  /** Removes and returns the intervals and counts before `end`, and the states before `statesEnd`. */
  take(end: number, statesEnd: number): { usage: UsageSet; states: State[] } | undefined {
    if (this.earliest >= statesEnd) return undefined;
    const states = this.statesBefore(statesEnd);
    this.states.splice(0, states.length);
    for (const state of states) this.newStates.delete(state);
    const usage = this.usage.takeBefore(end);
    this.takenBefore = Math.max(this.takenBefore, end);
    this.statesTakenBefore = Math.max(this.statesTakenBefore, statesEnd);
    this.reviewAtWeight = 0;
    this.findEarliest();
    return { usage, states };
  }

  /** Puts what changed into the workspace. */
  save(): void {
    if (!this.changed.length && !this.newStates.size && !this.takenBefore) return;
    const live = this.storedWeight >= this.reviewAtWeight ? this.weight : Infinity;
    if (live < Infinity) this.reviewAtWeight = live <= SMALL ? 0 : 2 * live;
    if (live <= SMALL || this.storedWeight >= 2 * live) this.rewrite(live);
    else this.append(this.changes());
    for (const series of this.changed.splice(0)) {
      series.changedStart = NEVER;
      series.changedEnd = 0;
      series.seal();
    }
    this.newStates.clear();
    this.takenBefore = this.statesTakenBefore = 0;
  }

  private touch(series: Timeline | CountSeries, start: number, end: number): void {
    if (series.changedEnd === 0) this.changed.push(series);
    if (start < series.changedStart) series.changedStart = start;
    if (end > series.changedEnd) series.changedEnd = end;
    if (start < this.earliest) this.earliest = start;
  }

  private changes(): Part {
    const { takenBefore, statesTakenBefore } = this;
    const part: Part = { takenBefore, statesTakenBefore, states: [...this.newStates], spans: [], counts: [] };
    for (const series of this.changed) {
      const range = { start: series.changedStart, end: series.changedEnd };
      if (series instanceof CountSeries) {
        const packed = series.pack(range);
        if (packed.length) part.counts.push(packSeries(series, packed));
      } else {
        const packed = series.pack(range);
        if (packed.length) part.spans.push([series.resource, series.sku, packed]);
      }
    }
    return part;
  }

  private rewrite(live: number): void {
    while (this.parts) this.workspace.delete(this.key, String(--this.parts));
    this.storedWeight = 0;
    if (live) this.append({ takenBefore: 0, statesTakenBefore: 0, states: [...this.states], ...this.usage.pack() });
  }

  private append(part: Part): void {
    this.workspace.put(this.key, String(this.parts++), part);
    this.storedWeight += weigh(part) + 1;
  }

  private sortedStates(): State[] {
    if (!this.statesSorted) this.states.sort((a, b) => a.at - b.at);
    this.statesSorted = true;
    return this.states;
  }

  private findEarliest(): void {
    this.earliest = Math.min(this.usage.earliest, this.sortedStates()[0]?.at ?? NEVER);
  }
}
