import { Decimal, sumDecimals } from '@meterline/money';
import type { Terms } from '@meterline/terms';

/** Something that may change the balance or the arrears status when the clock reaches it. */
export type Timer =
  /** The journal has this money already. Arrears count it only now, in its order among deductions and due dates. */
  | { kind: 'payment' | 'refund'; at: number; amount: string }
  | { kind: 'due'; at: number; invoice: number }
  /** `fees` and `charge` deduct the bill so far in an hour that may have no usage. */
  | { kind: 'frozen' | 'released' | 'fees' | 'charge' | 'end'; at: number };

interface Timed {
  timers: Timer[];
}

/** At one instant a payment comes first: paying at the due time is paying in time. */
const ORDER: Timer['kind'][] = ['end', 'payment', 'refund', 'due', 'frozen', 'released', 'fees', 'charge'];

export function schedule({ timers }: Timed, timer: Timer): void {
  const amount = (one: Timer) => new Decimal('amount' in one ? one.amount : 0);
  const later = timers.findIndex(
    (other) =>
      (other.at - timer.at ||
        ORDER.indexOf(other.kind) - ORDER.indexOf(timer.kind) ||
        amount(other).cmp(amount(timer))) > 0,
  );
  timers.splice(later < 0 ? timers.length : later, 0, timer);
}

export function cancel(state: Timed, ...kinds: Timer['kind'][]): void {
  state.timers = state.timers.filter(({ kind }) => !kinds.includes(kind));
}

/** The clock at which a timer can take effect. On a balance, it waits for the hours before it to be deducted. */
export function readyAt({ kind, at }: Timer, terms: Terms): number {
  if (terms.account.payment !== 'balance') return at;
  const delay = terms.catalog.settleDelaySeconds;
  if (kind === 'payment' || kind === 'refund') return Math.max(at, terms.calendar.hourAt(at - 1).start + delay);
  return kind === 'fees' || kind === 'charge' ? at + delay : at;
}

/** The payments, less the refunds, that arrears do not count yet. */
export const paidAhead = ({ timers }: Timed): Decimal =>
  sumDecimals(timers.flatMap((one) => ('amount' in one ? (one.kind === 'refund' ? '-' : '') + one.amount : [])));
