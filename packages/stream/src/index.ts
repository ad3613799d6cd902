export * from './kafka/index.ts';
export { createLog, type Log } from './log.ts';
export { readSettings, SettingsError } from './settings.ts';
export type { KafkaSettings, LogLevel, RegistrySettings, Settings } from './settings.ts';
export { AvroCodec, isAvro } from './avro/codec.ts';
export { RegistryUnavailableError, UndecodableError } from './avro/errors.ts';
export { awaitWorkers, inputOf, readBacklog, type PartitionBacklog } from './deployment/backlog.ts';
export {
  ConfigLog,
  ConfigRefusal,
  configControls,
  type AppliedConfig,
  type ConfigChange,
} from './deployment/config-log.ts';
export {
  CONTROL_HEADER,
  SIGNATURE_HEADER,
  controlMessage,
  fromParts,
  paymentScope,
  readControl,
} from './deployment/control.ts';
export type { Control, Part } from './deployment/control.ts';
export { Deployment } from './deployment/deployment.ts';
export { readFrame, toFrames, type Frame } from './deployment/feed.ts';
export { Halt } from './deployment/format.ts';
export { DEFAULT_SHARDS, createNamespace, initialize } from './deployment/initialize.ts';
export { sendEvents, type CheckedEvent } from './deployment/send-events.ts';
export { Signer } from './deployment/signer.ts';
export { topicsOf, type Topics } from './deployment/topics.ts';
export { listKeys, readMarked, readOutbox } from './redis/inspect.ts';
export { connectRedis } from './redis/connect.ts';
export type { PartitionStatus, PartitionStore, Role } from './redis/partition-store.ts';
export { toOutgoing, type OutboxMessage } from './redis/values.ts';
export { createMetrics, httpUrl, serveOperations, untilStopped } from './worker/operations.ts';
export { PendingOutputs } from './worker/pending-outputs.ts';
export { STREAM, type OpenedPartition, type Processor } from './worker/processor.ts';
export { Worker, groupOf, type Service } from './worker/worker.ts';
export { registerPipelineMetrics } from './status/metrics.ts';
export { readPipelineStatus, type PartitionHealth, type PipelineStatus, type PipelineTotals } from './status/status.ts';
