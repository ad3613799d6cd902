import { LINE_WORDS, insert, lineOf, linesFor, mayHold } from '@meterline/state';
import { BITS, ENTRY_BYTES, viewOf } from './entries.ts';
import type { Run } from './run.ts';

/** A merge is one commit, of at most this many entries. */
const MOST_MERGED = 2 ** 17;
/** How many runs of each level it takes, at least, to merge them. A merge sends an id through Redis twice more. */
const FAN_INS = [20, 12];
const SHARED_LINES = linesFor(28_000, 6);

/** The runs of one part of the set. */
export class Part {
  /** The runs that came from the journal since the worker started have a rough filter in common, to spare theirs. */
  private young: Run[] = [];
  private shared: Int32Array | undefined;
  private old: Run[];

  constructor(
    readonly number: number,
    /** The newest is last. */
    public runs: Run[] = [],
  ) {
    this.old = runs;
  }

  /** The day of the horizon from which there is something to rewrite. */
  get dueDay(): number {
    return this.nextRewrite(-1) ? 0 : Math.min(...this.runs.map(({ facts }) => facts.sweepDay));
  }

  /** Appends the runs that may hold a hash to `found`. */
  search(key: number, bits: number, found: Run[]): void {
    searchRuns(this.old, key, bits, found);
    if (this.shared && mayHold(this.shared, lineOf(key, SHARED_LINES), bits)) searchRuns(this.young, key, bits, found);
  }

  addYoung(run: Run, entries: Buffer): void {
    const [view, shared] = [viewOf(entries), (this.shared ??= new Int32Array(SHARED_LINES * LINE_WORDS))];
    for (let at = 0; at < entries.length; at += ENTRY_BYTES) {
      insert(shared, lineOf(view.getInt32(at, true), SHARED_LINES), view.getInt32(at + BITS, true));
    }
    this.young.push(run);
    this.runs = [...this.runs, run];
  }

  replace(gone: readonly Run[], run: Run | undefined): void {
    this.runs = [...this.runs.filter((one) => !gone.includes(one)), ...(run ? [run] : [])];
    this.young = this.young.filter((one) => !gone.includes(one));
    this.old = this.runs.filter((one) => !this.young.includes(one));
    if (this.young.length === 0) this.shared = undefined;
  }

  /** The runs to rewrite as one next, and the level of that one. */
  nextRewrite(firstDay: number): { runs: Run[]; level: number } | undefined {
    const stale = this.runs.find(({ facts }) => facts.sweepDay <= firstDay);
    if (stale) return { runs: [stale], level: stale.facts.level };
    for (const [level, fanIn] of FAN_INS.entries()) {
      const peers = this.runs.filter(({ facts }) => facts.level === level);
      // Parts differ, so that merging is spread evenly over time.
      if (peers.length < fanIn + (this.number % 16)) continue;
      let entries = 0;
      const runs = peers.filter(({ facts }, index) => (entries += facts.entries) <= MOST_MERGED || index === 0);
      return { runs, level: level + 1 };
    }
    return undefined;
  }
}

function searchRuns(runs: readonly Run[], key: number, bits: number, found: Run[]): void {
  for (const run of runs) if (mayHold(run.index, lineOf(key, run.lines), bits)) found.push(run);
}
