import { DAY_SECONDS } from '@meterline/calendar';
import { json, type Codec, type Reader, type Workspace } from '@meterline/state';
import { ENTRY_LENGTH, bitsOf, entryDay, find, hashId, split } from './entries.ts';
import { RecentIds } from './recent-ids.ts';

const BUCKETS = 'ids';
const JOURNAL = 'new-ids';
const LAYOUT = 'layout';
export const ID_KEYS = [BUCKETS, JOURNAL] as const;

const ENTRIES_PER_BUCKET = 96;
const FOLD_AT_ENTRIES = 1 << 16;
const FOLD_AT_PARTS = 2048;
const BUCKETS_PER_STEP = 1024;
const CACHED_BUCKETS = 1 << 13;
const SWEEP_EVERY_DAYS = 7;

/** What a count is counted once for. */
export interface Identity {
  account: string;
  source: string;
  id: string;
  type: string;
  sku: string;
  /** Format 1 had no reversals, so none of its ids is one. */
  isReversal?: boolean;
}

export type Verdict = 'new' | 'repeat' | 'conflict';

interface Layout {
  buckets: number;
  entries: number;
  /** No bucket holds an entry from before this day. */
  sweptDay: number;
}

const text: Codec<string> = { encode: (value) => value, decode: (value) => value };
const dayOf = (instant: number) => Math.floor(instant / DAY_SECONDS);

/** Whether any id is stored as format 1 stored it. */
export async function holdsFormat1Ids(reader: Reader): Promise<boolean> {
  return (await reader.get(BUCKETS, [LAYOUT]))[0] !== null || (await reader.all(JOURNAL)).length > 0;
}

/** Each stored entry that the horizon has not passed, once. */
export async function liveIds(reader: Reader, horizon: number): Promise<Iterable<string>> {
  const recent = new Set((await reader.all(JOURNAL)).flatMap(([, part]) => [...split(part)]));
  const buckets = (await reader.all(BUCKETS)).filter(([field]) => field !== LAYOUT);
  const isLive = (entry: string) => entryDay(entry) >= dayOf(horizon);
  return (function* () {
    yield* [...recent].filter(isLive);
    for (const [, bucket] of buckets)
      for (const entry of split(bucket)) if (!recent.has(entry) && isLive(entry)) yield entry;
  })();
}

/**
 * The ids of a shard's counts, until the horizon passes them. They are stored in buckets that split one at a time as
 * the set grows (linear hashing), so the worker's memory is bounded however many there are. New ids go to a journal
 * first, one write a commit, and are folded into the buckets in bulk.
 */
export class IdSet {
  private recent = new RecentIds();
  /** How many of them the journal has. */
  private saved = 0;
  /** Whether a recent id may be in its bucket too: one that had expired, or one from a fold that was cut short. */
  private overlaps = false;
  private readonly cache = new Map<number, string>();
  private parts = 0;
  private prepared: string[] = [];
  private layout: Layout = { buckets: 1, entries: 0, sweptDay: 0 };

  constructor(private readonly workspace: Workspace) {}

  async load(): Promise<void> {
    this.layout = (await this.workspace.load(BUCKETS, LAYOUT, json<Layout>())) ?? this.layout;
    const parts = await this.workspace.reader.all(JOURNAL);
    for (const [, part] of parts.sort(([a], [b]) => Number(a) - Number(b))) {
      for (const entry of split(part)) this.recent.add(entry, entryDay(entry));
    }
    this.saved = this.recent.size;
    this.overlaps = this.saved > 0;
    this.parts = parts.length;
  }

  /** Reads what `add` will need for a run of events. */
  prepare(identities: readonly (Identity | string)[]): Promise<void> {
    this.prepared = identities.map((one) =>
      typeof one === 'string' ? one : hashId(one.account, one.source, JSON.stringify([one.id, one.type, one.sku])),
    );
    return this.fetch(this.prepared.map((one) => this.bucketOf(bitsOf(one))));
  }

  /** `index` is into the prepared list, and `content` is the text that a true repeat shares. */
  add(index: number, content: string, time: number, horizon: number): Verdict;
  add(hashed: string, time: number, horizon: number): boolean;
  add(...given: [number, string, number, number] | [string, number, number]): Verdict | boolean {
    if (given.length === 3) return this.addHash(...given);
    return this.addHash(this.prepared[given[0]] ?? '', given[2], given[3]) ? 'new' : 'repeat';
  }

  /** Returns false if the id is already there. One that the horizon has passed is not, swept or not. */
  private addHash(hashed: string, time: number, horizon: number): boolean {
    const day = this.recent.dayOf(hashed) ?? this.storedDayOf(hashed);
    if (day !== undefined && day >= dayOf(horizon)) return false;
    this.overlaps ||= day !== undefined;
    this.recent.add(hashed, dayOf(time));
    return true;
  }

  save(): void {
    if (this.saved === this.recent.size) return;
    this.workspace.put(JOURNAL, String(this.parts++), this.recent.text(this.saved), text);
    this.saved = this.recent.size;
  }

  needsUpkeep(horizon: number): boolean {
    return this.recent.size >= FOLD_AT_ENTRIES || this.parts >= FOLD_AT_PARTS || this.needsSweep(horizon);
  }

  /** Folds the journal into the buckets, and drops expired ids. It may be stopped at any `yield` and begun again. */
  async *upkeep(horizon: number): AsyncGenerator<void> {
    const { layout } = this;
    const sweep = this.needsSweep(horizon);
    while (layout.entries + this.recent.size > layout.buckets * ENTRIES_PER_BUCKET) {
      const wanted = Math.ceil((layout.entries + this.recent.size) / ENTRIES_PER_BUCKET) - layout.buckets;
      await this.grow(Math.min(wanted, BUCKETS_PER_STEP, this.level * 2 - layout.buckets));
      yield;
    }
    const added = this.recent.byBucket((bits) => this.bucketOf(bits));
    const indexes = sweep ? Array.from({ length: layout.buckets }, (_, index) => index) : [...added.keys()];
    for (let from = 0; from < indexes.length; from += BUCKETS_PER_STEP) {
      const step = indexes.slice(from, from + BUCKETS_PER_STEP);
      await this.fetch(step);
      for (const index of step) this.fold(index, added.get(index) ?? '', sweep ? dayOf(horizon) : 0);
      yield;
    }
    while (this.parts) this.workspace.delete(JOURNAL, String(--this.parts));
    [this.recent, this.saved, this.overlaps] = [new RecentIds(), 0, false];
    if (sweep) layout.sweptDay = dayOf(horizon);
    this.workspace.put(BUCKETS, LAYOUT, layout);
  }

  private needsSweep(horizon: number): boolean {
    return this.layout.entries + this.recent.size > 0 && dayOf(horizon) >= this.layout.sweptDay + SWEEP_EVERY_DAYS;
  }

  /** The largest power of two that is no more than the number of buckets. */
  private get level(): number {
    return 1 << (31 - Math.clz32(this.layout.buckets));
  }

  private storedDayOf(hashed: string): number | undefined {
    const bucket = this.cached(this.bucketOf(bitsOf(hashed)));
    const at = find(bucket, hashed);
    return at < 0 ? undefined : entryDay(bucket, at);
  }

  private bucketOf(bits: number): number {
    const { level } = this;
    const index = bits & (2 * level - 1);
    return index < this.layout.buckets ? index : index - level;
  }

  /** Each new bucket takes its half of the one a level below it. */
  private async grow(count: number): Promise<void> {
    const { level } = this;
    const sources = Array.from({ length: count }, (_, offset) => this.layout.buckets - level + offset);
    await this.fetch(sources);
    this.layout.buckets += count;
    for (const source of sources) {
      const halves: [string[], string[]] = [[], []];
      for (const entry of split(this.cached(source)))
        halves[this.bucketOf(bitsOf(entry)) === source ? 0 : 1].push(entry);
      this.store(source, halves[0].join(''));
      this.store(source + level, halves[1].join(''));
    }
  }

  private fold(index: number, added: string, firstDay: number): void {
    const old = this.cached(index);
    const kept = this.overlaps ? [...split(old)].filter((entry) => find(added, entry) < 0) : [old];
    let bucket = [...kept, added].join('');
    if (firstDay) bucket = [...split(bucket)].filter((entry) => entryDay(entry) >= firstDay).join('');
    this.layout.entries += (bucket.length - old.length) / ENTRY_LENGTH;
    if (bucket !== old) this.store(index, bucket);
  }

  private store(index: number, bucket: string): void {
    this.cache.set(index, bucket);
    this.workspace.put(BUCKETS, String(index), bucket || undefined, text);
    this.workspace.put(BUCKETS, LAYOUT, this.layout);
  }

  private cached(index: number): string {
    const bucket = this.cache.get(index);
    if (bucket === undefined) throw new RangeError(`id bucket ${index} was not prepared`);
    return bucket;
  }

  private async fetch(indexes: readonly number[]): Promise<void> {
    if (this.cache.size > CACHED_BUCKETS) {
      const needed = new Set(indexes);
      for (const index of this.cache.keys()) {
        if (this.cache.size <= CACHED_BUCKETS) break;
        if (!needed.has(index)) this.cache.delete(index);
      }
    }
    const missing = [...new Set(indexes.filter((index) => !this.cache.has(index)))];
    const buckets = await this.workspace.loadMany(BUCKETS, missing.map(String), text);
    for (const [at, index] of missing.entries()) this.cache.set(index, buckets[at] ?? '');
  }
}
