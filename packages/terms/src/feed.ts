import type { Sku } from '@meterline/contracts';
import type { CatalogRevision } from './catalogs.ts';
import type { Profile } from './profile.ts';

/**
 * An exact total of one SKU within one price piece of a period: unit-seconds for `time`, else counted units.
 * `reserved` is the part of `running` that the named reservation covered. The `rounded` parts are what `roundUp` adds.
 */
export type UsageTotal = [
  sku: string,
  measure: Sku['measure'],
  pieceStart: number,
  part: 'running' | 'stopped' | 'reserved' | 'rounded-running' | 'rounded-stopped',
  reservation: string,
  quantity: string,
];

/** All of a period's settled usage. It replaces what was sent before. */
export type PeriodUsage = [periodStart: number, totals: UsageTotal[]];

interface Settled {
  account: string;
  /** The time at which this fell due, however far the tick that caused it jumped. */
  clock: number;
  firstActivity: number;
  usage: PeriodUsage[];
}

export interface HourMessage extends Settled {
  type: 'hour';
}

export interface CloseMessage extends Settled {
  type: 'close';
  periodStart: number;
  /** After this close, no period that starts earlier can change. */
  finalBefore: number;
}

/** What windowing tells month-close, in one sequence per shard. */
export type FeedMessage =
  | { type: 'catalog'; revision: CatalogRevision }
  | { type: 'profile'; account: string; profile: Profile }
  | { type: 'payment'; account: string; time: number; amount: string }
  | HourMessage
  | CloseMessage
  | { type: 'tick'; clock: number };
