import { HOUR_SECONDS } from '@meterline/calendar';
import { UNIT, fromUnits, toUnits } from '@meterline/money';
import { Tally, addTo } from './tally.ts';

/** In one hour and price piece, each of these resources used so many unit-seconds of a SKU that rounds up. */
export type RoundedUse = [sku: string, pieceStart: number, stopped: boolean, unitSeconds: string, resources: string[]];

type Slot = [sku: string, pieceStart: number, stopped: boolean];

export type PackedRounding = [slot: string, totals: [resource: string, unitSeconds: string][]][];

const UNIT_HOUR = UNIT * BigInt(HOUR_SECONDS);

/** Each resource's total in a period, for the SKUs with `roundUp`. */
export class Rounding {
  private readonly slots: Map<string, Map<string, bigint>>;

  /** Hours that repeat give the same list, which is then added once for them all. */
  private waiting = { uses: [] as readonly RoundedUse[], times: 0n };

  constructor(packed: PackedRounding = []) {
    this.slots = new Map(
      packed.map(([slot, totals]) => [slot, new Map(totals.map(([resource, total]) => [resource, toUnits(total)]))]),
    );
  }

  pack(): PackedRounding {
    this.addWaiting();
    return [...this.slots].map(([slot, totals]) => [
      slot,
      [...totals].map(([name, total]) => [name, fromUnits(total)]),
    ]);
  }

  include(uses: readonly RoundedUse[], sign: 1n | -1n): void {
    if (uses !== this.waiting.uses) this.addWaiting();
    this.waiting = { uses, times: this.waiting.times + sign };
  }

  private addWaiting(): void {
    const { uses, times } = this.waiting;
    this.waiting = { uses: [], times: 0n };
    for (const [sku, start, stopped, unitSeconds, resources] of uses) {
      const slot = JSON.stringify([sku, start, stopped]);
      const totals = this.slots.get(slot) ?? new Map<string, bigint>();
      const units = times * toUnits(unitSeconds);
      for (const resource of resources) addTo(totals, resource, units);
      if (totals.size) this.slots.set(slot, totals);
      else this.slots.delete(slot);
    }
  }

  /** What rounding adds. It is priced like a resource's last running second, or its last stopped one if it never ran. */
  padding(): Tally {
    this.addWaiting();
    const ordered = [...this.slots]
      .map(([name, totals]) => ({ slot: JSON.parse(name) as Slot, totals, padding: 0n }))
      .sort((a, b) => Number(b.slot[2]) - Number(a.slot[2]) || a.slot[1] - b.slot[1]);
    const tally = new Tally();
    for (const sku of new Set(ordered.map(({ slot }) => slot[0]))) {
      const own = ordered.filter(({ slot }) => slot[0] === sku);
      const resources = new Map<string, { total: bigint; last: (typeof own)[number] }>();
      for (const last of own) {
        for (const [name, units] of last.totals) {
          resources.set(name, { total: (resources.get(name)?.total ?? 0n) + units, last });
        }
      }
      for (const { total, last } of resources.values()) last.padding += (UNIT_HOUR - (total % UNIT_HOUR)) % UNIT_HOUR;
      for (const { slot, padding } of own) {
        const part = slot[2] ? 'rounded-stopped' : 'rounded-running';
        tally.add(
          { sku, measure: 'time', pieceStart: slot[1], part, subscription: '', rate: '', dimensions: '' },
          padding,
        );
      }
    }
    return tally;
  }
}
