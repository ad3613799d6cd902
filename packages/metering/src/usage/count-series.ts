import type { Range } from '@meterline/calendar';
import { NEVER, type Dimensions } from '@meterline/contracts';
import { fromUnits, toUnits } from '@meterline/money';
import { memoize } from '@meterline/state';
import { Series } from './series.ts';

/** The counts of one second. Sum and largest are both kept, since the SKU's measure may not be known yet. */
export interface Counted {
  at: number;
  sum: string;
  max: string;
}

/**
 * A string is a second with that sum and largest, and a pair one where they differ. Each lies as far from the second
 * before it as the last number says.
 */
export type PackedCounts = (number | string | [sum: string, max: string])[];

const unitsOf = memoize(toUnits);

/** What tells one series of counts from another. */
export interface SeriesName {
  readonly sku: string;
  readonly resource: string;
  /** A count's key. A reversal that is to be rounded has its quantity and step here, and is counted as 1. */
  readonly key: string;
  readonly dimensions: Dimensions;
  /** A `duration` is counted in unit-seconds, and a `reversal` in the units of the SKU's meter. */
  readonly kind: 'count' | 'duration' | 'reversal';
}

/** Counts by the second, so that a price can be backdated to any instant. */
export class CountSeries extends Series<PackedCounts> implements SeriesName {
  readonly sku: string;
  readonly resource: string;
  readonly key: string;
  readonly dimensions: Dimensions;
  readonly kind: SeriesName['kind'];

  constructor(name: SeriesName) {
    super(3);
    ({ sku: this.sku, resource: this.resource, key: this.key, dimensions: this.dimensions, kind: this.kind } = name);
  }

  add(at: number, sum: string, max: string): void {
    const cell = this.insert(at, sum, max);
    if (cell === undefined) return;
    const { cells } = this;
    cells[cell + 1] = fromUnits(toUnits(cells[cell + 1] as string) + toUnits(sum));
    if (cells[cell + 2] !== max && toUnits(max) > toUnits(cells[cell + 2] as string)) cells[cell + 2] = max;
  }

  within({ start, end }: Range = { start: 0, end: NEVER }): Counted[] {
    const { cells } = this;
    const found: Counted[] = [];
    for (let cell = this.seek(0, start), stop = this.seek(0, end); cell < stop; cell += 3) {
      found.push({ at: cells[cell] as number, sum: cells[cell + 1] as string, max: cells[cell + 2] as string });
    }
    return found;
  }

  sum({ start, end }: Range): bigint {
    let units = 0n;
    for (let cell = this.seek(0, start), stop = this.seek(0, end); cell < stop; cell += 3) {
      units += unitsOf(this.cells[cell + 1] as string);
    }
    return units;
  }

  /** Moves everything before `end` to an empty series. */
  moveBefore(end: number, target: CountSeries): void {
    target.cells = this.cutBefore(0, end);
  }

  pack({ start, end }: Range = { start: 0, end: NEVER }): PackedCounts {
    const { cells } = this;
    const packed: PackedCounts = [];
    for (let cell = this.seek(0, start), stop = this.seek(0, end), at = 0, step = 0; cell < stop; cell += 3) {
      if (cells[cell] !== at + step) packed.push((step = (cells[cell] as number) - at));
      at += step;
      const sum = cells[cell + 1] as string;
      packed.push(sum === cells[cell + 2] ? sum : [sum, cells[cell + 2] as string]);
    }
    return packed;
  }

  /** The packed seconds replace those held. */
  unpack(packed: PackedCounts): void {
    let [at, step] = [0, 0];
    for (const value of packed) {
      if (typeof value === 'number') step = value;
      else {
        const sum = typeof value === 'string' ? value : value[0];
        const max = typeof value === 'string' ? value : value[1];
        const cell = this.insert((at += step), sum, max);
        if (cell !== undefined) this.cells.splice(cell + 1, 2, sum, max);
      }
    }
  }

  /** Inserts the second if it is new; else returns its first cell. */
  private insert(at: number, sum: string, max: string): number | undefined {
    const { cells } = this;
    const last = cells.length - 3;
    if (last < 0 || (cells[last] as number) < at) return void cells.push(at, sum, max);
    const cell = cells[last] === at ? last : this.seek(0, at);
    return cells[cell] === at ? cell : void cells.splice(cell, 0, at, sum, max);
  }
}
