export { MeteredAccount, type AccountContext, type Outputs } from './account.ts';
export type { ShardConfig } from './configure.ts';
export { HEADS, type Head } from './head.ts';
export { MeteringShard, SHARD, type ClockMode, type Intake, type ShardState } from './shard.ts';
export { hourField, hourCodec, usageKey } from './settle/documents.ts';
export { ID_KEYS } from './ids/id-set.ts';
export { describeIds, describeOpenUsage } from './journals.ts';
