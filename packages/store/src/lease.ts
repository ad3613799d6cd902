import { randomUUID } from 'node:crypto';
import type { Write } from '@meterline/state';
import { FORMAT, Halt } from './format.ts';
import acknowledgeScript from './lua/acknowledge.lua?raw';
import alarmScript from './lua/alarm.lua?raw';
import claimScript from './lua/claim.lua?raw';
import commitScript from './lua/commit.lua?raw';
import { toStatus, type PartitionStatus, type PartitionStore, type RedisClient } from './partition-store.ts';
import { decodeOutbox, encodeOutbox, encodeValue, type OutboxEntry, type OutboxMessage } from './values.ts';

type Argument = string | number | Buffer;

interface Scripts {
  meterlineClaim(...keysAndArguments: Argument[]): Promise<string[]>;
  meterlineCommit(keyCountKeysAndArguments: Argument[]): Promise<string>;
  meterlineAlarm(...keysAndArguments: Argument[]): Promise<string>;
  meterlineAcknowledge(...keysAndArguments: Argument[]): Promise<string>;
}

function withScripts(redis: RedisClient): Scripts {
  if (!('meterlineClaim' in redis)) {
    redis.defineCommand('meterlineClaim', { numberOfKeys: 1, lua: claimScript });
    redis.defineCommand('meterlineCommit', { lua: commitScript });
    redis.defineCommand('meterlineAlarm', { numberOfKeys: 1, lua: alarmScript });
    redis.defineCommand('meterlineAcknowledge', { numberOfKeys: 2, lua: acknowledgeScript });
  }
  return redis as unknown as Scripts;
}

/** Redis does not hold what this owner believes: another took over (`fenced`), or writes were lost (`moved`). */
export class Refused extends Error {
  constructor(readonly answer: string) {
    super(answer === 'fenced' ? 'the partition has another owner, or Redis lost it' : 'the stored position has moved');
  }
}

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

interface HashChange {
  set: Argument[];
  deleted: string[];
}

/** The right to commit one partition's state, until someone else claims it. After any failure, claim it anew. */
export class Lease {
  readonly status: PartitionStatus;
  readonly mark: string | undefined;
  /** An alarm that no retry may clear. */
  readonly finalAlarm: string | undefined;
  private position: string;
  private commits: number;

  private constructor(
    private readonly store: PartitionStore,
    readonly epoch: string,
    meta: Record<string, string>,
  ) {
    this.status = toStatus(meta);
    this.mark = meta.mark || undefined;
    this.finalAlarm = meta.alarmIsFinal === '1' ? meta.alarm : undefined;
    this.position = meta.position ?? '';
    this.commits = Number(this.position.split(':')[1] ?? 0);
  }

  static async claim(store: PartitionStore, epoch: string = randomUUID()): Promise<Lease> {
    const flat = await withScripts(store.redis).meterlineClaim(`${store.prefix}meta`, epoch, FORMAT);
    const meta = Object.fromEntries(
      flat.flatMap((field, index) => (index % 2 ? [] : [[field, flat[index + 1] ?? '']])),
    );
    if (meta.epoch !== epoch)
      throw new Halt(`Redis holds format ${meta.format}, and this version reads format ${FORMAT}`);
    return new Lease(store, epoch, meta);
  }

  /** What earlier owners committed but did not finish publishing, in order. */
  async unpublished(): Promise<OutboxEntry[]> {
    const stored = await this.store.redis.hgetallBuffer(`${this.store.prefix}outbox`);
    return Object.entries(stored)
      .map(([commit, bytes]) => decodeOutbox(Number(commit), bytes))
      .sort((a, b) => a.commit - b.commit);
  }

  /** The outbox must be empty. Returns the entry to publish, if the batch has outputs. */
  async commit(
    { offset, writes, messages, figures }: Batch,
    { mark = '', keepsAlarm }: Progress = {},
  ): Promise<OutboxEntry | undefined> {
    const commit = this.commits + 1;
    const position = `${offset}:${commit}`;
    const entry = messages.length ? { commit, offset, messages } : undefined;
    const hashes = new Map<string, HashChange>();
    for (const { key, field, value } of writes) {
      let change = hashes.get(key);
      if (!change) hashes.set(key, (change = { set: [], deleted: [] }));
      if (value === null) change.deleted.push(field);
      else change.set.push(field, encodeValue(value));
    }
    // The last entry was acknowledged, but Redis may have lost just that write.
    hashes.set('outbox', { set: entry ? [commit, encodeOutbox(entry)] : [], deleted: [String(this.commits)] });
    const meta = {
      position,
      mark,
      outboxDepth: messages.length,
      seenAtMs: Date.now(),
      figures: JSON.stringify(figures),
    };
    const metaChange = {
      set: Object.entries(entry ? meta : { ...meta, published: offset }).flat(),
      deleted: keepsAlarm ? [] : ['alarm', 'alarmIsFinal'],
    };

    const keys = ['meta', ...hashes.keys()].map((key) => this.store.prefix + key);
    const call: Argument[] = [keys.length, ...keys, this.epoch, this.position];
    for (const { set, deleted } of [...hashes.values(), metaChange]) {
      call.push(set.length / 2, deleted.length);
      for (const argument of set) call.push(argument);
      for (const field of deleted) call.push(field);
    }
    check(await withScripts(this.store.redis).meterlineCommit(call));
    [this.commits, this.position] = [commit, position];
    return entry;
  }

  async acknowledge({ commit, offset, messages }: OutboxEntry): Promise<void> {
    const { prefix, redis } = this.store;
    const keys = [`${prefix}meta`, `${prefix}outbox`];
    check(await withScripts(redis).meterlineAcknowledge(...keys, this.epoch, commit, offset, messages.length));
  }
}

function check(answer: string): void {
  if (answer !== 'ok') throw new Refused(answer);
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
  check(await withScripts(redis).meterlineAlarm(`${prefix}meta`, epoch ?? '', reason, Number(isFinal)));
}
