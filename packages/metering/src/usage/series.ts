import type { Range } from '@meterline/calendar';
import { NEVER } from '@meterline/contracts';

/** So many of the latest rows are never sealed, since stragglers land among them. */
const LOOSE_ROWS = 64;
const SEALED_TOGETHER = 64;

/** Some rows as the JSON of their packed form, which is about an eighth of their size. */
interface Sealed extends Range {
  rows: number;
  text: string;
}

const NONE: readonly Sealed[] = [];

/**
 * Rows in the order of time, the first cell of each being its start. They lie in one flat list, because an object for
 * each of millions of open seconds would keep the garbage collector busier than the metering.
 */
export abstract class Series<Packed = unknown> {
  /** What changed since the journal last took it. Empty while `changedEnd` is 0. */
  changedStart = NEVER;
  changedEnd = 0;
  /** The rows after the sealed ones. `seek` unseals what it needs. */
  protected cells: (number | string)[] = [];
  private sealed = NONE;

  constructor(private readonly width: number) {}

  abstract pack(range?: Range): Packed;
  abstract unpack(packed: Packed): void;

  get rows(): number {
    return this.sealed.reduce((sum, { rows }) => sum + rows, this.cells.length / this.width);
  }

  /** The first second with anything in it, or NEVER. */
  get earliest(): number {
    return this.sealed[0]?.start ?? (this.cells[0] as number | undefined) ?? NEVER;
  }

  /** The start of the first row that starts at `instant` or later, or NEVER. */
  startFrom(instant: number): number {
    return (this.cells[this.seek(0, instant)] as number | undefined) ?? NEVER;
  }

  /** Takes all that `other` holds, in place of its own. */
  copy(other: this): void {
    this.cells = other.cells.slice();
    this.sealed = other.sealed;
  }

  /** Saves memory, and changes no answer. */
  seal(): void {
    const { cells, width, sealed } = this;
    const rows = cells.length / width - LOOSE_ROWS;
    if (rows < SEALED_TOGETHER) return;
    const range = { start: cells[0] as number, end: cells[rows * width] as number };
    this.sealed = NONE;
    // Flattened and spelled out: a text in pieces and a spread object would double the memory.
    const text = ` ${JSON.stringify(this.pack(range))}`.slice(1);
    this.sealed = sealed.concat({ start: range.start, end: range.end, rows, text });
    cells.splice(0, rows * width);
  }

  /** The first cell of the first row whose `column` is at least `instant`; past the end if there is none. */
  protected seek(column: number, instant: number): number {
    if (this.sealed.length > 0) this.unseal(instant);
    const { cells, width } = this;
    let low = 0;
    for (let high = cells.length / width; low < high;) {
      const middle = (low + high) >>> 1;
      if ((cells[middle * width + column] as number) >= instant) high = middle;
      else low = middle + 1;
    }
    return low * width;
  }

  /** Removes and returns the rows before the one that `seek` finds. */
  protected cutBefore(column: number, instant: number): (number | string)[] {
    this.unseal(0);
    return this.cells.splice(0, this.seek(column, instant));
  }

  private unseal(from: number): void {
    const { cells, sealed } = this;
    if ((sealed.at(-1)?.end ?? -1) < from) return;
    const first = sealed.findIndex(({ end }) => end >= from);
    const loose = cells.splice(0);
    this.sealed = NONE;
    for (const { text } of sealed.slice(first)) this.unpack(JSON.parse(text) as Packed);
    for (const cell of loose) cells.push(cell);
    this.sealed = sealed.slice(0, first);
  }
}
