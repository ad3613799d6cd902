// A run is some entries of one part, sorted by key and never changed. It is stored in blocks. A worker holds only its
// index: a filter of its ids, and then the first key of each block.
import { LINE_WORDS, insert, lineOf, linesFor } from '@meterline/state';
import { BITS, DAY, ENTRY_BYTES, SWEEP_AFTER_DAYS, copyEntry, viewOf } from './entries.ts';

/** With its mark and Redis's header, a block just fits the 1,024 bytes that Redis's allocator gives it. */
const BLOCK_ENTRIES = 78;
const BLOCK_BYTES = BLOCK_ENTRIES * ENTRY_BYTES;
/** A sort key is an entry's key times this, plus its number. */
const SORTED_AT_MOST = 2 ** 21;
const SAMPLED_DAYS = 64;

export interface RunFacts {
  number: number;
  /** How many merges are behind it. */
  level: number;
  entries: number;
  lastDay: number;
  /** Once the horizon is in this day, all of it has expired, or a quarter of it has for a week. */
  sweepDay: number;
}

export class Run {
  readonly lines: number;

  constructor(
    readonly facts: RunFacts,
    readonly index: Int32Array,
  ) {
    this.lines = linesFor(facts.entries);
  }

  /** The blocks that can hold a key: one, unless a block starts with that very key. */
  blocksFor(key: number): number[] {
    const firstKeys = this.index.subarray(this.lines * LINE_WORDS);
    let [low, high] = [1, firstKeys.length];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if ((firstKeys[middle] as number) >>> 0 < key >>> 0) low = middle + 1;
      else high = middle;
    }
    const blocks = [low - 1];
    while (firstKeys[low] === key) blocks.push(low++);
    return blocks;
  }
}

export const blocksIn = (entries: number) => Math.ceil(entries / BLOCK_ENTRIES);

/** The entries from `firstDay` on, in the order of their keys. */
function sortLive(entries: Buffer, firstDay: number): Buffer {
  const from = viewOf(entries);
  const keys = new Float64Array(entries.length / ENTRY_BYTES);
  if (keys.length > SORTED_AT_MOST) throw new RangeError(`${keys.length} ids are too many for one run`);
  let live = 0;
  for (let number = 0, at = 0; number < keys.length; number++, at += ENTRY_BYTES) {
    if (from.getUint16(at + DAY, true) >= firstDay) keys[live++] = from.getUint32(at, true) * SORTED_AT_MOST + number;
  }
  keys.subarray(0, live).sort();
  const sorted = Buffer.allocUnsafe(live * ENTRY_BYTES);
  const to = viewOf(sorted);
  for (let place = 0; place < live; place++) {
    const number = (keys[place] as number) & (SORTED_AT_MOST - 1);
    copyEntry(from, number * ENTRY_BYTES, to, place * ENTRY_BYTES);
  }
  return sorted;
}

/** Keys are random, so the first entries are a fair sample of the days. */
function firstQuartileDay(sorted: DataView, entries: number): number {
  const length = Math.min(entries, SAMPLED_DAYS);
  const days = Uint16Array.from({ length }, (_, number) => sorted.getUint16(number * ENTRY_BYTES + DAY, true));
  return days.sort()[length >> 2] ?? 0;
}

/** Makes a run of the entries that are from `firstDay` on. Undefined if there are none. */
export function buildRun(unsorted: Buffer, firstDay: number, { number, level }: Pick<RunFacts, 'number' | 'level'>) {
  const sorted = sortLive(unsorted, firstDay);
  const [view, entries] = [viewOf(sorted), sorted.length / ENTRY_BYTES];
  if (entries === 0) return undefined;
  const lines = linesFor(entries);
  const index = new Int32Array(lines * LINE_WORDS + blocksIn(entries));
  let lastDay = 0;
  for (let at = 0; at < sorted.length; at += ENTRY_BYTES) {
    insert(index, lineOf(view.getInt32(at, true), lines), view.getInt32(at + BITS, true));
    lastDay = Math.max(lastDay, view.getUint16(at + DAY, true));
  }
  const blocks: string[] = [];
  for (let at = 0; at < sorted.length; at += BLOCK_BYTES) {
    index[lines * LINE_WORDS + blocks.length] = view.getInt32(at, true);
    blocks.push(sorted.toString('latin1', at, at + BLOCK_BYTES));
  }
  const sweepDay = Math.min(lastDay, firstQuartileDay(view, entries) + SWEEP_AFTER_DAYS) + 1;
  return { run: new Run({ number, level, entries, lastDay, sweepDay }, index), blocks };
}
