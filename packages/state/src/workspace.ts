import type { Reader, Write } from './store.ts';

export interface Codec<T> {
  encode(value: T): string;
  decode(text: string): T;
}

const JSON_CODEC: Codec<unknown> = { encode: (value) => JSON.stringify(value), decode: (text) => JSON.parse(text) };

/** The codec of a value that is plain JSON. */
export const json = <T>() => JSON_CODEC as Codec<T>;

interface Entry {
  value: unknown;
  /** Set once the value has changed. */
  codec?: Codec<unknown>;
}

const ENCODED_FROM = 16;
const DOCUMENT_LENGTH = 1000;

/**
 * The documents touched since the last commit, decoded. Reads see earlier writes, and a document is encoded once,
 * when `drain` hands the changes over. Nothing is written here: a workspace that is dropped was a preview.
 */
export class Workspace {
  private keys = new Map<string, Map<string, Entry>>();
  private decoded = 0;
  /** Changes that were encoded ahead of `drain`. */
  private encoded = new Map<string, Map<string, Write>>();
  /** About how many documents are held. Once encoded, a long one counts as several. */
  size = 0;

  constructor(readonly reader: Reader) {}

  async load<T>(key: string, field: string, codec: Codec<T>): Promise<T | undefined> {
    const held = this.keys.get(key)?.get(field);
    return held ? (held.value as T | undefined) : (await this.loadMany(key, [field], codec))[0];
  }

  async loadMany<T>(key: string, fields: readonly string[], codec: Codec<T>): Promise<(T | undefined)[]> {
    const entries = this.entriesOf(key);
    const missing = fields.filter((field) => !entries.has(field));
    const texts = missing.length ? await this.read(key, missing) : [];
    for (const [index, field] of missing.entries()) {
      const text = texts[index];
      if (!entries.has(field)) this.set(key, field, { value: text ? codec.decode(text) : undefined });
    }
    return fields.map((field) => entries.get(field)?.value as T | undefined);
  }

  /** Every committed field of a key, or only those named. The caller keeps them: they are not held here. */
  async readAll<T>(key: string, codec: Codec<T>, only?: readonly string[]): Promise<Map<string, T>> {
    const texts = only && (await this.reader.get(key, only));
    const entries = only ? only.map((field, index) => [field, texts?.[index]] as const) : await this.reader.scan(key);
    return new Map(entries.flatMap(([field, text]) => (text ? [[field, codec.decode(text)] as const] : [])));
  }

  /** Later changes to `value` are stored too, until the next `drain`. */
  put<T>(key: string, field: string, value: T, codec: Codec<T> = json()): void {
    this.set(key, field, { value, codec });
  }

  delete(key: string, field: string): void {
    this.put(key, field, undefined);
  }

  /** The fields that a key has now, committed or not. */
  async fieldsOf(key: string): Promise<string[]> {
    const exists = new Map((await this.reader.scan(key)).map(([field]) => [field, true]));
    for (const [field, { value }] of this.encoded.get(key) ?? []) exists.set(field, value !== null);
    for (const [field, { value }] of this.keys.get(key) ?? []) exists.set(field, value !== undefined);
    return [...exists].flatMap(([field, isThere]) => (isThere ? [field] : []));
  }

  /** Deletes every field of a key. */
  async clear(key: string): Promise<void> {
    for (const field of await this.fieldsOf(key)) this.delete(key, field);
  }

  /** A workspace that reads what this one holds, as long as this one stands still, and changes none of it. */
  fork(): Workspace {
    const get = async (key: string, fields: readonly string[]) => {
      const held = fields.map((field) => this.keys.get(key)?.get(field));
      const stored = held.every((entry) => entry?.codec) ? [] : await this.read(key, fields);
      return held.map((entry, index) => {
        if (!entry?.codec) return stored[index] ?? null;
        return entry.value === undefined ? null : entry.codec.encode(entry.value);
      });
    };
    const whole = () => Promise.reject(new RangeError('a forked workspace reads only named fields'));
    return new Workspace({ get, all: whole, scan: whole });
  }

  /** Lets go of the decoded documents if they are many, so that they die young. Call it only where `drain` may be. */
  shrink(): void {
    if (this.decoded >= ENCODED_FROM) this.encode();
  }

  drain(): Write[] {
    this.encode();
    const writes: Write[] = [];
    for (const fields of this.encoded.values()) for (const write of fields.values()) writes.push(write);
    this.encoded = new Map();
    this.size = 0;
    return writes;
  }

  private encode(): void {
    for (const [key, entries] of this.keys) {
      let writes = this.encoded.get(key);
      for (const [field, { value, codec }] of entries) {
        if (!codec) continue;
        if (!writes) this.encoded.set(key, (writes = new Map()));
        const text = value === undefined ? null : codec.encode(value);
        writes.set(field, { key, field, value: text });
        this.size += Math.floor((text?.length ?? 0) / DOCUMENT_LENGTH);
      }
    }
    this.keys = new Map();
    this.decoded = 0;
  }

  private read(key: string, fields: readonly string[]): Promise<(string | null)[]> {
    const writes = this.encoded.get(key);
    if (!writes) return this.reader.get(key, fields);
    const merge = (stored: (string | null)[]) =>
      fields.map((field, index) => (writes.has(field) ? writes.get(field)?.value : stored[index]) ?? null);
    return (fields.every((field) => writes.has(field)) ? Promise.resolve([]) : this.reader.get(key, fields)).then(
      merge,
    );
  }

  private set(key: string, field: string, entry: Entry): void {
    const entries = this.entriesOf(key);
    if (!entries.has(field)) [this.size, this.decoded] = [this.size + 1, this.decoded + 1];
    entries.set(field, entry);
  }

  private entriesOf(key: string): Map<string, Entry> {
    let entries = this.keys.get(key);
    if (!entries) this.keys.set(key, (entries = new Map()));
    return entries;
  }
}
