export { ConfigCopier, copyConfigLog } from './config/copier.ts';
export * from './config/log.ts';
export * from './config/plans.ts';
