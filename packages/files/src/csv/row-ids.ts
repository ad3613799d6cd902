import { hash } from 'node:crypto';

/** Each grows by itself, so that growing takes little extra memory. */
const TABLES = 256;
const FIRST_SLOTS = 8;
/** The last byte of a slot counts up to here, and a Map goes on. */
const MOST_IN_A_SLOT = 255;

/** A slot is two words: 56 bits of a digest, and how often it was seen. */
class Tally {
  private words = new Int32Array(2 * FIRST_SLOTS);
  private used = 0;

  /** Returns how often it was seen before, up to `MOST_IN_A_SLOT`. */
  add(low: number, high: number): number {
    if (2 * this.used > 0.85 * this.words.length) this.grow();
    const at = this.find(low, high);
    const seen = (this.words[at + 1] ?? 0) & 255;
    if (seen === 0) this.used++;
    this.words[at] = low;
    this.words[at + 1] = (high << 8) | Math.min(seen + 1, MOST_IN_A_SLOT);
    return seen;
  }

  private find(low: number, high: number): number {
    const { words } = this;
    let at = 2 * ((low >>> 1) % (words.length / 2));
    while (words[at + 1] !== 0 && (words[at] !== low || (words[at + 1] ?? 0) >>> 8 !== high))
      at = (at + 2) % words.length;
    return at;
  }

  private grow(): void {
    const old = this.words;
    this.words = new Int32Array(2 * Math.ceil(old.length * 0.7));
    for (let from = 0; from < old.length; from += 2) {
      const [low = 0, counted = 0] = [old[from], old[from + 1]];
      if (counted === 0) continue;
      const at = this.find(low, counted >>> 8);
      this.words[at] = low;
      this.words[at + 1] = counted;
    }
  }
}

/**
 * Ids for rows that have none: a digest of what the row means, and which of the file's rows with that meaning it is.
 * The tally is in flat hash tables, because a Map takes several times the memory and ends at 16 million keys.
 */
export class RowIds {
  private readonly tallies: Tally[] = [];
  private readonly frequent = new Map<string, number>();

  next(meaning: readonly unknown[]): string {
    const digest = hash('sha256', JSON.stringify(meaning)).slice(0, 32);
    const [low, high] = [parseInt(digest.slice(0, 8), 16) | 0, parseInt(digest.slice(8, 16), 16)];
    let seen = (this.tallies[high % TABLES] ??= new Tally()).add(low, high >>> 8);
    if (seen === MOST_IN_A_SLOT) this.frequent.set(digest, (seen = this.frequent.get(digest) ?? seen) + 1);
    return `${digest}-${seen + 1}`;
  }
}
