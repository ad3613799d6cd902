import { UndecodableError, isAvro, type AvroCodec } from '@meterline/avro';
import {
  LIMITS,
  Rejection,
  YIELDING_TYPES,
  checkSize,
  eventText,
  invalid,
  isName,
  isObject,
  parseEventJson,
  parseUsageJson,
  readEvent,
  type InputEvent,
} from '@meterline/contracts';
import { SIGNATURE_HEADER, paymentScope, type Deployment } from '@meterline/deployment';
import type { LogRecord } from '@meterline/kafka';

const ATTRIBUTE_PREFIX = 'ce_';

/** The CloudEvents attributes of a record in binary mode, by header name; undefined for any other record. */
export function attributeHeaders({ headers }: Pick<LogRecord, 'headers'>): [string, Buffer][] | undefined {
  if (!headers?.ce_specversion) return undefined;
  // An event in structured mode may repeat its attributes as headers.
  if (/^application\/cloudevents/i.test(headers['content-type']?.toString('latin1', 0, 32) ?? '')) return undefined;
  return Object.entries(headers).filter(([name]) => name.startsWith(ATTRIBUTE_PREFIX));
}

export const areTooLarge = (headers: [string, Buffer][]) =>
  headers.reduce((bytes, [name, value]) => bytes + Buffer.byteLength(name) + value.length, 0) > LIMITS.headerBytes;

function checkRecord({ unreadable }: LogRecord, attributes: [string, Buffer][] | undefined): void {
  if (unreadable) throw new Rejection(unreadable.tooLarge ? 'too_large' : 'invalid_event', unreadable.reason);
  if (attributes && areTooLarge(attributes)) {
    throw new Rejection('too_large', `the ce_ headers have over ${LIMITS.headerBytes} bytes`);
  }
}

function fromAvro(value: Buffer, avro: AvroCodec | undefined): unknown {
  checkSize(value.length);
  if (!avro) throw invalid('the event is not JSON. If it is Avro, the workers need METERLINE_SCHEMA_REGISTRY_URL');
  try {
    return avro.decode(value);
  } catch (error) {
    throw error instanceof UndecodableError ? invalid(error.message) : error;
  }
}

/** In binary mode the value is the event's `data`. */
function fromBinaryMode(headers: [string, Buffer][], value: Buffer | null): unknown {
  const attributes = headers.map(([name, bytes]) => [name.slice(ATTRIBUTE_PREFIX.length), eventText(bytes)]);
  const envelope = Object.fromEntries(attributes) as Record<string, string>;
  const data = value?.length ? eventText(value) : 'null';
  // On its own first, so that it cannot close the object below and add attributes.
  parseEventJson(data);
  const parsed = parseEventJson(`{"type":${JSON.stringify(envelope.type ?? null)},"data":${data}}`);
  return { ...envelope, ...(parsed as object) };
}

/** An event that cannot be used, and its account if that much could be read. */
export interface Undecoded {
  kind: 'rejected';
  rejection: Rejection;
  account: string | undefined;
}

/** Where the configuration is not known, a type that a SKU may name is left for the account's shard to judge. */
const MAYBE_MAPPED: ReadonlySet<string> = new Set(YIELDING_TYPES);

/** The event in a record; undefined for a tombstone. Avro schemas must have been prepared. */
export function decodeRecord(
  record: LogRecord,
  avro: AvroCodec | undefined,
  mappedTypes = MAYBE_MAPPED,
): InputEvent | Undecoded | undefined {
  const { value } = record;
  const attributes = attributeHeaders(record);
  let parsed: unknown;
  try {
    checkRecord(record, attributes);
    if (value && isAvro(value)) parsed = fromAvro(value, avro);
    else if (attributes) parsed = fromBinaryMode(attributes, value);
    else if (record.value) parsed = parseUsageJson(eventText(record.value));
    else return undefined;
    return readEvent(parsed, mappedTypes);
  } catch (rejection) {
    if (!(rejection instanceof Rejection)) throw rejection;
    return {
      kind: 'rejected',
      rejection,
      account: isObject(parsed) && isName(parsed.subject) ? parsed.subject : undefined,
    };
  }
}

/** The signature covers the value alone, so a money event's attributes must be in it and not in headers. */
export function isSigned({ signer }: Deployment, record: LogRecord, account: string): boolean {
  if (!record.value || !record.headers?.[SIGNATURE_HEADER] || attributeHeaders(record)) return false;
  return signer.verify(paymentScope(account), record.value, record.headers[SIGNATURE_HEADER]);
}
