import { DAY_SECONDS } from '@meterline/calendar';
import { outputEvent, type ArrearsEvent, type ArrearsStatus } from '@meterline/contracts';
import { Decimal } from '@meterline/money';
import type { Terms } from '@meterline/terms';
import type { Ledger, Pending } from './documents.ts';

/** At one instant a payment comes first: paying at the due time is paying in time. */
const ORDER: Pending['kind'][] = ['payment', 'due', 'frozen', 'released', 'fees'];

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
  if (kind === 'payment') return Math.max(at, terms.calendar.hourAt(at - 1).start + delay);
  return kind === 'fees' ? at + delay : at;
}

/** An account's way from good standing through grace and frozen to released, and back. */
export class Arrears {
  constructor(
    private readonly account: string,
    private readonly ledger: Ledger,
    private readonly terms: Terms,
    private readonly announce: (event: ArrearsEvent) => void,
  ) {}

  pay(amount: string, at: number): void {
    this.ledger.paid = new Decimal(this.ledger.paid).plus(amount).toFixed();
    this.review(at);
  }

  /** A negative amount is owed to the account. */
  charge(amount: Decimal | string, at: number): void {
    this.ledger.charged = new Decimal(this.ledger.charged).plus(amount).toFixed();
    this.review(Math.max(at, this.ledger.changedAt));
  }

  escalate(status: 'frozen' | 'released', at: number): void {
    this.change(status, at);
    const { retentionDays } = this.terms.account;
    if (status === 'frozen') schedule(this.ledger, { kind: 'released', at: at + retentionDays * DAY_SECONDS });
  }

  private get owed(): Decimal {
    return Decimal.max(0, new Decimal(this.ledger.charged).minus(this.ledger.paid));
  }

  private review(at: number): void {
    const { ledger } = this;
    if (this.owed.isZero() === (ledger.status === 'good')) return;
    if (ledger.status === 'good') {
      this.change('grace', at);
      schedule(ledger, { kind: 'frozen', at: at + this.terms.account.graceDays * DAY_SECONDS });
    } else {
      this.change('cleared', at);
      cancel(ledger, 'frozen', 'released');
    }
  }

  private change(status: ArrearsStatus, instant: number): void {
    const { ledger, terms, owed } = this;
    ledger.status = status === 'cleared' ? 'good' : status;
    ledger.changedAt = Math.max(ledger.changedAt, instant);
    const sequence = ++ledger.changes;
    const at = terms.calendar.format(instant);
    const data = {
      status,
      at,
      owed: owed.toFixed(Math.max(terms.digits, owed.decimalPlaces())),
      currency: terms.currency,
      sequence,
    };
    this.announce(outputEvent('arrears.changed', this.account, [sequence, status, instant], at, data));
  }
}
