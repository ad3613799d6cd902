import { INPUT_TYPES, YIELDING_TYPES } from '@meterline/contracts';
import type { RegistrySettings } from './settings.ts';
import { briefly, RegistryUnavailableError, UndecodableError } from './errors.ts';
import { createEventReader, eventType, schemaText, type EventReader } from './event-type.ts';
import { HEADER_BYTES, isAvro, payloadStart, schemaIdOf, type SchemaId } from './framing.ts';
import { Registry } from './registry.ts';

const BUILT_IN_TYPES: readonly unknown[] = [...INPUT_TYPES, ...YIELDING_TYPES];
const MAX_MISSES = 10_000;
const PARALLEL_LOOKUPS = 8;
/** How far the broker's clock is assumed to be from this host's, at most. */
const CLOCK_SKEW_MS = 300_000;

interface Framed {
  value: Buffer | null;
  /** The append time. With it, old records with an id that was found missing cause no further lookups. */
  timeMs?: number;
}

type Fields = Record<string, unknown>;

const asText = (value: unknown): unknown => (typeof value === 'number' ? String(value) : value);

const asWhole = (value: unknown): unknown =>
  typeof value === 'string' && /^-?\d{1,16}$/.test(value) ? Number(value) : (value ?? null);

function asTexts(items: unknown): unknown {
  if (typeof items !== 'object' || items === null || Array.isArray(items)) return items;
  return Object.fromEntries(Object.entries(items).map(([name, value]) => [name, asText(value)]));
}

/**
 * The event as the schema has it: JSON allows numbers for decimals, and strings for whole numbers. The fields are
 * spelled out, because spreading them and leaving avsc to fill in defaults takes longer than the encoding.
 */
function toRecord({ specversion, id, source, type, subject, time, data: given }: Fields): Fields {
  const fields = (given ?? {}) as Fields;
  const data = {
    resource: fields.resource ?? null,
    sku: fields.sku ?? null,
    quantity: asText(fields.quantity ?? null),
    end: fields.end ?? null,
    state: fields.state ?? null,
    revision: asWhole(fields.revision),
    items: asTexts(fields.items ?? null),
    expires: fields.expires ?? null,
    key: fields.key ?? null,
    amount: asText(fields.amount ?? null),
    sequence: asWhole(fields.sequence),
    dimensions: asTexts(fields.dimensions ?? null),
    invoice: asWhole(fields.invoice),
    reason: fields.reason ?? null,
    description: fields.description ?? null,
    writeOff: fields.writeOff ?? null,
    currency: fields.currency ?? null,
  };
  return { specversion, id, source, type, subject, time, data };
}

const isImpossible = (id: SchemaId) => typeof id === 'number' && id < 0;

function misfits(record: Fields): string {
  const paths: string[] = [];
  eventType.isValid(record, { errorHook: (path) => paths.push(path.join('.')) });
  return paths.join(', ');
}

/** Input events as Avro in Confluent's framing. */
export class AvroCodec {
  readonly #registry: Registry;
  /** A reader for each id that the registry has, or the reason why there can be none. */
  readonly #readers = new Map<SchemaId, EventReader | string>();
  /** When each id was last found missing, the oldest first. */
  readonly #misses = new Map<SchemaId, number>();
  /** Values whose id is missing. A batch may hold more such ids than `#misses` keeps. */
  readonly #orphans = new WeakSet<Buffer>();
  #schemaId: number | undefined;
  readonly #scratch = Buffer.alloc(4096);

  constructor(settings: RegistrySettings, { timeoutMs = 10_000 } = {}) {
    this.#registry = new Registry(settings, timeoutMs);
  }

  /** Registers the schema as `<topic>-value` unless it is there, and gives its id. After it, `encode` works. */
  async register(topic: string): Promise<number> {
    return (this.#schemaId = await this.#registry.register(`${topic}-value`, schemaText));
  }

  /** Has the registry refuse schemas that could not read the topic's past. Returns warnings. Call `register` first. */
  requireCompatibility(topic: string): Promise<string[]> {
    return this.#registry.requireBackward(`${topic}-value`);
  }

  /** Encodes an event of a built-in type. Extension attributes, which play no part in a bill, are left out. */
  encode(cloudEvent: object): Buffer {
    if (this.#schemaId === undefined) throw new Error('The Avro schema must be registered before events are encoded');
    const record = toRecord(cloudEvent as Fields);
    if (!BUILT_IN_TYPES.includes(record.type)) {
      throw new Error(`Only ${BUILT_IN_TYPES.join(', ')} can be sent as Avro; send other types as JSON`);
    }
    try {
      return this.#frame(record, this.#schemaId);
    } catch {
      throw new Error(`The event does not fit the Avro schema at ${misfits(record)}`);
    }
  }

  isAvro(value: Buffer | null): value is Buffer {
    return isAvro(value);
  }

  /** Loads the schemas that these records need. Only throws `RegistryUnavailableError`. */
  async prepare(records: Iterable<Framed>): Promise<void> {
    const wanted = new Map<SchemaId, Buffer[]>();
    for (const { value, timeMs = Infinity } of records) {
      if (!isAvro(value)) continue;
      const id = schemaIdOf(value);
      if (this.#readers.has(id)) continue;
      // A missing id may be given out later, so a miss only speaks for records written before it.
      if (isImpossible(id) || timeMs + CLOCK_SKEW_MS < (this.#misses.get(id) ?? -Infinity)) this.#orphans.add(value);
      else if (!wanted.get(id)?.push(value)) wanted.set(id, [value]);
    }
    const lookups = [...wanted];
    while (lookups.length > 0) {
      await Promise.all(lookups.splice(0, PARALLEL_LOOKUPS).map(([id, values]) => this.#load(id, values)));
    }
  }

  /** The CloudEvent in a value that went through `prepare`, with absent fields null or left out. Throws `UndecodableError`. */
  decode(value: Buffer): unknown {
    if (!isAvro(value)) throw new UndecodableError('the value is not Avro in Confluent framing');
    const id = schemaIdOf(value);
    const read = this.#readers.get(id);
    if (typeof read === 'string') throw new UndecodableError(read);
    if (!read) {
      const isMissing = isImpossible(id) || this.#misses.has(id) || this.#orphans.has(value);
      if (isMissing) throw new UndecodableError(`the schema registry has no schema ${id}`);
      throw new RegistryUnavailableError(`Schema ${id} has not been loaded from the registry`);
    }
    try {
      return read(value, payloadStart(value));
    } catch (error) {
      if (error instanceof UndecodableError) throw error;
      throw new UndecodableError(`the value is not valid Avro for schema ${id}: ${briefly(error)}`);
    }
  }

  #frame(record: Fields, schemaId: number): Buffer {
    let bytes = this.#scratch;
    let end = eventType.encode(record, bytes, HEADER_BYTES);
    // avsc answers a buffer that is too small with the shortfall, negated.
    if (end < 0) end = eventType.encode(record, (bytes = Buffer.alloc(bytes.length - end)), HEADER_BYTES);
    bytes.writeInt32BE(schemaId, 1);
    return Buffer.from(bytes.subarray(0, end));
  }

  async #load(id: SchemaId, values: Buffer[]): Promise<void> {
    const askedAtMs = Date.now();
    try {
      const writer = await this.#registry.find(id);
      if (writer) return void this.#readers.set(id, createEventReader(writer));
    } catch (error) {
      if (error instanceof RegistryUnavailableError) throw error;
      return void this.#readers.set(id, `schema ${id} is not compatible with ${eventType.name}: ${briefly(error)}`);
    }
    for (const value of values) this.#orphans.add(value);
    this.#misses.delete(id);
    this.#misses.set(id, askedAtMs);
    const [oldest] = this.#misses.keys();
    if (oldest !== undefined && this.#misses.size > MAX_MISSES) this.#misses.delete(oldest);
  }
}
