import { hash } from 'node:crypto';

/** 16 bytes each. */
const SLOTS = 2 ** 21;
const MOST_PROBES = 32;

/**
 * The time of the first row with each of a file's ids, in a table of fixed size. Past a million ids, new ones begin to
 * push others out: a column that repeats throughout is still found, but a lone repeat far from its first may not be.
 */
export class IdTimes {
  /** A slot is a digest of the id, which is never 0, and then the time. */
  private slots: Float64Array | undefined;

  constructor(private readonly size = SLOTS) {}

  /** Notes a row, and tells whether an earlier one had its id and another time. */
  isReused(identity: readonly string[], time: number): boolean {
    const slots = (this.slots ??= new Float64Array(2 * this.size));
    const hex = hash('sha256', JSON.stringify(identity));
    const [home, digest] = [parseInt(hex.slice(0, 8), 16), parseInt(hex.slice(8, 21), 16) + 1];
    let at = 0;
    for (let probe = 0; probe < MOST_PROBES; probe++) {
      at = 2 * ((home + probe) % this.size);
      if (slots[at] === digest) return slots[at + 1] !== time;
      if (slots[at] === 0) break;
    }
    slots[at] = digest;
    slots[at + 1] = time;
    return false;
  }
}
