import type { Range } from '@meterline/calendar';
import { fromUnits, toUnits } from '@meterline/money';
import { firstWhere } from './search.ts';

/** The counts of one second. Sum and largest are both kept, since the SKU's measure may not be known yet. */
export interface Counted {
  readonly at: number;
  sum: string;
  max: string;
}

/** Three values a second: its distance from the one before, its sum, and its largest (0 if that is the sum). */
export type PackedCounts = (number | string)[];

/** The counts of one SKU, resource and key, by the second, so that a price can be backdated to any instant. */
export class CountSeries {
  seconds: Counted[] = [];

  constructor(
    readonly sku: string,
    readonly resource: string,
    readonly key: string,
  ) {}

  add(at: number, sum: string, max: string): void {
    const held = this.insert(at, sum, max);
    if (!held) return;
    held.sum = fromUnits(toUnits(held.sum) + toUnits(sum));
    if (held.max !== max && toUnits(max) > toUnits(held.max)) held.max = max;
  }

  set(at: number, sum: string, max: string): void {
    const held = this.insert(at, sum, max);
    if (held) Object.assign(held, { sum, max });
  }

  within({ start, end }: Range): Counted[] {
    return this.seconds.slice(this.indexOf(start), this.indexOf(end));
  }

  /** Removes everything before `end`, and returns it. */
  takeBefore(end: number): Counted[] {
    return this.seconds.splice(0, this.indexOf(end));
  }

  private indexOf(instant: number): number {
    return firstWhere(this.seconds, ({ at }) => at >= instant);
  }

  /** Inserts the second if it is new; else returns the one held. */
  private insert(at: number, sum: string, max: string): Counted | undefined {
    const { seconds } = this;
    const last = seconds[seconds.length - 1];
    if (!last || last.at < at) return void seconds.push({ at, sum, max });
    const index = last.at === at ? seconds.length - 1 : this.indexOf(at);
    if (seconds[index]?.at === at) return seconds[index];
    return void seconds.splice(index, 0, { at, sum, max });
  }
}

export function packCounts(seconds: readonly Counted[]): PackedCounts {
  const packed: PackedCounts = [];
  let before = 0;
  for (const { at, sum, max } of seconds) {
    packed.push(at - before, sum, max === sum ? 0 : max);
    before = at;
  }
  return packed;
}

export function setPacked(series: CountSeries, packed: PackedCounts): void {
  for (let index = 0, at = 0; index < packed.length; index += 3) {
    at += Number(packed[index]);
    const sum = String(packed[index + 1]);
    series.set(at, sum, String(packed[index + 2] || sum));
  }
}
