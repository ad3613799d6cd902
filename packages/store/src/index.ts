export { checkRedis, connectRedis } from './connect.ts';
export { FORMAT, Halt } from './format.ts';
export { listKeys, readMarked, readOutbox } from './inspect.ts';
export { Lease, Refused, raiseAlarm, type Batch } from './lease.ts';
export { PartitionStore, type PartitionStatus, type RedisClient, type Role } from './partition-store.ts';
export { Tally } from './tally.ts';
export { toOutgoing, type OutboxEntry, type OutboxMessage } from './values.ts';
