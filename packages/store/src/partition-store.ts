import type { Reader } from '@meterline/state';
import type { Cluster, Redis } from 'ioredis';
import { mastersOf } from './masters.ts';
import { decodeValue } from './values.ts';

export type RedisClient = Redis | Cluster;
export type Role = 'windowing' | 'month-close';

/** What anyone may read about a partition, whether or not its worker is alive. */
export interface PartitionStatus {
  /** The next input offset to read. Undefined before the first commit. */
  position: number | undefined;
  /** Every output of the input before this offset is in Kafka. */
  published: number;
  outboxDepth: number;
  /** When its owner last committed, which it does every few seconds even when idle. */
  seenAtMs: number | undefined;
  /** Why the partition has stopped, if it has. */
  alarm: string | undefined;
  /** The worker's own figures: its `clock` in seconds, and counts since the start of the log. */
  figures: Record<string, number>;
}

const FIELDS_PER_READ = 2000;

export function toStatus(meta: Record<string, string>): PartitionStatus {
  return {
    position: meta.position === undefined ? undefined : parseInt(meta.position),
    published: Number(meta.published ?? 0),
    outboxDepth: Number(meta.outboxDepth ?? 0),
    seenAtMs: meta.seenAtMs === undefined ? undefined : Number(meta.seenAtMs),
    alarm: meta.alarm,
    figures: JSON.parse(meta.figures ?? '{}') as Record<string, number>,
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
  readonly prefix: string;

  constructor(
    readonly redis: RedisClient,
    namespace: string,
    role: Role,
    partition: number,
  ) {
    this.prefix = `${namespace}:{${namespace}:${partition}}:${role}:`;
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
    let cursor = '0';
    do {
      const [next, flat] = await this.redis.hscanBuffer(this.prefix + key, cursor, 'COUNT', FIELDS_PER_READ);
      for (const [field, value] of toEntries(flat)) entries.set(field, value);
      cursor = next.toString();
    } while (cursor !== '0');
    return [...entries];
  }

  async status(): Promise<PartitionStatus> {
    return toStatus(await this.redis.hgetall(`${this.prefix}meta`));
  }
}
