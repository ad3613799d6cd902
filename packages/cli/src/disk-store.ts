import { MemoryStore, type Write } from '@meterline/state';
import { TemporaryFile, type Place } from './temporary-file.ts';

const MEMORY_CHARACTERS = 16 * 1024 * 1024;
/** Shorter values stay in memory. */
const LARGE_CHARACTERS = 1000;

interface Stored extends Place {
  encoding: 'latin1' | 'utf8';
}

/** Room comes in powers of two, so that what one value frees can serve another. */
const roomFor = (bytes: number) => 2 ** (32 - Math.clz32(bytes - 1));

/** A store whose large values go to disk once it has been given many: settled hours, and the ids of counts. */
export class DiskStore extends MemoryStore {
  private readonly file = new TemporaryFile();
  private readonly stored = new Map<string, Map<string, Stored>>();
  /** Positions, by their room. */
  private readonly free = new Map<number, number[]>();

  constructor(private charactersLeft = MEMORY_CHARACTERS) {
    super();
  }

  override async get(key: string, fields: readonly string[]): Promise<(string | null)[]> {
    const places = this.stored.get(key);
    const onDisk = places && fields.map((field) => this.read(places.get(field)));
    const held = await super.get(key, fields);
    return onDisk ? held.map((value, index) => value ?? onDisk[index] ?? null) : held;
  }

  override async all(key: string): Promise<[string, string][]> {
    const onDisk = [...this.onDisk(key)];
    return [...(await super.all(key)), ...onDisk];
  }

  override apply(writes: Iterable<Write>): void {
    super.apply(Array.from(writes, (write) => this.divert(write)));
  }

  override *entries(): Generator<Write & { value: string }> {
    yield* super.entries();
    for (const key of this.stored.keys()) for (const [field, value] of this.onDisk(key)) yield { key, field, value };
  }

  /** Returns what is left to do in memory. */
  private divert(write: Write): Write {
    const { key, field, value } = write;
    const old = this.stored.get(key)?.get(field);
    if (old) {
      this.stored.get(key)?.delete(field);
      this.freeOf(old.bytes).push(old.position);
    }
    if (value === null || value.length < LARGE_CHARACTERS || (this.charactersLeft -= value.length) > 0) return write;
    const encoding = /[^\0-\xff]/.test(value) ? 'utf8' : 'latin1';
    const data = Buffer.from(value, encoding);
    const position = this.freeOf(data.length).pop() ?? this.file.reserve(roomFor(data.length));
    const { bytes } = this.file.write(data, position);
    this.stored.set(key, (this.stored.get(key) ?? new Map<string, Stored>()).set(field, { position, bytes, encoding }));
    return { key, field, value: null };
  }

  private freeOf(bytes: number): number[] {
    const positions = this.free.get(roomFor(bytes)) ?? [];
    this.free.set(roomFor(bytes), positions);
    return positions;
  }

  private *onDisk(key: string): Generator<[string, string]> {
    for (const [field, place] of this.stored.get(key) ?? []) yield [field, this.read(place) ?? ''];
  }

  private read(place: Stored | undefined): string | undefined {
    return place && this.file.read(place).toString(place.encoding);
  }
}
