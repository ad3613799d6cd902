import type { Reader } from '@meterline/state';
import type { Cluster, Redis } from 'ioredis';
import { mastersOf } from './masters.ts';
import { runScript } from './scripts.ts';
import { decodeValue } from './values.ts';

export type RedisClient = Redis | Cluster;
export type Role = 'windowing' | 'month-close';

/** What anyone may read about a partition, whether or not its worker is alive. */
export interface PartitionStatus {
  /** The next input offset to read. Undefined before the first commit, and while a checkpoint is loaded. */
  position: number | undefined;
  /** Every output of the input before this offset is in Kafka. */
  published: number;
  outboxDepth: number;
  /** When its owner last committed, which it does every few seconds even when idle. */
  seenAtMs: number | undefined;
  /** Why the partition has stopped, if it has. */
  alarm: string | undefined;
  /**
   * The worker's own figures: its `clock` in seconds, and counts since the start of the log. `upgradedFrom` is the
   * format in which the state was begun, if that is an earlier one.
   */
  figures: Record<string, number>;
}

const FIELDS_PER_READ = 2000;

export function toStatus(meta: Record<string, string>): PartitionStatus {
  return {
    position: /^\d/.test(meta.position ?? '') ? parseInt(meta.position ?? '') : undefined,
    published: Number(meta.published ?? 0),
    outboxDepth: Number(meta.outboxDepth ?? 0),
    seenAtMs: meta.seenAtMs === undefined ? undefined : Number(meta.seenAtMs),
    alarm: meta.alarm,
    figures: {
      ...(JSON.parse(meta.figures ?? '{}') as Record<string, number>),
      ...(meta.upgradedFrom && { upgradedFrom: Number(meta.upgradedFrom) }),
    },
  };
}

export function toEntries(flat: readonly Buffer[]): [string, string][] {
  return flat.flatMap((field, index) => {
    const value = index % 2 ? undefined : flat[index + 1];
    return value ? [[field.toString(), decodeValue(value)] as [string, string]] : [];
  });
}

/** Sends the commands of this turn together. Settling reads from hundreds of keys at once, and each write is costly. */
function gatherCommands(redis: RedisClient): void {
  for (const node of mastersOf(redis)) {
    const { stream } = node;
    if (node.status !== 'ready' || stream.writableCorked) continue;
    stream.cork();
    process.nextTick(() => stream.uncork());
  }
}

/** Reads one worker's state for one partition. Both workers' keys share a hash tag, and so a Cluster slot. */
export class PartitionStore implements Reader {
  readonly shardPrefix: string;
  readonly prefix: string;

  constructor(
    readonly redis: RedisClient,
    namespace: string,
    role: Role,
    partition: number,
  ) {
    this.shardPrefix = `${namespace}:{${namespace}:${partition}}:`;
    this.prefix = `${this.shardPrefix}${role}:`;
  }

  async get(key: string, fields: readonly string[]): Promise<(string | null)[]> {
    const values: (string | null)[] = [];
    for (let from = 0; from < fields.length; from += FIELDS_PER_READ) {
      gatherCommands(this.redis);
      const found = await this.redis.hmgetBuffer(this.prefix + key, ...fields.slice(from, from + FIELDS_PER_READ));
      for (const bytes of found) values.push(bytes && decodeValue(bytes));
    }
    return values;
  }

  async all(key: string): Promise<[string, string][]> {
    gatherCommands(this.redis);
    // In capitals, so that ioredis leaves the reply a list, where a field named __proto__ is safe.
    return toEntries((await this.redis.callBuffer('HGETALL', this.prefix + key)) as Buffer[]);
  }

  async scan(key: string): Promise<[string, string][]> {
    const entries = new Map<string, string>();
    for await (const page of this.pages(key)) for (const [field, value] of page) entries.set(field, value);
    return [...entries];
  }

  /** A field may come twice. */
  async *pages(key: string): AsyncGenerator<[string, string][]> {
    let cursor = '0';
    do {
      const page = await this.page(key, cursor, FIELDS_PER_READ);
      yield page.entries;
      ({ cursor } = page);
    } while (cursor !== '0');
  }

  /** One step of a scan, which starts and ends at the cursor "0". */
  async page(key: string, cursor: string, fields: number): Promise<{ cursor: string; entries: [string, string][] }> {
    gatherCommands(this.redis);
    const [next, flat] = await this.redis.hscanBuffer(this.prefix + key, cursor, 'COUNT', fields);
    return { cursor: next.toString(), entries: toEntries(flat) };
  }

  /**
   * The accounts whose ledger or profile was written at or after `sinceMs`, by either worker, and the time to pass next.
   * Both are by Redis's clock. With Infinity, only the time.
   */
  async changedSince(sinceMs: number): Promise<{ accounts: string[]; nowMs: number }> {
    const [keys, since] = [[`${this.shardPrefix}changed`], sinceMs === Infinity ? '+inf' : sinceMs];
    const [[seconds, micros], accounts] = await runScript<[string[], string[]]>(this.redis, 'changed', keys, [since]);
    return { accounts, nowMs: Number(seconds) * 1000 + Math.floor(Number(micros) / 1000) };
  }

  /** The format of the stored state, if there is any. */
  async format(): Promise<number | undefined> {
    return Number(await this.redis.hget(`${this.prefix}meta`, 'format')) || undefined;
  }

  async status(): Promise<PartitionStatus> {
    gatherCommands(this.redis);
    return toStatus(await this.redis.hgetall(`${this.prefix}meta`));
  }
}
