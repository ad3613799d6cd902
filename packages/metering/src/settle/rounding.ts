import { HOUR_SECONDS } from '@meterline/calendar';
import { withoutStoppedTotals, withoutStoppedUses } from '@meterline/migrations';
import { UNIT, fromUnits, toUnits } from '@meterline/money';
import { Tally, addTo } from './tally.ts';

interface Slot {
  sku: string;
  pieceStart: number;
  rate: string;
}

/** In one hour, each of these resources ran for so many unit-seconds of a SKU that rounds up. */
export interface RoundedUse extends Slot {
  unitSeconds: string;
  resources: string[];
}

// `stopped` is always written as false, since only running time is rounded.
export type PackedUse = [
  sku: string,
  pieceStart: number,
  stopped: boolean,
  unitSeconds: string,
  resources: string[],
  rate?: string,
];
type PackedSlot = [sku: string, pieceStart: number, stopped: boolean, rate?: string];
export type PackedRounding = [slot: string, totals: [resource: string, unitSeconds: string][]][];

export const packUses = (uses: readonly RoundedUse[]) =>
  uses.map(({ sku, pieceStart, unitSeconds, resources, rate }): PackedUse =>
    rate ? [sku, pieceStart, false, unitSeconds, resources, rate] : [sku, pieceStart, false, unitSeconds, resources],
  );

export const unpackUses = (packed: readonly PackedUse[]) =>
  withoutStoppedUses(packed).map(([sku, pieceStart, , unitSeconds, resources, rate = '']): RoundedUse => ({
    sku,
    pieceStart,
    rate,
    unitSeconds,
    resources,
  }));

const slotName = ({ sku, pieceStart, rate }: Slot) =>
  JSON.stringify((rate ? [sku, pieceStart, false, rate] : [sku, pieceStart, false]) satisfies PackedSlot);

const UNIT_HOUR = UNIT * BigInt(HOUR_SECONDS);

/** Each resource's running total in a period, for the SKUs with `roundUp`. */
export class Rounding {
  private readonly slots = new Map<string, Slot & { totals: Map<string, bigint> }>();

  /** Hours that repeat give the same list, which is then added once for them all. */
  private waiting = { uses: [] as readonly RoundedUse[], times: 0n };

  constructor(packed: PackedRounding = []) {
    for (const [name, entries] of withoutStoppedTotals(packed)) {
      const [sku, pieceStart, , rate = ''] = JSON.parse(name) as PackedSlot;
      const totals = new Map(entries.map(([resource, total]) => [resource, toUnits(total)]));
      this.slots.set(name, { sku, pieceStart, rate, totals });
    }
  }

  pack(): PackedRounding {
    this.addWaiting();
    return [...this.slots].map(([slot, { totals }]) => [
      slot,
      [...totals].map(([name, total]) => [name, fromUnits(total)]),
    ]);
  }

  include(uses: readonly RoundedUse[], sign: 1n | -1n): void {
    if (uses !== this.waiting.uses) this.addWaiting();
    this.waiting = { uses, times: this.waiting.times + sign };
  }

  /** What rounding adds to each resource under each rate. It is priced like the last second that ran. */
  padding(): Tally {
    this.addWaiting();
    const meters = new Map<string, Map<string, { total: bigint; last: { slot: Slot; padding: bigint } }>>();
    const slots = [...this.slots.values()].map((slot) => ({ slot, padding: 0n }));
    for (const last of slots.sort((a, b) => a.slot.pieceStart - b.slot.pieceStart)) {
      const name = slotName({ ...last.slot, pieceStart: 0 });
      const resources = meters.get(name) ?? new Map<string, { total: bigint; last: typeof last }>();
      meters.set(name, resources);
      for (const [resource, units] of last.slot.totals) {
        resources.set(resource, { total: (resources.get(resource)?.total ?? 0n) + units, last });
      }
    }
    for (const resources of meters.values()) {
      for (const { total, last } of resources.values()) last.padding += (UNIT_HOUR - (total % UNIT_HOUR)) % UNIT_HOUR;
    }
    const tally = new Tally();
    for (const {
      slot: { sku, pieceStart, rate },
      padding,
    } of slots) {
      tally.add(
        { sku, measure: 'time', pieceStart, part: 'rounded-running', subscription: '', rate, dimensions: '' },
        padding,
      );
    }
    return tally;
  }

  private addWaiting(): void {
    const { uses, times } = this.waiting;
    this.waiting = { uses: [], times: 0n };
    for (const use of uses) {
      const { sku, pieceStart, rate } = use;
      const name = slotName(use);
      const slot = this.slots.get(name) ?? { sku, pieceStart, rate, totals: new Map<string, bigint>() };
      const units = times * toUnits(use.unitSeconds);
      for (const resource of use.resources) addTo(slot.totals, resource, units);
      if (slot.totals.size) this.slots.set(name, slot);
      else this.slots.delete(name);
    }
  }
}
