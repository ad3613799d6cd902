// Reads Avro by the schema that wrote it, into the values that JSON would have. avsc trusts the lengths that a payload
// claims, assigns map keys such as `__proto__`, and rounds long integers, so those of its readers are replaced, on
// Meterline's own instances of its types only.
import { isAscii, isUtf8 } from 'node:buffer';
import avro from 'avsc';
import { LOGICAL_TYPES } from './logical-types.ts';

interface Tap {
  buf: Buffer;
  pos: number;
  readLong(): number;
  readFloat(): number;
  readDouble(): number;
}

/** The parts of an avsc type that its readers are made of. */
interface Node {
  itemsType?: Node;
  valuesType?: Node;
  types?: Node[];
  _read(tap: Tap): unknown;
}

/** How many more array items and map entries the payload being decoded may claim. */
let itemsLeft = 0;
/**
 * The payload being decoded, if it is short and all ASCII, as most are. Slicing this is much faster than decoding each
 * string. A slice keeps the whole alive, hence the limit.
 */
let asciiPayload: string | undefined;
const MAX_SLICED_BYTES = 512;
const EXACT_LONG_BYTES = 7;
const MAX_LONG_BYTES = 10;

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

function readArray(this: Node, tap: Tap): unknown[] {
  const items: unknown[] = [];
  forEachItem(tap, () => items.push(this.itemsType?._read(tap)));
  return items;
}

function readBranch(this: Node, tap: Tap): unknown {
  const branch = this.types?.[tap.readLong()];
  if (!branch) throw new Error('invalid union index');
  return branch._read(tap);
}

/** A number, or its digits where a number would lose some. */
function readLong(tap: Tap): number | string {
  const start = tap.pos;
  const rounded = tap.readLong();
  if (tap.pos - start <= EXACT_LONG_BYTES) return rounded;
  if (tap.pos - start > MAX_LONG_BYTES) throw new Error('a long has over 64 bits');
  const zigzag = tap.buf.subarray(start, tap.pos).reduceRight((sum, byte) => (sum << 7n) | BigInt(byte & 0x7f), 0n);
  return String((zigzag >> 1n) ^ -(zigzag & 1n));
}

/** Binary floating point, which must not be taken for an exact quantity. */
export class Float {
  constructor(readonly value: number) {}
}

/** avsc freezes its types, so the readers come from subclasses. */
class SafeString extends avro.types.StringType {}
class SafeLong extends avro.types.LongType {}
class SafeFloat extends avro.types.FloatType {}
class SafeDouble extends avro.types.DoubleType {}
class SafeMap extends avro.types.MapType {}
class SafeArray extends avro.types.ArrayType {}
class AnyBranch extends avro.types.WrappedUnionType {}
Object.assign(SafeString.prototype, { _read: readText });
Object.assign(SafeLong.prototype, { _read: readLong });
Object.assign(SafeFloat.prototype, { _read: (tap: Tap) => new Float(tap.readFloat()) });
Object.assign(SafeDouble.prototype, { _read: (tap: Tap) => new Float(tap.readDouble()) });
Object.assign(SafeMap.prototype, { _read: readMap });
Object.assign(SafeArray.prototype, { _read: readArray });
Object.assign(AnyBranch.prototype, { _read: readBranch });

function safeType(schema: avro.Schema, options: avro.ForSchemaOptions): avro.Type | undefined {
  if (Array.isArray(schema)) return new AnyBranch(schema, options);
  if (typeof schema !== 'object' || !('type' in schema)) return undefined;
  const { type, logicalType = '', ...rest } = schema as { type: unknown; logicalType?: string };
  const Logical = LOGICAL_TYPES.get(logicalType);
  if (Logical) return new Logical({ type, ...rest } as avro.Schema, options);
  if (type === 'string') return new SafeString();
  if (type === 'float') return new SafeFloat();
  if (type === 'double') return new SafeDouble();
  if (type === 'map') return new SafeMap(schema, options);
  if (type === 'array') return new SafeArray(schema, options);
  return type === 'long' ? new SafeLong() : undefined;
}

/** A writer's defaults play no part in reading, and avsc would check them against the replaced readers. */
const withoutDefaults = (text: string) =>
  JSON.parse(text, (name, value: unknown) => (name === 'default' ? undefined : value)) as avro.Schema;

/** Compiles a schema, which comes last, after those that it refers to. */
export function compileWriter(schemas: readonly string[]): avro.Type {
  const options = { typeHook: safeType, omitRecordMethods: true, registry: {} };
  return schemas.map((text) => avro.Type.forSchema(withoutDefaults(text), options)).at(-1) as avro.Type;
}

function asciiText(value: Buffer, start: number): string | undefined {
  if (value.length > MAX_SLICED_BYTES) return undefined;
  // The bytes before the payload are mostly ASCII too, which saves making a view without them.
  if (isAscii(value)) return value.toString();
  return isAscii(value.subarray(start)) ? value.toString('latin1') : undefined;
}

/** Reads the payload that fills a value from `start` on. */
export function readPayload(writer: avro.Type, value: Buffer, start: number): unknown {
  itemsLeft = value.length - start;
  asciiPayload = asciiText(value, start);
  const decoded = writer.decode(value, start);
  if (decoded.offset !== value.length) throw new Error(decoded.offset < 0 ? 'truncated buffer' : 'trailing data');
  return decoded.value;
}
