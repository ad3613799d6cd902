import type { MoneyEvent, Origin } from '@meterline/contracts';
import type { CatalogRevision } from './catalogs.ts';
import type { Profile } from './profile.ts';
import { packTotals, unpackTotals, type PackedTotal, type UsageTotal } from './usage-total.ts';

/** All of a period's usage so far. It replaces what was sent before. */
export interface PeriodUsage {
  periodStart: number;
  totals: UsageTotal[];
  /** The `lateNumber` of the account's latest late revision when the totals were sent. */
  lateThrough?: number;
}

interface Metered {
  account: string;
  /** The time at which this fell due, however far the tick that caused it jumped. */
  clock: number;
  firstActivity: number;
  usage: PeriodUsage[];
}

export interface HourMessage extends Metered {
  type: 'hour';
}

export interface CloseMessage extends Metered {
  type: 'close';
  periodStart: number;
  /** After this close, no period that starts earlier can change. */
  finalBefore: number;
}

/**
 * For an account with alerts: its usage up to `clock`, settled or not, in every period that month-close lacks some of.
 * From then to `until`, each second adds `growth` to the period at `clock`. It holds until the next outlook.
 */
export interface OutlookMessage extends Metered {
  type: 'outlook';
  growth: UsageTotal[];
  until: number;
}

/** What a rejection must say of an event. */
export interface Receipt {
  origin: Origin;
  /** In base64. */
  original: string;
  /** When it arrived. */
  time: number;
}

/** A money event that is no repeat. Month-close may yet refuse it. */
export interface MoneyMessage {
  type: 'money';
  account: string;
  /** When it arrived, by the shard's clock. */
  clock: number;
  event: MoneyEvent;
  receipt: Receipt;
  /** Why windowing has refused it. Month-close keeps the verdict, as it does its own. */
  refusal?: string | undefined;
}

/** A money event as windowing remembers it. */
export interface ReceivedMoney extends Pick<MoneyEvent, 'kind' | 'source' | 'id' | 'time'> {
  /** Left out where it has none, as on a credit of all that is left. */
  amount?: string | undefined;
  invoice?: number | undefined;
  /** Its reason, or a charge's description. */
  text?: string | undefined;
  writeOff?: true | undefined;
}

/** What month-close needs of windowing to bring an account of an earlier format up to date. It is sent once. */
export interface UpgradeMessage {
  type: 'upgrade';
  account: string;
  clock: number;
  /** Oldest first. */
  money: ReceivedMoney[];
  /** The closed periods that late usage or edits have changed, as the earlier rules metered them. */
  usage: PeriodUsage[];
  /** All closed periods, as today's rules meter them. */
  restated: PeriodUsage[];
}

/** What windowing tells month-close, in one sequence per shard. */
export type FeedMessage =
  | { type: 'catalog'; revision: CatalogRevision }
  | { type: 'profile'; account: string; profile: Profile }
  /** Only read: today a payment is a `MoneyMessage`. */
  | { type: 'payment'; account: string; time: number; amount: string; invoice?: number; clock?: number }
  | MoneyMessage
  /** The name of a discarded account is used again. */
  | { type: 'reopened'; account: string }
  | HourMessage
  | CloseMessage
  | OutlookMessage
  | UpgradeMessage
  | { type: 'tick'; clock: number };

type PackedUsage = [periodStart: number, totals: PackedTotal[], lateThrough?: number];

export function encodeFeedMessage(message: FeedMessage): string {
  if (!('usage' in message) || message.type === 'upgrade') return JSON.stringify(message);
  const usage = message.usage.map(({ periodStart, totals, lateThrough }): PackedUsage =>
    lateThrough ? [periodStart, packTotals(totals), lateThrough] : [periodStart, packTotals(totals)],
  );
  return JSON.stringify(
    Object.assign({}, message, { usage }, 'growth' in message && { growth: packTotals(message.growth) }),
  );
}

export function decodeFeedMessage(text: string): FeedMessage {
  const message = JSON.parse(text) as { type: string; usage?: unknown; growth?: unknown };
  if (message.type === 'upgrade') return message as FeedMessage;
  message.usage &&= (message.usage as PackedUsage[]).map(([periodStart, totals, lateThrough]) => ({
    periodStart,
    totals: unpackTotals(totals),
    ...(lateThrough && { lateThrough }),
  }));
  message.growth &&= unpackTotals(message.growth as PackedTotal[]);
  return message as FeedMessage;
}
