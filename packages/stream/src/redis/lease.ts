import { randomUUID } from 'node:crypto';
import type { Write } from '@meterline/state';
import { FORMAT, Halt } from '../deployment/format.ts';
import acknowledgeScript from './lua/acknowledge.lua?raw';
import claimScript from './lua/claim.lua?raw';
import commitScript from './lua/commit.lua?raw';
import { toStatus, type PartitionStatus, type PartitionStore, type RedisClient } from './partition-store.ts';
import { decodeOutbox, encodeOutbox, encodeValue, type OutboxEntry, type OutboxMessage } from './values.ts';

type Argument = string | number | Buffer;

interface Scripts {
  meterlineClaim(...keysAndArguments: Argument[]): Promise<string[]>;
  meterlineCommit(keyCountKeysAndArguments: Argument[]): Promise<string>;
  meterlineAcknowledge(...keysAndArguments: Argument[]): Promise<string>;
}

function withScripts(redis: RedisClient): Scripts {
  if (!('meterlineClaim' in redis)) {
    redis.defineCommand('meterlineClaim', { numberOfKeys: 1, lua: claimScript });
    redis.defineCommand('meterlineCommit', { lua: commitScript });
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

interface HashChange {
  set: Argument[];
  deleted: string[];
}

/** The right to commit one partition's state, until someone else claims it. After any failure, claim it anew. */
export class Lease {
  private commits: number;

  private constructor(
    private readonly store: PartitionStore,
    readonly epoch: string,
    private position: string,
    readonly status: PartitionStatus,
  ) {
    this.commits = Number(position.split(':')[1] ?? 0);
  }

  static async claim(store: PartitionStore, epoch: string = randomUUID()): Promise<Lease> {
    const flat = await withScripts(store.redis).meterlineClaim(`${store.prefix}meta`, epoch, FORMAT);
    const meta = Object.fromEntries(
      flat.flatMap((field, index) => (index % 2 ? [] : [[field, flat[index + 1] ?? '']])),
    );
    if (meta.epoch !== epoch)
      throw new Halt(`Redis holds format ${meta.format}, and this version reads format ${FORMAT}`);
    return new Lease(store, epoch, meta.position ?? '', toStatus(meta));
  }

  /** What earlier owners committed but did not finish publishing, in order. */
  async unpublished(): Promise<OutboxEntry[]> {
    const stored = await this.store.redis.hgetallBuffer(`${this.store.prefix}outbox`);
    return Object.entries(stored)
      .map(([commit, bytes]) => decodeOutbox(Number(commit), bytes))
      .sort((a, b) => a.commit - b.commit);
  }

  /** The outbox must be empty. Returns the entry to publish, if the batch has outputs. */
  async commit({ offset, writes, messages, figures }: Batch): Promise<OutboxEntry | undefined> {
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
    if (entry) hashes.set('outbox', { set: [commit, encodeOutbox(entry)], deleted: [] });
    const meta = { position, outboxDepth: messages.length, seenAtMs: Date.now(), figures: JSON.stringify(figures) };
    const metaChange = {
      set: Object.entries(entry ? meta : { ...meta, published: offset }).flat(),
      deleted: ['alarm'],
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

/** It stands until the partition's next commit. */
export async function raiseAlarm(store: PartitionStore, reason: string): Promise<void> {
  await store.redis.hset(`${store.prefix}meta`, 'alarm', reason);
}
