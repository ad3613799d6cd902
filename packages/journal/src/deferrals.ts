// Fees that are paid in advance, and how they are earned.
import { DAY_SECONDS, secondsOf } from '@meterline/calendar';
import type { InvoiceLine } from '@meterline/contracts';
import { Decimal, Fraction, totalOf } from '@meterline/money';
import type { SubscriptionVersion, Terms } from '@meterline/terms';
import type { Deferral } from './balances.ts';
import { DEFERRED, REVENUE } from './entries.ts';
import type { Journal } from './journal.ts';

/** The share of a pack that has been drawn, or undefined for a fee that is earned by the second. */
export type DrawnShare = (deferral: Deferral) => Fraction | undefined;

/** A change of zone moves the start of a term by less than this. */
const DRIFT_SECONDS = 2 * DAY_SECONDS;

/** A one-time fee is, if it has a term. A line that corrects an earlier period does not say by itself. */
export function isPaidInAdvance({ type, from, to, correctsPeriod }: InvoiceLine): boolean {
  if (type === 'one_time_fee') return from !== to;
  return (
    type === 'upfront_fee' ||
    type === 'purchase_fee' ||
    type === 'cycle_fee' ||
    (type === 'correction' && !correctsPeriod)
  );
}

export const termOf = ({ from, to }: InvoiceLine) => ({ start: secondsOf(from), end: secondsOf(to) });

/** `drawnFrom` says how much of a pack has been used. */
export const packShare =
  (terms: Terms, drawnFrom: (pack: SubscriptionVersion) => Fraction): DrawnShare =>
  ({ subscription, start, end }) => {
    const pack = terms
      .subscriptions('pack', { start, end: Math.max(end, start + DRIFT_SECONDS) })
      .findLast(({ id, term }) => id === subscription && Math.abs(term.start - start) < DRIFT_SECONDS);
    if (!pack || Fraction.of(pack.config.quantity).isZero()) return undefined;
    return drawnFrom(pack).over(pack.config.quantity).min(1);
  };

function shareEarned(deferral: Deferral, through: number, drawnShare: DrawnShare): Fraction | 'all' {
  const { start, end } = deferral;
  if (through <= start) return Fraction.ZERO;
  if (start < end && end <= through) return 'all';
  const drawn = drawnShare(deferral);
  if (drawn) return drawn;
  return start < end ? Fraction.of(through - start).over(end - start) : 'all';
}

/** Whether refunds and credit notes have left nothing of a license's cycle, although its fees have different terms. */
function isUndone({ subscription, end }: Deferral, all: readonly Deferral[]): boolean {
  const ofCycle = all.filter((one) => one.subscription === subscription && one.end === end);
  return ofCycle.length > 1 && totalOf(ofCycle).isZero();
}

export interface Earning {
  /** The end of the last period that is invoiced. */
  through: number;
  /** Whether the account has ended by then, which earns all the rest. */
  hasEnded: boolean;
  /** The entry's date. */
  at: number;
  drawnShare: DrawnShare;
}

/** Books what has been earned since the last time. Each fee is rounded on all that it has earned so far. */
export function earn(journal: Journal, { through, hasEnded, at, drawnShare }: Earning): void {
  const { balances, terms } = journal;
  if (balances.deferrals.length === 0) return;
  const shares = balances.deferrals.map((one) =>
    hasEnded || isUndone(one, balances.deferrals) ? 'all' : shareEarned(one, through, drawnShare),
  );
  const postings = balances.deferrals.flatMap(({ id, type, amount: whole, unearned }, index) => {
    const share = shares[index] ?? 'all';
    const earned = share === 'all' ? new Decimal(whole) : share.times(whole).round(terms.digits);
    const amount = earned.minus(whole).plus(unearned);
    return [
      { ledger: DEFERRED, amount, deferral: id },
      { ledger: REVENUE + type, amount: amount.negated() },
    ];
  });
  journal.post('earned', at, '', postings);
  balances.deferrals = balances.deferrals.filter((_, index) => shares[index] !== 'all');
}
