export { ConfigCopier, copyConfigLog } from './config/copier.ts';
export type { ConfigEdit } from './config/entries.ts';
export type { AccountRecord, HistoryEntry } from './config/redis-index.ts';
export * from './config/log.ts';
export * from './config/plans.ts';
