// avsc trusts the lengths that a payload claims, and assigns map keys such as `__proto__`. This module replaces those
// readers, on Meterline's own instances of its types only.
import { isAscii, isUtf8 } from 'node:buffer';
import avro from 'avsc';
import schemaText from '../../../schemas/usage-event.avsc?raw';

export { schemaText };

interface Tap {
  buf: Buffer;
  pos: number;
  readLong(): number;
  skipString(): void;
}

/** The parts of an avsc type, or of a resolver, that its readers are made of. */
interface Node {
  itemsType?: Node;
  valuesType?: Node;
  _read(tap: Tap): unknown;
  _skip(tap: Tap): void;
}

/** How many more array items and map entries the payload being decoded may claim. */
let itemsLeft = 0;
/**
 * The payload being decoded, if it is short and all ASCII, as most are. Slicing this is much faster than decoding each
 * string. A slice keeps the whole alive, hence the limit.
 */
let asciiPayload: string | undefined;
const MAX_SLICED_BYTES = 512;

function forEachItem(tap: Tap, visit: () => void): void {
  for (let claimed = tap.readLong(); claimed !== 0; claimed = tap.readLong()) {
    if (claimed < 0) tap.readLong(); // The block's size in bytes.
    itemsLeft -= Math.abs(claimed);
    if (!(itemsLeft >= 0)) throw new Error('an array or map claims more items than there are bytes');
    for (let left = Math.abs(claimed); left > 0; left--) visit();
  }
}

function readText(tap: Tap): string {
  const length = tap.readLong();
  const start = tap.pos;
  if (!(length >= 0 && start + length <= tap.buf.length)) throw new Error('a string runs past the end');
  if (asciiPayload !== undefined) return asciiPayload.slice(start, (tap.pos += length));
  const text = tap.buf.toString(undefined, start, (tap.pos += length));
  if (text.includes('\ufffd') && !isUtf8(tap.buf.subarray(start, tap.pos))) throw new Error('a string is not UTF-8');
  return text;
}

function readMap(this: Node, tap: Tap): Record<string, unknown> {
  const entries: [string, unknown][] = [];
  forEachItem(tap, () => entries.push([readText(tap), this.valuesType?._read(tap)]));
  return Object.fromEntries(entries);
}

function skipCollection(this: Node, tap: Tap): void {
  forEachItem(tap, () => {
    if (this.valuesType) tap.skipString();
    (this.valuesType ?? this.itemsType)?._skip(tap);
  });
}

/** avsc freezes its types, so the safe readers come from subclasses. */
class SafeString extends avro.types.StringType {}
class SafeMap extends avro.types.MapType {}
class SafeArray extends avro.types.ArrayType {}
Object.assign(SafeString.prototype, { _read: readText });
Object.assign(SafeMap.prototype, { _read: readMap, _skip: skipCollection });
Object.assign(SafeArray.prototype, { _skip: skipCollection });

function safeType(schema: avro.Schema, options: avro.ForSchemaOptions): avro.Type | undefined {
  if (schema === 'string') return new SafeString();
  const kind = typeof schema === 'object' && 'type' in schema ? schema.type : undefined;
  if (kind === 'map') return new SafeMap(schema, options);
  return kind === 'array' ? new SafeArray(schema, options) : undefined;
}

const compile = (schema: unknown): avro.Type =>
  avro.Type.forSchema(schema as avro.Schema, { typeHook: safeType, omitRecordMethods: true });

export const eventType = compile(JSON.parse(schemaText));

/** Reads the payload that fills a value from `start` on. */
export type EventReader = (value: Buffer, start: number) => unknown;

function asciiText(value: Buffer, start: number): string | undefined {
  if (value.length > MAX_SLICED_BYTES) return undefined;
  // The bytes before the payload are mostly ASCII too, which saves making a view without them.
  if (isAscii(value)) return value.toString();
  return isAscii(value.subarray(start)) ? value.toString('latin1') : undefined;
}

/** Reads payloads written with `writer` as events of today's schema. Throws if the two are not compatible. */
export function createEventReader(writer: avro.Type): EventReader {
  const written = compile(writer.schema());
  const resolver = eventType.equals(written)
    ? undefined
    : eventType.createResolver(written, { ignoreNamespaces: true });
  return (value, start) => {
    itemsLeft = value.length - start;
    asciiPayload = asciiText(value, start);
    const decoded = eventType.decode(value, start, resolver);
    if (decoded.offset !== value.length) throw new Error(decoded.offset < 0 ? 'truncated buffer' : 'trailing data');
    return decoded.value as unknown;
  };
}
