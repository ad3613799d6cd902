import { DAY_SECONDS } from '@meterline/calendar';
import { outputEvent, type ArrearsStatus } from '@meterline/contracts';
import { Decimal, moneyText, sumDecimals } from '@meterline/money';
import type { Terms } from '@meterline/terms';
import type { Account } from './context.ts';
import { arrearsField, booksKey, type Ledger, type Pending } from './documents.ts';

/** At one instant a payment comes first: paying at the due time is paying in time. */
const ORDER: Pending['kind'][] = ['end', 'payment', 'credit', 'refund', 'due', 'frozen', 'released', 'fees', 'charge'];

export function schedule(ledger: Ledger, item: Pending): void {
  const amount = (one: Pending) => new Decimal('amount' in one ? one.amount : 0);
  const later = ledger.pending.findIndex(
    (other) =>
      (other.at - item.at || ORDER.indexOf(other.kind) - ORDER.indexOf(item.kind) || amount(other).cmp(amount(item))) >
      0,
  );
  ledger.pending.splice(later < 0 ? ledger.pending.length : later, 0, item);
}

export function cancel(ledger: Ledger, ...kinds: Pending['kind'][]): void {
  ledger.pending = ledger.pending.filter(({ kind }) => !kinds.includes(kind));
}

/** The clock at which an item can take effect. On a balance, it waits for the hours before it to be deducted. */
export function readyAt({ kind, at }: Pending, terms: Terms): number {
  if (terms.account.payment !== 'balance') return at;
  const delay = terms.catalog.settleDelaySeconds;
  if (kind === 'payment' || kind === 'refund') return Math.max(at, terms.calendar.hourAt(at - 1).start + delay);
  return kind === 'fees' || kind === 'charge' ? at + delay : at;
}

/** The sum of the pending items of a kind, up to an instant. */
export const pendingSum = ({ pending }: Ledger, kind: 'payment' | 'refund' | 'due', until = Infinity) =>
  sumDecimals(pending.flatMap((item) => (item.kind === kind && item.at <= until ? [item.amount] : [])));

/** A debt that rounds to 0 is none. */
export function owedBy({ charged, paid }: Ledger, digits: number): Decimal {
  const owed = new Decimal(charged).minus(paid);
  return owed.toDecimalPlaces(digits).gt(0) ? owed : new Decimal(0);
}

/** An account's way from good standing through grace and frozen to released, and back. */
export class Arrears {
  private readonly ledger: Ledger;

  constructor(private readonly account: Account) {
    this.ledger = account.ledger;
  }

  pay(amount: string, at: number): void {
    this.ledger.paid = new Decimal(this.ledger.paid).plus(amount).toFixed();
    this.review(at);
  }

  /** One that is reported late starts no arrears before the debt fell due. */
  refund(amount: string, at: number): void {
    const { ledger } = this;
    ledger.paid = new Decimal(ledger.paid).minus(amount).toFixed();
    this.review(Math.max(at, ledger.changedAt, ledger.chargedAt ?? 0));
  }

  /** A negative amount is owed to the account. */
  charge(amount: Decimal | string, at: number): void {
    const { ledger } = this;
    ledger.charged = new Decimal(ledger.charged).plus(amount).toFixed();
    if (new Decimal(amount).gt(0)) ledger.chargedAt = Math.max(at, ledger.chargedAt ?? 0);
    this.review(Math.max(at, ledger.changedAt));
  }

  escalate(status: 'frozen' | 'released', at: number): void {
    this.change(status, at);
    this.scheduleStep(at);
  }

  /** Sets the next step by the account's days, counted from the last one, but not before `now`. */
  scheduleStep(now: number): void {
    const { ledger } = this;
    const { graceDays, retentionDays } = this.account.terms.account;
    const after = (days: number) => Math.max(now, ledger.changedAt + days * DAY_SECONDS);
    cancel(ledger, 'frozen', 'released');
    if (ledger.status === 'grace') schedule(ledger, { kind: 'frozen', at: after(graceDays) });
    if (ledger.status === 'frozen') schedule(ledger, { kind: 'released', at: after(retentionDays) });
  }

  /** Starts or ends arrears if the debt says so. */
  review(at: number): void {
    const { ledger } = this;
    if (owedBy(ledger, this.account.terms.digits).isZero() === (ledger.status === 'good')) return;
    this.change(ledger.status === 'good' ? 'grace' : 'cleared', at);
    this.scheduleStep(at);
  }

  private change(status: ArrearsStatus, instant: number): void {
    const { name, ledger, terms, workspace } = this.account;
    const owed = owedBy(ledger, terms.digits);
    ledger.status = status === 'cleared' ? 'good' : status;
    ledger.changedAt = Math.max(ledger.changedAt, instant);
    const sequence = ++ledger.changes;
    const at = terms.calendar.format(instant);
    const data = {
      status,
      at,
      owed: moneyText(owed, terms.digits),
      currency: terms.currency,
      sequence,
    };
    const event = outputEvent('arrears.changed', name, [sequence, status, instant], at, data);
    workspace.put(booksKey(name), arrearsField(sequence), event);
    this.account.emit(event);
  }
}
