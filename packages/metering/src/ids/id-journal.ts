import { binary, type Workspace } from '@meterline/state';
import {
  BITS,
  CONTENT,
  DAY,
  ENTRY_BYTES,
  ENTRY_BYTES_WITH_PART as STRIDE,
  PART,
  PARTS,
  SWEEP_AFTER_DAYS,
  copyEntry,
  partOf,
  viewOf,
  wordAt,
  type Seen,
} from './entries.ts';

export const JOURNAL = 'id-journal';

const FIRST_CAPACITY = 64;
/** Pieces of fewer entries are joined, because each costs Redis as much as five entries. */
const SMALL_PIECE = 128;
/** A slot ends in a few bits of its entry's hash, which spare reading most entries that are in the way. */
const TAG_BITS = 6;
const TAG_MASK = 2 ** TAG_BITS - 1;

const offsetIn = (slot: number) => ((slot >>> TAG_BITS) - 1) * STRIDE;

/**
 * The newest entries, in the order they came. A commit appends them as a piece, under the number of its first entry.
 * In memory they lie in flat arrays, which the garbage collector skips.
 */
export class IdJournal {
  size = 0;
  /** The day of the horizon from which it is worth dropping expired entries. */
  sweepDay = Infinity;
  private bytes = Buffer.alloc(FIRST_CAPACITY * STRIDE);
  private view = viewOf(this.bytes);
  /** An open-addressed table of entry numbers, counted from 1. */
  private slots = new Int32Array(2 * FIRST_CAPACITY);
  /** Where each stored piece starts, and how many entries they hold together. */
  private pieces: number[] = [];
  private saved = 0;
  /** The pieces from this entry on are small. */
  private joined = 0;

  constructor(private readonly workspace: Workspace) {}

  async load(): Promise<void> {
    const pieces = await this.workspace.reader.all(JOURNAL);
    for (const [start, text] of pieces.sort(([a], [b]) => Number(a) - Number(b))) {
      if (Number(start) !== this.size)
        throw new RangeError(`the stored count ids have lost ${this.size} of ${JOURNAL}`);
      this.pieces.push(this.size);
      const piece = Buffer.from(binary.decode(text), 'latin1');
      this.append(piece);
      if (piece.length >= SMALL_PIECE * STRIDE) this.joined = this.size;
    }
    this.saved = this.size;
  }

  /** The latest entry of a digest. */
  find(digest: string): Seen | undefined {
    const last = digest.charCodeAt(CONTENT - 1) | (partOf(digest) << 8);
    const held = this.slots[this.slotOf(wordAt(digest, 0), wordAt(digest, BITS), last)];
    if (!held) return undefined;
    const at = offsetIn(held);
    return { content: this.view.getUint16(at + CONTENT, true), day: this.view.getUint16(at + DAY, true) };
  }

  add(digest: string, content: number, day: number): void {
    const at = this.room();
    const { view, bytes } = this;
    for (let byte = 0; byte < CONTENT; byte++) bytes[at + byte] = digest.charCodeAt(byte);
    view.setUint16(at + CONTENT, content, true);
    view.setUint16(at + DAY, day, true);
    bytes[at + PART] = partOf(digest);
    this.index(this.size++);
  }

  save(): void {
    if (this.saved === this.size) return;
    if (this.size - this.joined >= SMALL_PIECE) {
      this.deleteFrom(this.joined);
      this.joined = this.size;
    }
    const piece = this.bytes.toString('latin1', this.saved * STRIDE, this.size * STRIDE);
    this.workspace.put(JOURNAL, String(this.saved), piece, binary);
    this.pieces.push(this.saved);
    this.saved = this.size;
  }

  /** The entries of each part, end to end. */
  byPart(): Buffer[] {
    const { bytes, view } = this;
    const end = this.size * STRIDE;
    const sizes = new Int32Array(PARTS);
    for (let at = PART; at < end; at += STRIDE) (sizes[bytes[at] as number] as number) += ENTRY_BYTES;
    const parts = Array.from(sizes, (size) => Buffer.allocUnsafe(size));
    const views = parts.map(viewOf);
    for (let at = 0; at < end; at += STRIDE) {
      const part = bytes[at + PART] as number;
      copyEntry(view, at, views[part] as DataView, ((sizes[part] as number) -= ENTRY_BYTES));
    }
    return parts;
  }

  /** Keeps only the entries from `firstDay` on. */
  dropBefore(firstDay: number): void {
    const { bytes, view, size } = this;
    this.deleteFrom(0);
    [this.size, this.joined, this.sweepDay] = [0, 0, Infinity];
    this.slots.fill(0);
    for (let at = 0; at < size * STRIDE; at += STRIDE) {
      if (view.getUint16(at + DAY, true) < firstDay) continue;
      bytes.copyWithin(this.size * STRIDE, at, at + STRIDE);
      this.index(this.size++);
    }
  }

  private deleteFrom(start: number): void {
    while ((this.pieces.at(-1) ?? -1) >= start) this.workspace.delete(JOURNAL, String(this.pieces.pop()));
    this.saved = start;
  }

  private append(piece: Buffer): void {
    for (let from = 0; from < piece.length; from += STRIDE) {
      const at = this.room();
      piece.copy(this.bytes, at, from, from + STRIDE);
      this.index(this.size++);
    }
  }

  /** Returns where the next entry goes. */
  private room(): number {
    const at = this.size * STRIDE;
    if (at < this.bytes.length) return at;
    this.view = viewOf((this.bytes = Buffer.concat([this.bytes], 2 * at)));
    this.slots = new Int32Array(4 * this.size);
    for (let number = 0; number < this.size; number++) this.index(number);
    return at;
  }

  private index(number: number): void {
    const { view } = this;
    const at = number * STRIDE;
    const last = this.lastAt(at);
    const slot = this.slotOf(view.getInt32(at, true), view.getInt32(at + BITS, true), last);
    this.slots[slot] = ((number + 1) << TAG_BITS) | (last & TAG_MASK);
    this.sweepDay = Math.min(this.sweepDay, view.getUint16(at + DAY, true) + 1 + SWEEP_AFTER_DAYS);
  }

  /** The last two bytes of an entry's hash. */
  private lastAt(at: number): number {
    return this.view.getUint8(at + CONTENT - 1) | (this.view.getUint8(at + PART) << 8);
  }

  /** The slot that holds a hash, or the empty one where it belongs. Hashes that share a slot step on differently. */
  private slotOf(key: number, bits: number, last: number): number {
    const { slots, view } = this;
    const mask = slots.length - 1;
    for (let slot = key & mask; ; slot = (slot + (bits | 1)) & mask) {
      const held = slots[slot] as number;
      if (held === 0) return slot;
      if ((held & TAG_MASK) !== (last & TAG_MASK)) continue;
      const at = offsetIn(held);
      if (view.getInt32(at, true) === key && view.getInt32(at + BITS, true) === bits && this.lastAt(at) === last)
        return slot;
    }
  }
}
