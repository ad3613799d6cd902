import type { Dimensions, Sku } from '@meterline/contracts';

/** An exact total of one SKU and rate within one price piece of a period. */
export interface UsageTotal {
  sku: string;
  measure: Sku['measure'];
  pieceStart: number;
  /**
   * `reserved` is the part of `running` that the reservation or savings plan in `subscription` covered. The `rounded`
   * parts are what `roundUp` adds.
   */
  part: 'running' | 'stopped' | 'reserved' | 'rounded-running' | 'rounded-stopped';
  subscription: string;
  /** The name of the rate that matched, or empty for the SKU's own price. */
  rate: string;
  /** Only an hour's totals tell dimensions apart. A period's leave this empty. */
  dimensions: Dimensions;
  /** Unit-seconds for `time` and `duration`, else counted units. */
  quantity: string;
}

/** A total as it is stored. Empty trailing members are left out. */
export type PackedTotal = [
  sku: string,
  measure: UsageTotal['measure'],
  pieceStart: number,
  part: UsageTotal['part'],
  subscription: string,
  quantity: string,
  rate?: string,
  dimensions?: Dimensions,
];

export const packTotals = (totals: readonly UsageTotal[]) =>
  totals.map(({ sku, measure, pieceStart, part, subscription, quantity, rate, dimensions }): PackedTotal => {
    const packed = [sku, measure, pieceStart, part, subscription, quantity] as const;
    return dimensions ? [...packed, rate, dimensions] : rate ? [...packed, rate] : [...packed];
  });

export const unpackTotals = (packed: readonly PackedTotal[]) =>
  packed.map(([sku, measure, pieceStart, part, subscription, quantity, rate = '', dimensions = '']): UsageTotal => ({
    sku,
    measure,
    pieceStart,
    part,
    subscription,
    rate,
    dimensions,
    quantity,
  }));
