import { HOUR_SECONDS, formatInstant } from '@meterline/calendar';
import {
  LIMITS,
  Rejection,
  isMoney,
  opensPeriod,
  own,
  type Dimensions,
  type InputEvent,
  type IntervalEvent,
  type MoneyEvent,
  type StateEvent,
} from '@meterline/contracts';
import type { Receipt, Terms } from '@meterline/terms';
import type { AccountContext, MeteredAccount, Outputs } from './account.ts';
import { Counting, type Countable, type CountedEvent } from './counting.ts';
import { IS_DISCARDED, discardRefusal, dropUsage, reopen } from './discard.ts';
import type { IdSet } from './ids/id-set.ts';
import { rememberMoney } from './money.ts';
import {
  ambiguousResourceNotice,
  assumedQuantityNotice,
  conflictNotice,
  longDurationNotice,
  missingPropertyNotice,
  reusedIdNotice,
  shortIntervalNotice,
  undeclaredDimensionNotice,
  type Notice,
} from './notices.ts';
import type { Roster } from './roster.ts';
import { toState } from './states/holding.ts';

/** A run of a shard's events, in the order of its log. */
export interface Intake {
  events: readonly InputEvent[];
  /** When each was appended, in seconds. Read only on the wall clock. */
  appendTimes: readonly number[];
  /** With `partial`, the event took effect from the horizon on. */
  reject(index: number, rejection: Rejection, partial: boolean): void;
  /** For a money event, which month-close may yet reject. Left out, the event stands for its own original. */
  receiptOf?: ((index: number) => Receipt) | undefined;
}

/** What taking events in needs of its shard. */
export interface Host {
  state: { horizon: number; mode: 'manual' | 'wall' };
  outputs: Outputs;
  counts: { accepted: number; duplicate: number; late: number };
  /** Returns the time of an arrival. */
  arrive(appendTime: number): number;
  catchUp(account: MeteredAccount): Promise<void>;
}

/** An event's counts, and where the first stands among those of its run. */
type Expanded = ReturnType<Counting['expand']> & { first: number };

const ownReceipt = (event: InputEvent, index: number): Receipt => ({
  origin: { file: 'events', line: index + 1 },
  original: Buffer.from(JSON.stringify(event)).toString('base64'),
  time: event.recordedTime ?? event.time,
});

/** A duration counts in the hour of its start, and a savings plan pays only so much of one hour. */
function outlastsSavingsHour(
  { sku, time, end, timeNanoseconds, endNanoseconds }: IntervalEvent,
  terms: Terms,
): boolean {
  if ((end - time - HOUR_SECONDS || endNanoseconds - timeNanoseconds) <= 0) return false;
  const plans = terms.subscriptions('savings-plan', { start: time, end: time + 1 });
  return plans.some(({ config }) => own(config.rates, sku) !== undefined);
}

/** Judges each event, and puts it into its account's open usage or passes it on. */
export class Gate {
  private counting: Counting;
  /** When the event at hand arrived. */
  private now = 0;
  /** What lies before this no longer counts for its account. */
  private horizon = 0;

  constructor(
    private readonly host: Host,
    private readonly context: AccountContext,
    private readonly roster: Roster,
    private readonly ids: IdSet,
  ) {
    this.counting = new Counting(context.directory.catalog.catalog);
  }

  async accept({ events, appendTimes, reject, receiptOf }: Intake): Promise<void> {
    const { host } = this;
    const expanded = await this.prepare(events);
    for (let index = 0; index < events.length; index++) {
      const event = events[index] as InputEvent;
      const counted = expanded[index];
      try {
        this.now = host.arrive(appendTimes[index] ?? 0);
        if (host.state.mode === 'wall' && event.time > (appendTimes[index] ?? 0) + LIMITS.futureSeconds) {
          throw new Rejection('in_future', 'time is more than an hour after the event reached Kafka');
        }
        this.horizon = Math.max(host.state.horizon, this.roster.headOf(event.account)?.discardedAt ?? 0);
        if (!this.isWelcome(event))
          throw new Rejection(
            'unknown_account',
            event.kind === 'discard' ? 'there is no such account' : 'the account is not configured',
          );
        let fresh: boolean;
        if (counted instanceof Rejection) throw counted;
        else if (counted) fresh = this.count(event as CountedEvent, counted);
        else if (isMoney(event)) fresh = await this.money(event, receiptOf?.(index) ?? ownReceipt(event, index));
        else {
          fresh = event.kind === 'interval' ? this.paint(event) : this.state(event as StateEvent);
          if (event.time < this.horizon) reject(index, this.tooLate(true), true);
        }
        host.counts[fresh ? 'accepted' : 'duplicate']++;
      } catch (error) {
        if (!(error instanceof Rejection)) throw error;
        reject(index, error, false);
      }
    }
  }

  /** Works out the counts of the events that have ids, by their place in the run, and looks those ids up. */
  private async prepare(events: readonly InputEvent[]): Promise<(Expanded | Rejection | undefined)[]> {
    const { catalog } = this.context.directory.catalog;
    if (this.counting.catalog !== catalog) this.counting = new Counting(catalog);
    const { counting } = this;
    const all: Countable[] = [];
    const expanded = events.map((event) => {
      if (event.kind === 'interval' ? !counting.isDuration(event.sku) : event.kind === 'state' || isMoney(event))
        return undefined;
      try {
        const { counts, missed } = counting.expand(event as CountedEvent);
        const first = all.length;
        for (const count of counts) all.push(count);
        return { counts, missed, first };
      } catch (error) {
        if (error instanceof Rejection) return error;
        throw error;
      }
    });
    await this.ids.prepare(all);
    return expanded;
  }

  private tooLate(partial: boolean): Rejection {
    const outcome = partial ? '; it takes effect from then on, and the part before is not billed' : '';
    const cause = this.horizon > this.host.state.horizon ? "before the account's discarding" : 'behind the horizon';
    return new Rejection('too_late', `time is ${cause}, ${formatInstant(this.horizon)}${outcome}`);
  }

  /** Money is always taken. So is the end of a resource that is running, which would otherwise accrue for ever. */
  private isWelcome(event: InputEvent): boolean {
    if (event.kind === 'discard') return this.roster.has(event.account);
    if (this.counting.catalog.unknownAccounts !== 'reject' || isMoney(event)) return true;
    const head = this.roster.headOf(event.account);
    const ends = event.kind === 'state' && (event.state === 'stopped' || event.state === 'deleted');
    return head !== undefined && (head.isConfigured === true || (ends && !head.isDiscarded));
  }

  private accountOf({ account }: InputEvent): MeteredAccount {
    return this.roster.find(account, this.host.outputs, this.now);
  }

  private warn(account: MeteredAccount, notice: Notice): void {
    account.warn(notice, this.now, this.host.outputs);
  }

  private declared(account: MeteredAccount, sku: string, dimensions: Dimensions): Dimensions {
    const { kept, misspelt } = this.counting.rulesOf(sku).dimensionsOf(dimensions);
    if (misspelt) this.warn(account, undeclaredDimensionNotice(sku, misspelt.given, misspelt.declared));
    return kept;
  }

  /** Each of these returns false for a repeat. */
  private paint(event: IntervalEvent): boolean {
    const start = Math.max(event.time, this.horizon);
    if (event.end <= start && event.time < start) throw this.tooLate(false);
    const account = this.accountOf(event);
    const { earliest } = account.open;
    const isShort = event.end === start;
    if (isShort && event.quantity !== '0') {
      this.warn(account, shortIntervalNotice(event.sku, formatInstant(start)));
    }
    const kept = event.dimensions
      ? { ...event, dimensions: this.declared(account, event.sku, event.dimensions) }
      : event;
    const painted = account.open.paint(kept, start);
    if (account.open.lastWasAmbiguous) this.warn(account, ambiguousResourceNotice(event.sku, event.resource));
    return painted ? this.changed(account, start, earliest) : isShort;
  }

  private state(event: StateEvent): boolean {
    const start = Math.max(event.time, this.horizon);
    const account = this.accountOf(event);
    const { earliest } = account.open;
    if (event.dimensions) for (const [sku] of event.items ?? []) this.declared(account, sku, event.dimensions);
    account.open.addState(toState(event, start));
    return this.changed(account, start, earliest);
  }

  private count(event: CountedEvent, { counts, missed, first }: Expanded): boolean {
    const { time } = event;
    const { horizon } = this.host.state;
    if (time < this.horizon) throw this.tooLate(false);
    const account = this.accountOf(event);
    const { earliest } = account.open;
    let fresh = false;
    for (let index = 0; index < counts.length; index++) {
      const count = counts[index] as Countable;
      const verdict = this.ids.add(first + index, count.content, time, horizon);
      if (event.idReused) this.warn(account, reusedIdNotice(event, count.sku));
      else if (verdict === 'conflict') this.warn(account, conflictNotice(event, count.sku));
      if (verdict !== 'new') continue;
      fresh = true;
      const name = count.dimensions
        ? { ...count, dimensions: this.declared(account, count.sku, count.dimensions) }
        : count;
      account.open.count(name, count.quantity, time);
    }
    if (!fresh) return false;
    if (event.kind === 'count' && event.whyAssumed)
      this.warn(account, assumedQuantityNotice(event.sku, formatInstant(time), event.whyAssumed));
    if (event.kind === 'interval' && outlastsSavingsHour(event, account.terms))
      this.warn(account, longDurationNotice(event.sku, formatInstant(time)));
    if (event.kind === 'foreign') {
      for (const { sku, reason } of missed ?? [])
        this.warn(account, missingPropertyNotice(sku, formatInstant(time), event.type, reason));
    }
    return this.changed(account, time, earliest);
  }

  private async money(event: MoneyEvent, receipt: Receipt): Promise<boolean> {
    const account = this.accountOf(event);
    const verdict = await rememberMoney(this.context.workspace, event, account.terms);
    if (verdict === 'conflict') this.warn(account, conflictNotice(event));
    if (verdict !== 'new') return false;
    let refusal: string | undefined;
    if (event.kind === 'discard') refusal = await this.discard(account);
    else if (account.head.isDiscarded && !opensPeriod(event)) refusal = IS_DISCARDED;
    else await this.noteMoney(account, event);
    this.host.outputs.feed.push({ type: 'money', account: account.name, clock: this.now, event, receipt, refusal });
    return true;
  }

  /** Returns why not, if it is refused. */
  private async discard(account: MeteredAccount): Promise<string | undefined> {
    const refusal = await discardRefusal(this.context, account);
    if (!refusal) this.roster.replace(account, await dropUsage(this.context, account, this.now));
    return refusal;
  }

  private async noteMoney(account: MeteredAccount, event: MoneyEvent): Promise<void> {
    const { head } = account;
    if (head.isDiscarded) reopen(account, this.host.outputs);
    // Money is never too late, but old money opens no old periods.
    if (opensPeriod(event)) head.firstActivity = Math.min(head.firstActivity, Math.max(event.time, this.now));
    // These two issue an invoice, which must have the late usage that came before them.
    if (event.kind === 'approval' || event.kind === 'reissue') await this.host.catchUp(account);
    account.outlooks?.touch(this.now);
    account.saveHead();
    this.roster.schedule(account);
  }

  /** `earliest` is the account's first open second before the change. */
  private changed(account: MeteredAccount, start: number, earliest: number): true {
    if (account.head.isDiscarded) reopen(account, this.host.outputs);
    if (start < account.head.settledThrough) this.host.counts.late++;
    this.roster.touch(account);
    const sooner = account.outlooks?.touch(this.now);
    if (sooner) account.saveHead();
    if (sooner || account.open.earliest < earliest) this.roster.schedule(account);
    return true;
  }
}
