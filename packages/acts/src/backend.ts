import { Refusal, mappedTypes } from '@meterline/contracts';
import {
  ConfigLog,
  sendEvents,
  type CheckedEvent,
  type Deployment,
  type ProposeEdit,
  type WrittenEdit,
} from '@meterline/deployment';
import { Views } from '@meterline/engine';

export interface Writer {
  wallClock: boolean;
  /** Resolves once the events are durable. Money events are signed. */
  send(events: readonly CheckedEvent[]): Promise<void>;
  configure(propose: ProposeEdit, by: string): Promise<WrittenEdit>;
}

/** What acts read and write. The results of billing files have no writer. */
export interface ActBackend {
  views: Views;
  config: Pick<ConfigLog, 'read' | 'history' | 'notes' | 'at'>;
  /** In seconds. 0 on a manual clock that was never set. */
  now(): Promise<number>;
  writer?: Writer;
}

export function writerOf({ writer }: ActBackend): Writer {
  if (!writer) throw new Refusal('read-only', 'this server shows the results of billing files, and is read-only');
  return writer;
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
    writer: {
      wallClock,
      send: (events) => sendEvents(deployment, events),
      configure: (propose, by) => withRedis(configs).write(propose, by),
    },
  };
}
