// One namespace on its servers: settings, topics, signing, the configuration log, checkpoints and status. It carries
// records, and does not judge what they bill.
export { ROLES, awaitWorkers, inputOf, readBacklog, type PartitionBacklog } from './backlog.ts';
export * from './checkpoints/index.ts';
export { ConfigCopier, copyConfigLog } from './config/copier.ts';
export type { LogEntry } from './config/entries.ts';
export { EditHistory } from './config/history.ts';
export * from './config/log.ts';
export * from './config/proposals.ts';
export { proposeRevert, proposeRollback } from './config/undo.ts';
export * from './control.ts';
export { Deployment } from './deployment.ts';
export * from './feed.ts';
export * from './format.ts';
export { createNamespace, initialize } from './initialize.ts';
export { cannotGoLive, isAheadOfRealTime, readManualClock } from './manual-time.ts';
export { registerPipelineMetrics } from './metrics.ts';
export { REPLAY_END_UNKNOWN, SEQUENCE_SHIFTS, beginReplay, findReplayEnd, isReplaying } from './replay.ts';
export * from './send-events.ts';
export { readSettings, type Settings } from './settings.ts';
export { SIGNED_WITH_HEADER, Signer } from './signer.ts';
export { REDIS_IS_FULL, readPipelineStatus } from './status.ts';
export { topicsOf } from './topics.ts';
export { createMissingTopics } from './topic-setup.ts';
