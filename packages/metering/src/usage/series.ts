import { NEVER } from '@meterline/contracts';

/**
 * Rows in the order of time, the first cell of each being its start. They lie in one flat list, because an object for
 * each of millions of open seconds would keep the garbage collector busier than the metering.
 */
export abstract class Series {
  /** What changed since the journal last took it. Empty while `changedEnd` is 0. */
  changedStart = NEVER;
  changedEnd = 0;
  protected cells: (number | string)[] = [];

  constructor(private readonly width: number) {}

  get rows(): number {
    return this.cells.length / this.width;
  }

  /** The first second with anything in it, or NEVER. */
  get earliest(): number {
    return (this.cells[0] as number | undefined) ?? NEVER;
  }

  /** The start of the first row that starts at `instant` or later, or NEVER. */
  startFrom(instant: number): number {
    return (this.cells[this.seek(0, instant)] as number | undefined) ?? NEVER;
  }

  /** Takes all that `other` holds, in place of its own. */
  copy(other: this): void {
    this.cells = other.cells.slice();
  }

  /** The first cell of the first row whose `column` is at least `instant`; past the end if there is none. */
  protected seek(column: number, instant: number): number {
    const { cells, width } = this;
    let low = 0;
    for (let high = this.rows; low < high;) {
      const middle = (low + high) >>> 1;
      if ((cells[middle * width + column] as number) >= instant) high = middle;
      else low = middle + 1;
    }
    return low * width;
  }
}
