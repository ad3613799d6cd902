import type { KafkaCluster, RedisSentinel } from '@meterline/servers';
import type { Role } from '@meterline/store';
import { eventually, type Stack } from '../support/index.ts';
import type { Fleet, Member } from './fleet.ts';
import type { Gate } from './gate.ts';
import type { Random } from './random.ts';
import type { RedisProxy } from './redis-proxy.ts';

/** All that a fault can be aimed at. */
export interface World {
  kafka: KafkaCluster;
  redis: RedisSentinel;
  registry: Gate;
  proxy: RedisProxy<Member>;
  fleet: Fleet;
  stack: Stack;
  /** When Redis was made to forget writes, claims among them. */
  rollbacksMs: number[];
}

/** Resolves to whether it was seen to take effect. One that was not is tried again, and is not counted. */
export type Fault = (world: World, role: Role, random: Random) => Promise<boolean>;

/** How long a fault waits for its moment, or for a sign of its effect. */
export const PATIENCE_MS = 20_000;

export const holdsSoon = (check: () => unknown) => eventually('a fault', check, PATIENCE_MS).then(Boolean, () => false);
