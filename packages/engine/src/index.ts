export * from './replay.ts';
export { Pipeline, type PipelineOptions } from './pipeline.ts';
export type { AccountView, AccountSummary, HourRecords, LiveBill, Payment } from './views/account-view.ts';
export type { Granularity, UsageBucket } from './views/usage.ts';
export { Views, type ShardReaders } from './views/views.ts';
export { burnDown, type BurnDown, type SkuBurnDown } from './views/burn-down.ts';
export { allowanceSizes } from './views/allowances.ts';
