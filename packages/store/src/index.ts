// The only package that speaks to Redis: a partition's lease, its atomic commits and its outbox. Values are text to it.
export type { Write } from '@meterline/state';
export { checkRedis, memoryUsed, refuseEviction } from './connect-check.ts';
export { connectRedis } from './connect.ts';
export { FORMAT, Halt, OLDEST_FORMAT, wrongFormat } from './format.ts';
export { readMarked, readOutbox } from './inspect.ts';
export { checkKeys, deleteShard, listKeys } from './key-list.ts';
export { Lease, raiseAlarm, type Batch } from './lease.ts';
export { packWrites, unpackWrites } from './packing.ts';
export { PartitionStore, type PartitionStatus, type RedisClient, type Role } from './partition-store.ts';
export { Refused } from './scripts.ts';
export { readState } from './state-copy.ts';
export { Tally } from './tally.ts';
export { toOutgoing, type OutboxEntry, type OutboxMessage } from './values.ts';
