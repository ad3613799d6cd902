// The count ids that format 1 stored. They are read where they lie, and only ever expire. An entry is 20 characters: 96 bits
// of the SHA-256 of account, source and id in base64, then the event's day in base 36. It is in a journal, or in the
// bucket that linear hashing gives it.
import { hash } from 'node:crypto';
import { LINE_WORDS, insert, json, lineOf, mayHold, type Codec, type Reader, type Workspace } from '@meterline/state';

const [BUCKETS, JOURNAL, LAYOUT] = ['ids', 'new-ids', 'layout'] as const;
export const EARLIER_ID_KEYS = [BUCKETS, JOURNAL] as const;

const HASH_LENGTH = 16;
const ENTRY_LENGTH = 20;
const BUCKETS_PER_STEP = 1024;
/** A bucket has 96 entries on average. */
const LINES_PER_BUCKET = 3;

/** Expired entries are cleared away in bulk, once they have been so for this long. */
const SWEEP_AFTER_DAYS = 7;

interface Identity {
  account: string;
  source: string;
  id: string;
  type: string;
  isReversal?: boolean;
}

interface Layout {
  buckets: number;
  entries: number;
  /** No bucket holds an entry from before this day. */
  sweptDay: number;
}

const text: Codec<string> = { encode: (value) => value, decode: (value) => value };

const hashOf = ({ account, source, id }: Identity) =>
  hash('sha256', `${account.length}:${source.length}:${account}${source}${id}`, 'base64url').slice(0, HASH_LENGTH);

/** Format 1 had neither intervals nor reversals. */
const couldBeStored = ({ type, isReversal }: Identity) => type !== 'usage.interval' && !isReversal;
const dayIn = (entry: string) => parseInt(entry.slice(HASH_LENGTH), 36);
const split = (entries = '') =>
  Array.from({ length: entries.length / ENTRY_LENGTH }, (_, at) =>
    entries.slice(at * ENTRY_LENGTH, (at + 1) * ENTRY_LENGTH),
  );
const keepFrom = (firstDay: number, entries: string | undefined) =>
  split(entries)
    .filter((entry) => dayIn(entry) >= firstDay)
    .join('');

/** Of eight characters of a hash. The first eight pick its bucket. */
function bitsOf(hashed: string, from: number): number {
  let bits = 0;
  for (let at = from; at < from + 8; at++) bits = Math.imul(bits ^ hashed.charCodeAt(at), 0x9e3779b1);
  return bits ^ (bits >>> 15);
}

/** While it does, the ids cannot be compared with those of a run through the log, which hashes them otherwise. */
export async function holdsEarlierIds(reader: Reader): Promise<boolean> {
  return (await reader.get(BUCKETS, [LAYOUT]))[0] !== null || (await reader.all(JOURNAL)).length > 0;
}

export class EarlierIds {
  private readonly journalDays = new Map<string, number>();
  /** A bucket gets its filter when it is first read, so that it is seldom read again. */
  private readonly filters: Int32Array;
  private readonly hasFilter: Uint8Array;

  private constructor(
    private readonly workspace: Workspace,
    private readonly layout: Layout,
    private readonly journal: Map<string, string>,
  ) {
    this.filters = new Int32Array(layout.buckets * LINES_PER_BUCKET * LINE_WORDS);
    this.hasFilter = new Uint8Array(layout.buckets);
    for (const entry of [...journal.values()].flatMap(split)) {
      const hashed = entry.slice(0, HASH_LENGTH);
      this.journalDays.set(hashed, Math.max(dayIn(entry), this.journalDays.get(hashed) ?? 0));
    }
  }

  /** Undefined if there are none. */
  static async open(workspace: Workspace): Promise<EarlierIds | undefined> {
    const layout = await workspace.load(BUCKETS, LAYOUT, json<Layout>());
    const journal = new Map(await workspace.reader.all(JOURNAL));
    if (!layout && journal.size === 0) return undefined;
    return new EarlierIds(workspace, layout ?? { buckets: 1, entries: 0, sweptDay: 0 }, journal);
  }

  get isEmpty(): boolean {
    return this.layout.entries === 0 && this.journal.size === 0;
  }

  get sweepDay(): number {
    return this.layout.sweptDay + SWEEP_AFTER_DAYS;
  }

  /** The day on which each was stored, or -1. It may be a day that has expired. */
  async daysOf(identities: readonly Identity[]): Promise<number[]> {
    const hashes = identities.map((identity) => (couldBeStored(identity) ? hashOf(identity) : ''));
    const days = hashes.map((hashed) => this.journalDays.get(hashed) ?? -1);
    const asked = hashes.flatMap((hashed, index) => {
      const bucket = this.bucketOf(hashed);
      return hashed && this.mayHold(bucket, hashed) ? [{ hashed, index, bucket }] : [];
    });
    const fields = asked.map(({ bucket }) => String(bucket));
    const buckets = await this.workspace.loadMany(BUCKETS, fields, text);
    for (const [at, { hashed, index, bucket }] of asked.entries()) {
      const entries = split(buckets[at]);
      if (!this.hasFilter[bucket]) this.fillFilter(bucket, entries);
      const entry = entries.find((one) => one.startsWith(hashed));
      if (entry) days[index] = Math.max(days[index] ?? -1, dayIn(entry));
    }
    return days;
  }

  /** Drops the entries before `firstDay`. It may be stopped at any `yield` and begun again. */
  async *sweep(firstDay: number): AsyncGenerator<void> {
    const { workspace, layout, journal } = this;
    for (let from = 0; from < layout.buckets && layout.entries > 0; from += BUCKETS_PER_STEP) {
      const length = Math.min(BUCKETS_PER_STEP, layout.buckets - from);
      const fields = Array.from({ length }, (_, offset) => String(from + offset));
      for (const [at, old = ''] of (await workspace.loadMany(BUCKETS, fields, text)).entries()) {
        const kept = keepFrom(firstDay, old);
        layout.entries -= (old.length - kept.length) / ENTRY_LENGTH;
        if (kept !== old) workspace.put(BUCKETS, String(from + at), kept || undefined, text);
      }
      workspace.put(BUCKETS, LAYOUT, layout);
      yield;
    }
    for (const [field, piece] of journal) {
      if (keepFrom(firstDay, piece)) continue;
      journal.delete(field);
      workspace.delete(JOURNAL, field);
    }
    layout.sweptDay = firstDay;
    workspace.put(BUCKETS, LAYOUT, this.isEmpty ? undefined : layout);
  }

  private bucketOf(hashed: string): number {
    const { buckets } = this.layout;
    const level = 1 << (31 - Math.clz32(buckets));
    const bucket = bitsOf(hashed, 0) & (2 * level - 1);
    return bucket < buckets ? bucket : bucket - level;
  }

  private lineOf(bucket: number, hashed: string): number {
    return bucket * LINES_PER_BUCKET * LINE_WORDS + lineOf(bitsOf(hashed, 4), LINES_PER_BUCKET);
  }

  private mayHold(bucket: number, hashed: string): boolean {
    return !this.hasFilter[bucket] || mayHold(this.filters, this.lineOf(bucket, hashed), bitsOf(hashed, 8));
  }

  private fillFilter(bucket: number, entries: readonly string[]): void {
    for (const entry of entries) insert(this.filters, this.lineOf(bucket, entry), bitsOf(entry, 8));
    this.hasFilter[bucket] = 1;
  }
}
