import { sortedByKey } from '@meterline/contracts';
import { fromUnits, toUnits } from '@meterline/money';
import type { UsageTotal } from '@meterline/terms';

type Slot = UsageTotal extends [...infer Name, string] ? Name : never;

export function addTo<Key>(totals: Map<Key, bigint>, key: Key, units: bigint): void {
  const total = (totals.get(key) ?? 0n) + units;
  if (total === 0n) totals.delete(key);
  else totals.set(key, total);
}

/** Exact totals, which can be taken out again when an hour is settled anew. */
export class Tally {
  private readonly units = new Map<string, bigint>();

  constructor(totals: readonly UsageTotal[] = []) {
    for (const total of totals) this.add(total.slice(0, -1) as Slot, toUnits(total[5]));
  }

  add(slot: Slot, units: bigint): void {
    if (units !== 0n) addTo(this.units, JSON.stringify(slot), units);
  }

  /** Adds `other`, or with a sign of -1 takes it out. Returns whether a slot appeared or vanished. */
  include(other: Tally, sign: 1n | -1n): boolean {
    const before = this.units.size;
    for (const [slot, units] of other.units) addTo(this.units, slot, sign * units);
    return this.units.size !== before;
  }

  get isEmpty(): boolean {
    return this.units.size === 0;
  }

  equals(other: Tally): boolean {
    return (
      this.units.size === other.units.size && [...this.units].every(([slot, units]) => other.units.get(slot) === units)
    );
  }

  totals(): UsageTotal[] {
    return sortedByKey(this.units).map(([slot, units]) => [...(JSON.parse(slot) as Slot), fromUnits(units)]);
  }
}
