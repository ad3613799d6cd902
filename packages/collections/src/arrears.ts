import { DAY_SECONDS } from '@meterline/calendar';
import { outputEvent, type ArrearsStatus } from '@meterline/contracts';
import { booksKey } from '@meterline/invoicing';
import { Decimal, moneyText } from '@meterline/money';
import { balanceOf, owedBy } from './balance.ts';
import type { CollectedAccount, CollectionState } from './state.ts';
import { cancel, paidAhead, schedule } from './timers.ts';

export const arrearsField = (sequence: number) => `arrears:${sequence}`;

/** An account's way from good standing through grace and frozen to released, and back. */
export class Arrears {
  private readonly state: CollectionState;

  constructor(private readonly account: CollectedAccount) {
    this.state = account.state;
  }

  /** All that has fallen due or been deducted. Read it before a change, and hand it to `afterCharging`. */
  get charged(): Decimal {
    return new Decimal(this.state.journal.paid).minus(balanceOf(this.state));
  }

  /** For a change in what is due, as of `at`. */
  afterCharging(chargedBefore: Decimal, at: number): void {
    const { state } = this;
    if (this.charged.gt(chargedBefore)) state.chargedAt = Math.max(at, state.chargedAt ?? 0);
    this.review(Math.max(at, state.changedAt));
  }

  /** One that is reported late starts no arrears before the debt fell due. */
  afterRefund(at: number): void {
    this.review(Math.max(at, this.state.changedAt, this.state.chargedAt ?? 0));
  }

  escalate(status: 'frozen' | 'released', at: number): void {
    this.change(status, at);
    this.scheduleStep(at);
  }

  /** Sets the next step by the account's days, counted from the last one, but not before `now`. */
  scheduleStep(now: number): void {
    const { state } = this;
    const { graceDays, retentionDays } = this.account.terms.account;
    const after = (days: number) => Math.max(now, state.changedAt + days * DAY_SECONDS);
    cancel(state, 'frozen', 'released');
    if (state.status === 'grace') schedule(state, { kind: 'frozen', at: after(graceDays) });
    if (state.status === 'frozen') schedule(state, { kind: 'released', at: after(retentionDays) });
  }

  /** Starts or ends arrears if the debt says so. */
  review(at: number): void {
    const { state } = this;
    if (this.owed.isZero() === (state.status === 'good')) return;
    this.change(state.status === 'good' ? 'grace' : 'cleared', at);
    this.scheduleStep(at);
  }

  private get owed(): Decimal {
    return owedBy(balanceOf(this.state).minus(paidAhead(this.state)), this.account.terms.digits);
  }

  private change(status: ArrearsStatus, instant: number): void {
    const { name, state, terms, workspace } = this.account;
    const owed = moneyText(this.owed, terms.digits);
    state.status = status === 'cleared' ? 'good' : status;
    state.changedAt = Math.max(state.changedAt, instant);
    const sequence = ++state.changes;
    const at = terms.calendar.format(instant);
    const data = { status, at, owed, currency: terms.currency, sequence };
    const event = outputEvent('arrears.changed', name, [sequence, status, instant], at, data);
    workspace.put(booksKey(name), arrearsField(sequence), event);
    this.account.emit(event);
  }
}
