import type { Calendar, Range } from '@meterline/calendar';
import type { Subscription } from '@meterline/contracts';

/** A subscription, for as long as one version of it governs. */
export interface SubscriptionVersion<S extends Subscription = Subscription> {
  id: string;
  /** Names what is drawn from a pack or credit. A new version keeps it, and a renewal under the same id does not. */
  balanceKey: string;
  config: S;
  parent: Subscription | undefined;
  calendar: Calendar;
  /** The term as written. */
  term: Range;
  /** The time that this version governs. It starts later than the term if it was backdated past the horizon. */
  governs: Range;
  /** The part of the term that it governs, up to the account's end. */
  active: Range;
  /** The version before this one, unless this is a new purchase. */
  earlier: SubscriptionVersion<S> | undefined;
  /** Whether a dated edit brought this version. */
  dated: boolean;
  /** NEVER if the account has none. */
  accountEnd: number;
}
