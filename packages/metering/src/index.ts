// Metering turns one shard's events into settled hours and exact totals for each billing period, and passes them on in
// the feed. It reads prices only to tell totals apart, to write hourly records and to net what is lost by the hour. It
// knows nothing of invoices, debts, Kafka or Redis, and reads no clock.
export { MeteredAccount, type AccountContext, type Outputs } from './account.ts';
export { applyEach } from './counting.ts';
export { discardRefusal } from './discard.ts';
export { evenUsage, type EvenUse } from './even-usage.ts';
export { HEADS, type Head } from './head.ts';
export type { Intake } from './intake.ts';
export { receivedMoney } from './money.ts';
export { MeteringShard, SHARD, type ClockMode, type ShardConfig, type ShardState } from './shard.ts';
export { hourField, hourCodec, usageKey } from './settle/documents.ts';
export { Tally } from './settle/tally.ts';
export { ID_KEYS, mergeIds } from './ids/id-set.ts';
export { describeIds, describeOpenUsage } from './journals.ts';
export type { ShardUndo } from './configure.ts';
export { PREVIEW_VERSION } from './warnings.ts';
