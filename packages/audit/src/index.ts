export { auditShard, type ShardAudit } from './audit-shard.ts';
export type { RuleChange } from './rule-changes.ts';
export type { StartChoice } from './start.ts';
