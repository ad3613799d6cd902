export * from './kafka/index.ts';
export { createLog, type Log } from './log.ts';
export { readSettings, SettingsError } from './settings.ts';
export type { KafkaSettings, LogLevel, RegistrySettings, Settings } from './settings.ts';
export { AvroCodec, isAvro } from './avro/codec.ts';
export { RegistryUnavailableError, UndecodableError } from './avro/errors.ts';
