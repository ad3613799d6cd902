import { randomUUID } from 'node:crypto';
import type { Reader, Write } from '@meterline/state';
import { FORMAT, Halt, OLDEST_FORMAT, wrongFormat } from './format.ts';
import { KEY_LIST, KeyLost, checkKeys, countFields, listKeys, makeKeyList } from './key-list.ts';
import { byHash, pack, packHashes } from './packing.ts';
import { toStatus, type PartitionStatus, type PartitionStore } from './partition-store.ts';
import { Refused, checkAnswer, runScript } from './scripts.ts';
import { StateCopy } from './state-copy.ts';
import { decodeOutbox, encodeOutbox, type OutboxEntry, type OutboxMessage } from './values.ts';

export interface Batch {
  /** The next input offset to read. */
  offset: number;
  writes: readonly Write[];
  messages: OutboxMessage[];
  figures: Record<string, number>;
}

export interface Progress {
  /** Identifies the last input record before the offset. */
  mark?: string | undefined;
  /** Whether it is still at the record where an alarm may have been raised. Otherwise the alarm is cleared. */
  keepsAlarm?: boolean;
}

const commitsIn = (position: string) => Number(position.split(':')[1] ?? 0);

/** The right to commit one partition's state, until someone else claims it. After any failure, claim it anew. */
export class Lease {
  /** As of the claim or the last commit. */
  status: PartitionStatus;
  readonly mark: string | undefined;
  /** An alarm that no retry may clear. */
  readonly finalAlarm: string | undefined;
  private position: string;
  /** Keys in which a read since the last commit may have missed a field. The next commit is refused if one is lost. */
  private readonly toCheck = new Set<string>();
  private copy: StateCopy | undefined;

  private constructor(
    readonly store: PartitionStore,
    readonly epoch: string,
    meta: Record<string, string>,
  ) {
    this.status = toStatus(meta);
    this.mark = meta.mark || undefined;
    this.finalAlarm = meta.alarmIsFinal === '1' ? meta.alarm : undefined;
    this.position = meta.position ?? '';
  }

  /** Throws a `Halt` if the state is of an unknown format, or has lost a key or a field. */
  static async claim(store: PartitionStore, epoch: string = randomUUID()): Promise<Lease> {
    const flat = await runScript<string[]>(
      store.redis,
      'claim',
      [`${store.prefix}meta`],
      [epoch, FORMAT, OLDEST_FORMAT],
    );
    const meta = Object.fromEntries(
      flat.flatMap((field, index) => (index % 2 ? [] : [[field, flat[index + 1] ?? '']])),
    );
    if (meta.epoch !== epoch) throw new Halt(`Redis holds ${wrongFormat(meta.format)}`);
    if (meta.position !== undefined && meta.keys === undefined) await makeKeyList(store, epoch);
    const uncounted = await checkKeys(store);
    if (uncounted.length > 0) await countFields(store, epoch, uncounted);
    return new Lease(store, epoch, meta);
  }

  /** The state, for the engine. Nothing that follows from reading a lost key can be committed. */
  get reader(): Reader {
    const { store, toCheck } = this;
    return {
      async get(key, fields) {
        const values = await store.get(key, fields);
        if (values.includes(null)) toCheck.add(key);
        return values;
      },
      all: (key) => store.all(key).finally(() => toCheck.add(key)),
      scan: (key) => store.scan(key).finally(() => toCheck.add(key)),
    };
  }

  /** What earlier owners committed but did not finish publishing, in order. */
  async unpublished(): Promise<OutboxEntry[]> {
    const stored = Object.entries(await this.store.redis.hgetallBuffer(`${this.store.prefix}outbox`));
    if (stored.length === 0 && (await this.store.status()).outboxDepth > 0) throw new KeyLost('outbox');
    return stored.map(([commit, bytes]) => decodeOutbox(Number(commit), bytes)).sort((a, b) => a.commit - b.commit);
  }

  /** The outbox must be empty. Returns the entry to publish, if the batch has outputs. */
  async commit(
    { offset, writes, messages, figures }: Batch,
    progress: Progress = {},
  ): Promise<OutboxEntry | undefined> {
    const entry = messages.length ? { commit: commitsIn(this.position) + 1, offset, messages } : undefined;
    await this.write({ offset, writes, figures }, entry, progress);
    return entry;
  }

  /** Stores a part of a state that is not whole yet. The partition has no position until its first `commit`. */
  load(writes: readonly Write[], figures: Batch['figures']): Promise<void> {
    return this.write({ writes, figures }, undefined, {});
  }

  async acknowledge({ commit, offset, messages }: OutboxEntry): Promise<void> {
    const { prefix, redis } = this.store;
    const keys = [`${prefix}meta`, `${prefix}outbox`];
    checkAnswer(await runScript(redis, 'acknowledge', keys, [this.epoch, commit, offset, messages.length]));
  }

  /**
   * The state as of the last commit, in pages, while commits go on. Call it between two commits, one copy at a time, and
   * read it. Reading fails if the lease was lost meanwhile.
   */
  copyState(): AsyncIterable<Write[]> {
    return this.pagesOf((this.copy = new StateCopy(this.store)));
  }

  /** Throws `Refused` unless Redis has this owner, and every commit that it has made. */
  async checkHeld(): Promise<void> {
    const commits = commitsIn(this.position);
    const [epoch, position] = await this.store.redis.hmget(`${this.store.prefix}meta`, 'epoch', 'position');
    if (epoch !== this.epoch) throw new Refused('fenced');
    if (commitsIn(position ?? '') < commits) throw new Refused('moved');
  }

  private async *pagesOf(copy: StateCopy): AsyncGenerator<Write[]> {
    try {
      yield* copy.pages(() => {
        this.copy = undefined;
        return this.checkHeld();
      });
    } finally {
      this.copy = undefined;
    }
  }

  private async write(
    { offset, writes, figures }: Pick<Batch, 'writes' | 'figures'> & { offset?: number },
    entry: OutboxEntry | undefined,
    { mark = '', keepsAlarm }: Progress,
  ): Promise<void> {
    const { redis, prefix, shardPrefix } = this.store;
    // The log would be replayed onto what is left of a state that already holds it.
    if (this.position === '' && (await listKeys(this.store)).length > 0) throw new KeyLost('meta');
    await this.copy?.preserve(writes);
    const commits = commitsIn(this.position);
    const hashes = byHash(writes);
    // The last entry was acknowledged, but Redis may have lost just that write.
    hashes.set('outbox', { set: entry ? [String(entry.commit), encodeOutbox(entry)] : [], deleted: [String(commits)] });
    const meta = {
      position: `${offset ?? ''}:${commits + 1}`,
      mark,
      outboxDepth: String(entry?.messages.length ?? 0),
      seenAtMs: String(Date.now()),
      figures: JSON.stringify(figures),
      ...(!entry && { published: String(offset ?? 0) }),
    };
    // The script finds a written hash's size by its place in this list.
    const checked = pack([...new Set([...hashes.keys(), ...this.toCheck])]);
    this.toCheck.clear();
    const keys = [`${prefix}meta`, prefix + KEY_LIST, `${shardPrefix}changed`];
    const args = [this.epoch, this.position, checked, packHashes(hashes), Number(!keepsAlarm)];
    const answer = await runScript(redis, 'commit', keys, [...args, ...Object.entries(meta).flat()]);
    if (answer.startsWith('lost ')) throw new KeyLost(answer.slice('lost '.length));
    checkAnswer(answer);
    this.position = meta.position;
    this.status = toStatus({ published: String(this.status.published), ...meta });
  }
}

export interface Alarm {
  reason: string;
  /** Otherwise it stands until the partition makes progress. */
  isFinal: boolean;
  /** The lease under which the cause was seen, if the state could be claimed. */
  epoch: string | undefined;
}

/** Throws `Refused` if that lease is lost. */
export async function raiseAlarm({ redis, prefix }: PartitionStore, { reason, isFinal, epoch }: Alarm): Promise<void> {
  checkAnswer(await runScript(redis, 'alarm', [`${prefix}meta`], [epoch ?? '', reason, Number(isFinal)]));
}
