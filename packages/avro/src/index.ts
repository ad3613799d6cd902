export { AvroCodec, isAvro } from './codec.ts';
export { RegistryUnavailableError, UndecodableError } from './errors.ts';
export type { RegistrySettings } from './settings.ts';
