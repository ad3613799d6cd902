import { Refusal, mappedTypes } from '@meterline/contracts';
import {
  ConfigLog,
  isReplaying,
  sendEvents,
  type CheckedEvent,
  type Deployment,
  type ProposeEdit,
  type WrittenEdit,
} from '@meterline/deployment';
import { Views } from '@meterline/engine';
import { redisClaims, type Claims } from './claims.ts';
import { awaitShard } from './workers.ts';

export interface Writer {
  wallClock: boolean;
  /** Resolves once the events are durable. Money events are signed. */
  send(events: readonly CheckedEvent[]): Promise<void>;
  configure(propose: ProposeEdit, by: string): Promise<WrittenEdit>;
  claims: Claims;
  /** Whether the workers got through what the shard's log holds now, by a deadline in `performance.now`'s terms. */
  awaitShard(shard: number, deadlineMs: number): Promise<boolean>;
}

/** What acts read and write. The results of billing files have no writer. */
export interface ActBackend {
  views: Views;
  config: Pick<ConfigLog, 'read' | 'history' | 'notes' | 'at'>;
  /** In seconds. 0 on a manual clock that was never set. */
  now(): Promise<number>;
  /** Whether the workers are refilling the shard's state in Redis, which shows the past until they are done. */
  isReplaying(shard: number): Promise<boolean>;
  writer?: Writer;
}

export function writerOf({ writer }: ActBackend): Writer {
  if (!writer) throw new Refusal('read-only', 'this server shows the results of billing files, and is read-only');
  return writer;
}

export const replayProblem = (shard: number) => `shard ${shard} is being replayed into Redis`;

/** What is read from a shard that is being replayed would be the past. */
export async function requireReplayed(backend: ActBackend, shards: readonly number[]): Promise<void> {
  for (const shard of shards)
    if (await backend.isReplaying(shard)) throw new Refusal('unavailable', `${replayProblem(shard)}: try again`);
}

/** The event types that SKUs meter. A built-in type among them has lost its own meaning. */
export const meteredTypes = ({ config }: ActBackend) => config.read(({ catalog }) => mappedTypes(catalog?.skus ?? {}));

/** While it reconnects, the client would hold commands back instead of failing them. */
export function requireRedis({ redis }: Deployment): void {
  if (redis.status !== 'ready') throw new Refusal('unavailable', 'Redis is not available: try again');
}

export function deploymentActBackend(
  deployment: Deployment,
  configs = new ConfigLog(deployment),
): Required<ActBackend> {
  const shards = deployment.shardNumbers.map((shard) => deployment.storesOf(shard));
  const views = new Views(shards, deployment.homeOf.bind(deployment), () => Math.floor(Date.now() / 1000));
  const wallClock = deployment.settings.clock === 'wall';
  const withRedis = <T>(value: T) => (requireRedis(deployment), value);
  return {
    get views() {
      return withRedis(views);
    },
    get config() {
      return withRedis(configs);
    },
    now: async () => (wallClock ? views.wallClock() : withRedis(views).now()),
    isReplaying: async (shard) => isReplaying(withRedis(deployment), shard),
    writer: {
      wallClock,
      send: (events) => sendEvents(deployment, events),
      configure: (propose, by) => withRedis(configs).write(propose, by),
      claims: redisClaims(deployment),
      awaitShard: (shard, deadlineMs) => awaitShard(deployment, shard, deadlineMs),
    },
  };
}
