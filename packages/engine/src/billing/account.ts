import {
  Arrears,
  cancel,
  decideAlerts,
  forgetOutlook,
  loadOutlook,
  lookAt,
  readyAt,
  saveAccess,
  schedule,
  storeOutlook,
  type Timer,
} from '@meterline/collections';
import { NEVER, opensPeriod, type OutputEvent } from '@meterline/contracts';
import { copyBooks, openBooks, type PeriodBooks } from '@meterline/invoicing';
import { restateUsage } from '@meterline/migrations';
import { sumDecimals, type Decimal } from '@meterline/money';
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
  UpgradeMessage,
} from '@meterline/terms';
import { chargeThrough, deductAfterEdit, needsReview, scheduleFees } from './balance.ts';
import { closeWaiting } from './closing.ts';
import { judge, takeCommand } from './commands/index.ts';
import { nextStoredInvoice } from './documents.ts';
import { BILLING_STATES, type Account, type BillingState, type WaitingCommand } from './state.ts';
import { post, readBalances, registerAccount } from './stored-journal.ts';
import { listPayments, openJournal } from './upgrade.ts';
import { warnOfCurrency } from './warnings.ts';

export interface BillingContext {
  workspace: Workspace;
  directory: Directory;
  emit(event: OutputEvent): void;
  /** The value of the last tick that was carried out in full. */
  clock(): number;
}

/** Takes one account's messages, and does what follows from them in the order of the clock. */
export class BilledAccount implements Account {
  readonly workspace: Workspace;
  readonly emit: Account['emit'];

  constructor(
    private readonly context: BillingContext,
    readonly name: string,
    readonly state: BillingState,
  ) {
    this.workspace = context.workspace;
    this.emit = context.emit;
  }

  get terms(): Terms {
    return this.context.directory.termsOf(this.name);
  }

  /** The clock at which a tick next has something to do for it. */
  get due(): number {
    if (!this.isOpen) return 0;
    if (this.state.isDiscarded) return Infinity;
    return needsReview(this) ? 0 : this.nextAt;
  }

  /** False for an account of an earlier format, or one that has moved to this shard, until `open` has run. */
  get isOpen(): boolean {
    return this.state.registered === true && !this.state.earlierMoney;
  }

  async open(): Promise<void> {
    const { state, context } = this;
    if (state.earlierMoney)
      await openJournal(this, state.earlierMoney, context.directory.catalogs.revisions, context.clock());
    else if (!state.registered) await registerAccount(this);
  }

  /** Reads what a message, or a tick, will need, so that many accounts can do so at once. */
  async prepare(what: FeedMessage['type']): Promise<void> {
    const { timers, commands, watch } = this.state;
    const next = what === 'tick' ? timers[0]?.kind : undefined;
    const posts = what === 'close' || what === 'money' || next === 'due' || commands.length > 0;
    await Promise.all([
      (what !== 'tick' || watch || next === 'fees' || next === 'charge' || needsReview(this)) && copyBooks(this),
      posts && readBalances(this),
      what === 'close' && nextStoredInvoice(this),
      watch && loadOutlook(this),
    ]);
  }

  save(): void {
    saveAccess(this);
    this.workspace.put(BILLING_STATES, this.name, this.state);
  }

  configure(profile: Profile): void {
    const { name, state, context } = this;
    const clock = context.clock();
    const before = context.directory.profileOf(name) && this.terms;
    context.directory.setProfile(name, profile);
    if (state.isDiscarded) return;
    const { terms } = this;
    scheduleFees(this, terms.settledThrough(clock));
    const daysOf = ({ account }: Terms) => (state.status === 'grace' ? account.graceDays : account.retentionDays);
    if (before && daysOf(before) !== daysOf(terms)) new Arrears(this).scheduleStep(clock);
    if (before && before.currency !== terms.currency && !this.received.isZero())
      warnOfCurrency(this, before.currency, this.received, clock);
    cancel(state, 'end');
    state.ended = terms.end <= clock || undefined;
    if (!state.ended && terms.end < NEVER) schedule(state, { kind: 'end', at: terms.end });
    forgetOutlook(this);
    this.noteEdit();
  }

  /** It goes on as a new account would, but for its numbering and its journal. */
  reopen(): void {
    this.state.isDiscarded = undefined;
    this.configure(this.context.directory.profileOf(this.name) as Profile);
  }

  /** For an edit of the account or of the catalog. Returns whether its state may have changed. */
  noteEdit(): boolean {
    if (this.state.isDiscarded) return false;
    const clock = this.context.clock();
    deductAfterEdit(this, clock);
    lookAt(this, clock);
    return this.state.watch !== undefined || this.terms.account.payment === 'balance';
  }

  async takeMoney(message: MoneyMessage): Promise<void> {
    const { state, terms } = this;
    const { event, clock } = message;
    // A money event that is reported late opens no past period.
    const activity = Math.max(event.time, clock);
    if (opensPeriod(event) && activity < state.firstActivity) {
      state.firstActivity = activity;
      if (!state.timers.some(({ kind }) => kind === 'fees')) scheduleFees(this, terms.settledThrough(clock));
    }
    await takeCommand(this, message, this.context.clock());
    if (!state.isDiscarded) lookAt(this, activity);
  }

  async tick(clock: number): Promise<void> {
    if (!this.isOpen) await this.open();
    if (this.state.isDiscarded) return;
    if (needsReview(this))
      chargeThrough(this, await openBooks(this), this.terms.settledThrough(this.context.clock()), {
        deducts: false,
        reviews: true,
      });
    await this.advance(clock);
  }

  /** Late usage counts as of the latest settled hour, so that it cannot start a timer in the past. */
  async settle(message: HourMessage): Promise<void> {
    const books = await this.receive(message);
    const reviews =
      needsReview(this) || message.usage.some(({ periodStart }) => periodStart < this.state.closedThrough);
    chargeThrough(this, books, this.terms.settledThrough(message.clock), { deducts: true, reviews });
  }

  async applyForecast(message: OutlookMessage): Promise<void> {
    await this.advance(message.clock - 1);
    await storeOutlook(this, message);
    const { watch } = this.state;
    // Money of this very second comes first, and then the tick decides.
    if (watch?.next === message.clock && this.nextCommandAt > message.clock) await decideAlerts(this, watch);
  }

  async close(message: CloseMessage): Promise<void> {
    const { state } = this;
    const { periodStart, finalBefore, clock } = message;
    await this.receive(message);
    const isBehindHold = state.closings !== undefined;
    state.closings = [...(state.closings ?? []), { periodStart, finalBefore }];
    if (!isBehindHold) await closeWaiting(this, clock);
  }

  async upgrade({ money, usage, restated, clock }: UpgradeMessage): Promise<void> {
    const { state } = this;
    if (state.paymentsUnlisted) await listPayments(this, money);
    // Earlier releases deducted savings plans only at a period's end, and counted no credits in an alert.
    scheduleFees(this, this.terms.settledThrough(clock));
    lookAt(this, clock);
    if (state.closedThrough === 0) return;
    const books = await openBooks(this);
    books.setUsage(usage);
    restateUsage(books, restated, state);
    chargeThrough(this, books, this.terms.settledThrough(clock), { deducts: false, reviews: true });
  }

  /** Payments less refunds, with the payments that are dated ahead. */
  private get received(): Decimal {
    const ahead = this.state.commands.flatMap(({ event }) => (event.kind === 'payment' ? event.amount : []));
    return sumDecimals([this.state.journal.paid, ...ahead]);
  }

  private get nextCommandAt(): number {
    return this.state.commands[0]?.at ?? Infinity;
  }

  private get nextTimerAt(): number {
    const [next] = this.state.timers;
    return next ? readyAt(next, this.terms) : Infinity;
  }

  private get nextAt(): number {
    const nextLookAt = this.state.watch?.next ?? NEVER;
    return Math.min(this.nextCommandAt, this.nextTimerAt, nextLookAt < NEVER ? nextLookAt : Infinity);
  }

  /** Does all that is ready by `clock`. Within a second, commands come first, then timers, and alerts last. */
  private async advance(clock: number): Promise<void> {
    const { state } = this;
    for (let at = this.nextAt; at <= clock; at = this.nextAt) {
      if (this.nextCommandAt === at) await judge(this, state.commands.shift() as WaitingCommand);
      else if (this.nextTimerAt === at) await this.ring(state.timers.shift() as Timer);
      else if (state.watch) await decideAlerts(this, state.watch);
    }
  }

  private async ring(timer: Timer): Promise<void> {
    const arrears = new Arrears(this);
    switch (timer.kind) {
      case 'payment':
        return arrears.review(timer.at);
      case 'refund':
        return arrears.afterRefund(timer.at);
      case 'due':
        return this.fallDue(timer.invoice, timer.at);
      case 'fees':
      case 'charge':
        return chargeThrough(this, await openBooks(this), timer.at, { deducts: true, reviews: false });
      case 'end':
        this.state.ended = true;
        return;
      default:
        return arrears.escalate(timer.kind, timer.at);
    }
  }

  /** All that falls due at one instant is one step. */
  private async fallDue(invoice: number, at: number): Promise<void> {
    const { state } = this;
    const arrears = new Arrears(this);
    const { charged } = arrears;
    const others = state.timers.flatMap((timer) => (timer.kind === 'due' && timer.at <= at ? timer.invoice : []));
    state.timers = state.timers.filter((timer) => timer.kind !== 'due' || timer.at > at);
    await post(this, (journal) => {
      for (const number of [invoice, ...others]) journal.edit(number).notYetDue = undefined;
    });
    arrears.afterCharging(charged, at);
  }

  private async receive({ clock, usage, firstActivity }: HourMessage | CloseMessage): Promise<PeriodBooks> {
    const { state } = this;
    await this.advance(clock - 1);
    // With no settle delay, a payment of this very second is not ready yet, but it is in time.
    const through = this.terms.settledThrough(clock);
    while (state.commands[0]?.event.kind === 'payment' && state.commands[0].at <= through)
      await judge(this, state.commands.shift() as WaitingCommand);
    while (state.timers[0]?.kind === 'payment' && state.timers[0].at <= through)
      await this.ring(state.timers.shift() as Timer);
    const books = await openBooks(this);
    books.setUsage(usage);
    state.firstActivity = Math.min(state.firstActivity, firstActivity);
    lookAt(this, clock);
    return books;
  }
}
