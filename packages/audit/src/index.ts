export { auditShard, type ShardAudit } from './audit-shard.ts';
