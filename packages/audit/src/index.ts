// The audit replays a shard's log in memory, and holds it against Redis, the issued documents and the journals. It
// writes nothing, and has no billing rule of its own.
export { auditShard, type ShardAudit } from './audit-shard.ts';
export type { ChangedPeriod } from './changed-periods.ts';
export type { StartChoice } from './start.ts';
