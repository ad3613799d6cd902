// Confluent's framing: a zero byte and a schema id of four bytes, or a one and a GUID of sixteen. Then the payload.
export const HEADER_BYTES = 5;
const GUID_HEADER_BYTES = 17;
const SCHEMA_ID_HEADER = '__value_schema_id';

export type SchemaId = number | string;

export const payloadStart = (value: Buffer) => (value[0] === 0 ? HEADER_BYTES : GUID_HEADER_BYTES);

/** Whether a record's value is in Confluent's framing. JSON in UTF-8 starts with neither byte. */
export function isAvro(value: Buffer | null): value is Buffer {
  return value !== null && (value[0] === 0 || value[0] === 1) && value.length >= payloadStart(value);
}

export function schemaIdOf(value: Buffer): SchemaId {
  if (value[0] === 0) return value.readInt32BE(1);
  return value.toString('hex', 1, GUID_HEADER_BYTES).replace(/^(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-');
}

interface Content {
  value: Buffer | null;
  headers?: Record<string, Buffer> | undefined;
}

function isJsonObject(value: Buffer): boolean {
  const text = value.toString().trim();
  return text.startsWith('{') && text.endsWith('}');
}

function withSchemaId<Record extends Content>(record: Record): Record {
  const [id = null, { value }] = [record.headers?.[SCHEMA_ID_HEADER], record];
  // Confluent's serializer for JSON Schema sets the header too.
  if (!value || !isAvro(id) || id.length !== payloadStart(id) || isJsonObject(value)) return record;
  return { ...record, value: Buffer.concat([id, value]) };
}

/** The records, with any schema id that came in a header put in front of its value, where it travels with it. */
export const withSchemaIds = <Record extends Content>(records: readonly Record[]): readonly Record[] =>
  records.some(({ headers }) => headers?.[SCHEMA_ID_HEADER]) ? records.map(withSchemaId) : records;
