export { AvroCodec } from './codec.ts';
export { isAvro, withSchemaIds } from './framing.ts';
export { RegistryUnavailableError, UndecodableError } from './errors.ts';
export type { RegistrySettings } from './settings.ts';
