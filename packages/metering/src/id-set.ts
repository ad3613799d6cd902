import { hash } from 'node:crypto';
import { DAY_SECONDS } from '@meterline/calendar';
import { json, type Codec, type Reader, type Workspace } from '@meterline/state';

const BUCKETS = 'ids';
const JOURNAL = 'new-ids';
const LAYOUT = 'layout';
export const ID_KEYS = [BUCKETS, JOURNAL] as const;

/** An entry is 96 bits of SHA-256 in base64, then the event's day in base 36. */
const HASH_LENGTH = 16;
const ENTRY_LENGTH = 20;
const ENTRIES_PER_BUCKET = 96;
const FOLD_AT_ENTRIES = 1 << 16;
const FOLD_AT_PARTS = 2048;
const BUCKETS_PER_STEP = 1024;
const CACHED_BUCKETS = 1 << 13;
const SWEEP_EVERY_DAYS = 7;

interface Layout {
  buckets: number;
  entries: number;
  /** No bucket holds an entry from before this day. */
  sweptDay: number;
}

const text: Codec<string> = { encode: (value) => value, decode: (value) => value };
const dayOf = (instant: number) => Math.floor(instant / DAY_SECONDS);
const entryDay = (entries: string, at = 0) => parseInt(entries.slice(at + HASH_LENGTH, at + ENTRY_LENGTH), 36);

function* split(entries: string): Generator<string> {
  for (let at = 0; at < entries.length; at += ENTRY_LENGTH) yield entries.slice(at, at + ENTRY_LENGTH);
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

export const hashId = (account: string, source: string, id: string) =>
  hash('sha256', `${account.length}:${source.length}:${account}${source}${id}`, 'base64url').slice(0, HASH_LENGTH);

/**
 * The ids of a shard's counts, until the horizon passes them. They are stored in buckets that split one at a time as
 * the set grows (linear hashing), so the worker's memory is bounded however many there are. New ids go to a journal
 * first, one write a commit, and are folded into the buckets in bulk.
 */
export class IdSet {
  /** The journal's entries, by hash. */
  private readonly recent = new Map<string, string>();
  private readonly cache = new Map<number, string>();
  private unsaved: string[] = [];
  private parts = 0;
  private layout: Layout = { buckets: 1, entries: 0, sweptDay: 0 };

  constructor(private readonly workspace: Workspace) {}

  async load(): Promise<void> {
    this.layout = (await this.workspace.load(BUCKETS, LAYOUT, json<Layout>())) ?? this.layout;
    const parts = await this.workspace.reader.all(JOURNAL);
    for (const [, part] of parts.sort(([a], [b]) => Number(a) - Number(b))) {
      for (const entry of split(part)) this.recent.set(entry.slice(0, HASH_LENGTH), entry);
    }
    this.parts = parts.length;
  }

  /** Reads the buckets that `add` will need for these hashes. */
  prepare(hashes: readonly string[]): Promise<void> {
    return this.fetch(hashes.map((one) => this.bucketOf(one)));
  }

  /** Returns false if the id is already there. One that the horizon has passed is not, swept or not. */
  add(hashed: string, time: number, horizon: number): boolean {
    const bucket = this.recent.get(hashed) ?? this.cached(this.bucketOf(hashed));
    const at = bucket.indexOf(hashed);
    if (at >= 0 && entryDay(bucket, at) >= dayOf(horizon)) return false;
    const entry =
      hashed +
      dayOf(time)
        .toString(36)
        .padStart(ENTRY_LENGTH - HASH_LENGTH, '0');
    this.recent.set(hashed, entry);
    this.unsaved.push(entry);
    return true;
  }

  save(): void {
    if (this.unsaved.length === 0) return;
    this.workspace.put(JOURNAL, String(this.parts++), this.unsaved.join(''), text);
    this.unsaved = [];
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
    const added = new Map<number, string[]>();
    for (const entry of this.recent.values()) {
      const index = this.bucketOf(entry);
      const entries = added.get(index);
      if (entries) entries.push(entry);
      else added.set(index, [entry]);
    }
    const indexes = sweep ? Array.from({ length: layout.buckets }, (_, index) => index) : [...added.keys()];
    for (let from = 0; from < indexes.length; from += BUCKETS_PER_STEP) {
      const step = indexes.slice(from, from + BUCKETS_PER_STEP);
      await this.fetch(step);
      for (const index of step) this.fold(index, added.get(index) ?? [], sweep ? dayOf(horizon) : 0);
      yield;
    }
    while (this.parts) this.workspace.delete(JOURNAL, String(--this.parts));
    this.recent.clear();
    this.unsaved = [];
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

  private bucketOf(hashed: string): number {
    let bits = 0;
    for (let at = 0; at < 8; at++) bits = Math.imul(bits ^ hashed.charCodeAt(at), 0x9e3779b1);
    bits ^= bits >>> 15;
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
      for (const entry of split(this.cached(source))) halves[this.bucketOf(entry) === source ? 0 : 1].push(entry);
      this.store(source, halves[0].join(''));
      this.store(source + level, halves[1].join(''));
    }
  }

  private fold(index: number, added: readonly string[], firstDay: number): void {
    const old = this.cached(index);
    const known = added.filter((entry) => old.includes(entry.slice(0, HASH_LENGTH)));
    let entries = [old, ...added];
    if (known.length || firstDay) {
      const replaced = (entry: string) => known.some((other) => other.startsWith(entry.slice(0, HASH_LENGTH)));
      entries = [...[...split(old)].filter((entry) => !replaced(entry)), ...added];
      entries = entries.filter((entry) => entryDay(entry) >= firstDay);
    }
    const bucket = entries.join('');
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
