// Reads and writes input events as Avro in Confluent's framing, and talks to the schema registry. It does not know what
// an event means for a bill.
export { AvroCodec } from './codec.ts';
export { isAvro, withSchemaIds } from './framing.ts';
export { RegistryUnavailableError, UndecodableError } from './errors.ts';
export type { RegistrySettings } from './settings.ts';
