import { hash } from 'node:crypto';

/** A slot holds two words of a digest, and how often it was seen. */
const SLOT_WORDS = 3;

/**
 * Ids for rows that have none: a digest of what the row means, and which of the file's rows with that meaning it is.
 * The tally is a flat hash table, because a Map takes several times the memory and ends at 16 million keys.
 */
export class RowIds {
  private table = new Uint32Array(1024 * SLOT_WORDS);
  private used = 0;

  next(meaning: readonly (string | number)[]): string {
    const digest = hash('sha256', JSON.stringify(meaning));
    if (this.used * SLOT_WORDS > this.table.length * 0.75) this.grow();
    const seen = this.add(parseInt(digest.slice(0, 8), 16), parseInt(digest.slice(8, 16), 16), 1);
    if (seen === 1) this.used++;
    return `${digest.slice(0, 32)}-${seen}`;
  }

  private add(low: number, high: number, times: number): number {
    const { table } = this;
    let at = (low % (table.length / SLOT_WORDS)) * SLOT_WORDS;
    while (table[at + 2] !== 0 && (table[at] !== low || table[at + 1] !== high)) at = (at + SLOT_WORDS) % table.length;
    const seen = (table[at + 2] ?? 0) + times;
    table[at] = low;
    table[at + 1] = high;
    table[at + 2] = seen;
    return seen;
  }

  private grow(): void {
    const old = this.table;
    this.table = new Uint32Array(old.length * 2);
    for (let at = 0; at < old.length; at += SLOT_WORDS) {
      if (old[at + 2] !== 0) this.add(old[at] ?? 0, old[at + 1] ?? 0, old[at + 2] ?? 0);
    }
  }
}
