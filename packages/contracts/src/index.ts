// The formats that users see: events in and out, the configuration and the API's answers, with their validation. It
// does no I/O and holds no billing rule.
export * from './ageing.ts';
export * from './collections.ts';
export * from './config/defaults.ts';
export { diffConfig } from './config/diff-config.ts';
export * from './config/lookups.ts';
export { ConfigError, formatPath, type ConfigProblem } from './config/problems.ts';
export { readAccount, readConfig } from './config/read-config.ts';
export type * from './config/types.ts';
export * from './dimensions.ts';
export * from './events-in.ts';
export * from './events-out.ts';
export { isName, isObject } from './fields.ts';
export * from './foreign.ts';
export * from './issued.ts';
export * from './json.ts';
export * from './limits.ts';
export * from './order.ts';
export * from './read-event.ts';
export { isMoneyType } from './read-money.ts';
export * from './refusal.ts';
export * from './rejected-event.ts';
export * from './rejection.ts';
export * from './trace.ts';
