export { MeteredAccount, type AccountContext, type Outputs } from './account.ts';
export { applyEach } from './counting.ts';
export { HEADS, type Head } from './head.ts';
export type { Intake } from './intake.ts';
export type { StoredMoney } from './money.ts';
export { MeteringShard, SHARD, type ClockMode, type ShardConfig, type ShardState } from './shard.ts';
export { hourField, hourCodec, usageKey } from './settle/documents.ts';
export { ID_KEYS, mergeIds } from './ids/id-set.ts';
export { describeIds, describeOpenUsage } from './journals.ts';
