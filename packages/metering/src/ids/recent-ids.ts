import { ENTRY_LENGTH, HASH_LENGTH, bitsOf, dayText, entryDay } from './entries.ts';

const FIRST_CAPACITY = 64;

/** The entries of the journal, in the order they came. They lie in flat arrays, which the garbage collector skips. */
export class RecentIds {
  size = 0;
  private bytes = Buffer.alloc(FIRST_CAPACITY * ENTRY_LENGTH);
  private bits = new Int32Array(FIRST_CAPACITY);
  /** An open-addressed table of entry numbers, counted from 1. */
  private slots = new Int32Array(2 * FIRST_CAPACITY);
  private day = { number: -1, text: '' };

  /** The day of the latest entry with this hash. */
  dayOf(hashed: string): number | undefined {
    const number = this.slots[this.slotOf(hashed, bitsOf(hashed))];
    return number ? entryDay(this.text(number - 1, number)) : undefined;
  }

  add(hashed: string, day: number): void {
    if (this.size === this.bits.length) this.grow();
    if (day !== this.day.number) this.day = { number: day, text: dayText(day) };
    const { bytes } = this;
    const bits = (this.bits[this.size] = bitsOf(hashed));
    let at = this.size * ENTRY_LENGTH;
    for (let index = 0; index < HASH_LENGTH; index++) bytes[at++] = hashed.charCodeAt(index);
    for (let index = 0; index < ENTRY_LENGTH - HASH_LENGTH; index++) bytes[at++] = this.day.text.charCodeAt(index);
    this.slots[this.slotOf(hashed, bits)] = ++this.size;
  }

  /** The entries from one number up to another, end to end. */
  text(from: number, to = this.size): string {
    return this.bytes.toString('latin1', from * ENTRY_LENGTH, to * ENTRY_LENGTH);
  }

  /** The latest entry of each hash, joined by bucket. */
  byBucket(bucketOf: (bits: number) => number): Map<number, string> {
    const members = new Map<number, number[]>();
    for (const number of this.slots) {
      if (!number) continue;
      const bucket = bucketOf(this.bits[number - 1] ?? 0);
      if (!members.get(bucket)?.push(number - 1)) members.set(bucket, [number - 1]);
    }
    const { bytes } = this;
    const joined = Buffer.allocUnsafe(this.size * ENTRY_LENGTH);
    const join = (numbers: number[]) => {
      let at = 0;
      for (const number of numbers) {
        for (let index = 0; index < ENTRY_LENGTH; index++) joined[at++] = bytes[number * ENTRY_LENGTH + index] ?? 0;
      }
      return joined.toString('latin1', 0, at);
    };
    return new Map([...members].map(([bucket, numbers]) => [bucket, join(numbers)]));
  }

  /** The slot that holds the hash, or the empty one where it belongs. */
  private slotOf(hashed: string, bits: number): number {
    const mask = this.slots.length - 1;
    for (let slot = bits & mask; ; slot = (slot + 1) & mask) {
      const number = this.slots[slot];
      if (!number) return slot;
      if (this.bits[number - 1] !== bits) continue;
      if (this.text(number - 1, number).startsWith(hashed.slice(0, HASH_LENGTH))) return slot;
    }
  }

  private grow(): void {
    const { bytes, bits, slots } = this;
    this.bytes = Buffer.concat([bytes], 2 * bytes.length);
    (this.bits = new Int32Array(2 * bits.length)).set(bits);
    this.slots = new Int32Array(2 * slots.length);
    const mask = this.slots.length - 1;
    for (const number of slots) {
      if (!number) continue;
      let slot = (bits[number - 1] ?? 0) & mask;
      while (this.slots[slot]) slot = (slot + 1) & mask;
      this.slots[slot] = number;
    }
  }
}
