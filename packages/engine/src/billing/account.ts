import { NEVER, outputEvent, type CreditEvent, type OutputEvent } from '@meterline/contracts';
import type { Workspace } from '@meterline/state';
import type {
  CloseMessage,
  Directory,
  FeedMessage,
  HourMessage,
  MoneyMessage,
  OutlookMessage,
  Profile,
  Terms,
} from '@meterline/terms';
import { saveAccess } from './access.ts';
import { decideAlerts, forgetOutlook, loadOutlook, lookAt, storeOutlook } from './alerts.ts';
import { Arrears, cancel, pendingSum, readyAt, schedule } from './arrears.ts';
import { deduct, deductAfterEdit, needsReview, reviewClosed, scheduleDeduction, scheduleFees } from './balance.ts';
import { closePeriod } from './closing.ts';
import { copyBooks, openBooks, type Account } from './context.ts';
import { creditInvoice, storedCreditNotes } from './credit-notes.ts';
import { LEDGERS, type Ledger, type Pending } from './documents.ts';
import { storedInvoices } from './invoices.ts';
import type { PeriodBooks } from './period-books.ts';
import { Receivables, upTo } from './receivables.ts';

export interface BillingContext {
  workspace: Workspace;
  directory: Directory;
  emit(event: OutputEvent): void;
  /** The value of the last tick that was carried out in full. */
  clock(): number;
}

/** One account's money: deductions, invoices, payments, arrears and alerts, in the order of the clock. */
export class BilledAccount implements Account {
  readonly workspace: Workspace;
  readonly emit: Account['emit'];

  constructor(
    private readonly context: BillingContext,
    readonly name: string,
    readonly ledger: Ledger,
  ) {
    this.workspace = context.workspace;
    this.emit = context.emit;
  }

  get terms(): Terms {
    return this.context.directory.termsOf(this.name);
  }

  /** The clock at which a tick next has something to do for it. */
  get due(): number {
    return !this.ledger.registered || needsReview(this) ? 0 : Math.min(this.nextItemAt, this.nextLookAt);
  }

  /** Reads what a message, or a tick, will need, so that many accounts can do so at once. */
  async prepare(what: FeedMessage['type']): Promise<void> {
    const { invoices, pending, watch, registered } = this.ledger;
    const next = what === 'tick' ? pending[0]?.kind : undefined;
    const closing = what === 'close' || what === 'money' || !registered;
    await Promise.all([
      (what !== 'tick' || watch || next === 'fees' || next === 'charge' || needsReview(this)) && copyBooks(this),
      (closing || next === 'payment' || next === 'due') && Receivables.open(this),
      closing && storedInvoices(this, registered ? [invoices + 1] : upTo(invoices + 1)),
      watch && loadOutlook(this),
    ]);
  }

  save(): void {
    saveAccess(this);
    this.workspace.put(LEDGERS, this.name, this.ledger);
  }

  configure(profile: Profile): void {
    const { name, ledger, context } = this;
    const clock = context.clock();
    const before = context.directory.profileOf(name) && this.terms;
    context.directory.setProfile(name, profile);
    const { terms } = this;
    scheduleFees(this, terms.settledThrough(clock));
    const daysOf = ({ account }: Terms) => (ledger.status === 'grace' ? account.graceDays : account.retentionDays);
    if (before && daysOf(before) !== daysOf(terms)) new Arrears(this).scheduleStep(clock);
    if (before && before.currency !== terms.currency) this.warnOfCurrency(before.currency);
    cancel(ledger, 'end');
    ledger.ended = terms.end <= clock || undefined;
    if (!ledger.ended && terms.end < NEVER) schedule(ledger, { kind: 'end', at: terms.end });
    forgetOutlook(this);
    this.noteEdit();
  }

  /** For an edit of the account or of the catalog. Returns whether the ledger may have changed. */
  noteEdit(): boolean {
    const clock = this.context.clock();
    deductAfterEdit(this, clock);
    lookAt(this, clock);
    return this.ledger.watch !== undefined || this.terms.account.payment === 'balance';
  }

  /** A payment of format 1 does not say when it arrived. */
  pay({ time: at, amount, invoice, clock }: Extract<FeedMessage, { type: 'payment' }>): void {
    schedule(this.ledger, { kind: 'payment', at, amount, invoice });
    if (clock !== undefined) this.noteActivity(at, clock);
    lookAt(this, Math.max(at, clock ?? this.context.clock()));
  }

  async takeMoney({ event, receipt, clock }: MoneyMessage): Promise<void> {
    const { ledger, terms } = this;
    const at = event.time;
    await this.register();
    if (event.kind !== 'credit') this.noteActivity(at, clock);
    if (event.kind === 'refund') schedule(ledger, { kind: 'refund', at, amount: event.amount });
    else if (event.kind === 'charge') {
      (await openBooks(this)).addCharge({ date: at, amount: event.amount, description: event.description });
      scheduleDeduction(this, Math.max(at, terms.settledThrough(clock)));
    } else {
      const judgedAt = this.judgingTime(event, clock);
      if (judgedAt === undefined) await creditInvoice(this, event, receipt);
      else schedule(ledger, { kind: 'credit', at: judgedAt, event, receipt });
    }
    lookAt(this, Math.max(at, clock));
  }

  async tick(clock: number): Promise<void> {
    if (needsReview(this)) {
      const at = Math.max(this.ledger.deductedThrough, this.terms.settledThrough(this.context.clock()));
      new Arrears(this).charge(reviewClosed(this, await openBooks(this)), at);
    }
    await this.advance(clock);
  }

  /** Late usage is deducted as of the latest settled hour, so that it cannot start a timer in the past. */
  async settle(message: HourMessage): Promise<void> {
    const books = await this.receive(message);
    const reachesClosed =
      needsReview(this) || message.usage.some(({ periodStart }) => periodStart < this.ledger.closedThrough);
    const change = reachesClosed ? reviewClosed(this, books) : undefined;
    deduct(this, books, this.terms.settledThrough(message.clock), change);
  }

  async applyForecast(message: OutlookMessage): Promise<void> {
    await this.advance(message.clock - 1);
    await storeOutlook(this, message);
    const { watch } = this.ledger;
    if (watch && watch.next === message.clock) await decideAlerts(this, watch);
  }

  async close(message: CloseMessage): Promise<void> {
    await closePeriod(this, await this.receive(message), message);
  }

  /** Undefined for at once. On the wall clock ticks trail arrivals, and the next one may yet issue the invoice. */
  private judgingTime({ time, invoice }: CreditEvent, arrival: number): number | undefined {
    const ticked = this.context.clock();
    if (time > arrival) return time;
    if (invoice <= this.ledger.invoices || arrival <= ticked) return undefined;
    return time > ticked ? time : arrival;
  }

  /** A money event that is reported late opens no past period. */
  private noteActivity(at: number, clock: number): void {
    if (Math.max(at, clock) >= this.ledger.firstActivity) return;
    this.ledger.firstActivity = Math.max(at, clock);
    if (!this.ledger.pending.some(({ kind }) => kind === 'fees')) scheduleFees(this, this.terms.settledThrough(clock));
  }

  private get nextItemAt(): number {
    const [next] = this.ledger.pending;
    return next ? readyAt(next, this.terms) : Infinity;
  }

  private get nextLookAt(): number {
    const next = this.ledger.watch?.next ?? NEVER;
    return next < NEVER ? next : Infinity;
  }

  /** Carries out the pending items, and decides the alerts, that are ready by `clock`. */
  private async advance(clock: number): Promise<void> {
    const { ledger } = this;
    if (!ledger.registered) await this.register();
    while (Math.min(this.nextItemAt, this.nextLookAt) <= clock) {
      if (ledger.watch && this.nextLookAt < this.nextItemAt) await decideAlerts(this, ledger.watch);
      else await this.carryOut(ledger.pending.shift() as Pending);
    }
  }

  private async carryOut(item: Pending): Promise<void> {
    const { ledger } = this;
    const arrears = new Arrears(this);
    switch (item.kind) {
      case 'payment':
        arrears.pay(item.amount, item.at);
        return (await Receivables.open(this)).addPayment(item.amount, item.invoice);
      case 'refund':
        arrears.refund(item.amount, item.at);
        return (await Receivables.open(this)).update();
      case 'due':
        // All that falls due at one instant is one step.
        arrears.charge(pendingSum(ledger, 'due', item.at).plus(item.amount), item.at);
        ledger.pending = ledger.pending.filter(({ kind, at }) => kind !== 'due' || at > item.at);
        return (await Receivables.open(this)).update();
      case 'credit':
        lookAt(this, item.at);
        return creditInvoice(this, item.event, item.receipt);
      case 'fees':
      case 'charge':
        return deduct(this, await openBooks(this), item.at);
      case 'end':
        ledger.ended = true;
        return;
      default:
        return arrears.escalate(item.kind, item.at);
    }
  }

  private async receive({ clock, usage, firstActivity }: HourMessage | CloseMessage): Promise<PeriodBooks> {
    const { ledger } = this;
    await this.advance(clock - 1);
    // With no settle delay, a payment of this very second is not ready yet, but it is in time.
    const through = this.terms.settledThrough(clock);
    while (ledger.pending[0]?.kind === 'payment' && ledger.pending[0].at <= through) {
      await this.carryOut(ledger.pending.shift() as Pending);
    }
    const books = await openBooks(this);
    books.setUsage(usage);
    ledger.firstActivity = Math.min(ledger.firstActivity, firstActivity);
    lookAt(this, clock);
    return books;
  }

  /** Brings an account of format 1, or one that has moved to this shard, into the register and under today's rules. */
  private async register(): Promise<void> {
    const { ledger } = this;
    if (ledger.registered) return;
    const invoices = await storedInvoices(this, upTo(ledger.invoices));
    const notes = await storedCreditNotes(this, upTo(ledger.creditNotes ?? 0));
    await (
      await Receivables.open(this)
    ).register(
      invoices.map(({ data }) => data),
      notes.map(({ data }) => data),
    );
    ledger.registered = true;
    new Arrears(this).review(Math.max(this.context.clock(), ledger.changedAt));
  }

  private warnOfCurrency(former: string): void {
    const { name, ledger, terms } = this;
    const paid = pendingSum(ledger, 'payment').plus(ledger.paid);
    if (paid.isZero()) return;
    const message = `Configuration ${terms.version} changes the account's currency from ${former} to ${terms.currency}. The ${paid.toFixed()} that it has paid is not converted: correct it with a payment or a refund.`;
    const time = terms.calendar.format(this.context.clock());
    this.emit(
      outputEvent('warning.raised', name, ['currency_changed', terms.version], time, {
        code: 'currency_changed',
        message,
      }),
    );
  }
}
