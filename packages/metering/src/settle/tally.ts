import { sortedByKey } from '@meterline/contracts';
import { fromUnits, toUnits } from '@meterline/money';
import type { UsageTotal } from '@meterline/terms';

export type Slot = Omit<UsageTotal, 'quantity'>;

const keyOf = ({ sku, measure, pieceStart, part, subscription, rate, dimensions }: Slot) =>
  `${pieceStart} ${measure} ${part} ${sku.length} ${sku}${subscription}${rate || dimensions ? `\udc00${rate}\udc00${dimensions}` : ''}`;

export function addTo<Key>(totals: Map<Key, bigint>, key: Key, units: bigint): void {
  const total = (totals.get(key) ?? 0n) + units;
  if (total === 0n) totals.delete(key);
  else totals.set(key, total);
}

/** Exact totals, which can be taken out again when an hour is settled anew. */
export class Tally {
  private readonly entries = new Map<string, { slot: Slot; units: bigint }>();

  constructor(totals: readonly UsageTotal[] = []) {
    for (const total of totals) this.add(total, toUnits(total.quantity));
  }

  add(slot: Slot, units: bigint): void {
    if (units !== 0n) this.change(keyOf(slot), slot, units);
  }

  /** Adds `other` without its dimensions, or with a sign of -1 takes it out. Returns whether a slot came or went. */
  include(other: Tally, sign: 1n | -1n): boolean {
    const before = this.entries.size;
    for (const [key, { slot, units }] of other.entries) {
      if (slot.dimensions) this.add({ ...slot, dimensions: '' }, sign * units);
      else this.change(key, slot, sign === 1n ? units : -units);
    }
    return this.entries.size !== before;
  }

  get isEmpty(): boolean {
    return this.entries.size === 0;
  }

  equals({ entries }: Tally): boolean {
    const same = ([key, { units }]: [string, { units: bigint }]) => entries.get(key)?.units === units;
    return this.entries.size === entries.size && [...this.entries].every(same);
  }

  totals(): UsageTotal[] {
    return sortedByKey(this.entries).map(([, { slot, units }]) => {
      const { sku, measure, pieceStart, part, subscription, rate, dimensions } = slot;
      return { sku, measure, pieceStart, part, subscription, rate, dimensions, quantity: fromUnits(units) };
    });
  }

  private change(key: string, slot: Slot, units: bigint): void {
    const entry = this.entries.get(key);
    if (!entry) this.entries.set(key, { slot, units });
    else if ((entry.units += units) === 0n) this.entries.delete(key);
  }
}
