import { DAY_SECONDS, formatInstant } from '@meterline/calendar';
import {
  LIMITS,
  Rejection,
  compareText,
  foreignCounts,
  type Count,
  type InputEvent,
  type PaymentEvent,
} from '@meterline/contracts';
import { Workspace, accountKey, json, type Reader, type Write } from '@meterline/state';
import { Directory } from '@meterline/terms';
import type { AccountContext, Outputs } from './account.ts';
import { configureAccount, type ShardConfig } from './configure.ts';
import { hashId } from './ids/entries.ts';
import { IdSet } from './ids/id-set.ts';
import { Roster } from './roster.ts';
import { toState } from './states/holding.ts';

/** The key and field of a shard's `ShardState`. */
export const SHARD = ['shard', 'state'] as const;

export type ClockMode = 'manual' | 'wall';

export interface ShardState {
  /** The value of the last tick that was carried out in full. */
  clock: number;
  horizon: number;
  /** On the wall clock, append times move the horizon and expose events from the future. */
  mode: ClockMode;
  configVersion: number;
  /** While a configuration is being applied: its version, and how many accounts have it. */
  applying?: { version: number; accounts: number };
}

/** A run of a shard's events, in the order of its log. */
export interface Intake {
  events: readonly InputEvent[];
  /** When each was appended, in seconds. Read only on the wall clock. */
  appendTimes: readonly number[];
  /** With `partial`, the event took effect from the horizon on. */
  reject(index: number, rejection: Rejection, partial: boolean): void;
}

const ACCOUNTS_PER_STEP = 500;

const paymentField = ({ source, id }: PaymentEvent) => JSON.stringify([source, id]);
const needsId = ({ kind }: InputEvent) => kind === 'count' || kind === 'foreign';

/**
 * The windowing engine of one shard: a pure function of the calls made on it. Long operations are generators, which
 * yield wherever `drain` may be committed. One that was cut short there carries on when it is made again.
 */
export class MeteringShard {
  /** Since it was opened. */
  readonly counts = { accepted: 0, duplicate: 0, late: 0 };
  outputs: Outputs = { events: [], feed: [] };
  private readonly roster: Roster;
  private readonly ids: IdSet;

  private constructor(
    private readonly context: AccountContext,
    readonly state: ShardState,
  ) {
    this.roster = new Roster(context);
    this.ids = new IdSet(context.workspace);
  }

  static async open(reader: Reader, { withRecords = true } = {}): Promise<MeteringShard> {
    const workspace = new Workspace(reader);
    const state = await workspace.load(...SHARD, json<ShardState>());
    const context = { workspace, withRecords, directory: await Directory.open(workspace) };
    const shard = new MeteringShard(context, state ?? { clock: 0, horizon: 0, mode: 'manual', configVersion: 0 });
    await shard.ids.load();
    await shard.roster.load();
    return shard;
  }

  get workspace(): Workspace {
    return this.context.workspace;
  }

  get settleDelaySeconds(): number {
    return this.context.directory.catalog.catalog.settleDelaySeconds;
  }

  termsOf(account: string) {
    return this.context.directory.termsOf(account);
  }

  async accept({ events, appendTimes, reject }: Intake): Promise<void> {
    const hashes = events.map((event) => (needsId(event) ? hashId(event.account, event.source, event.id) : ''));
    await this.ids.prepare(hashes.filter(Boolean));
    for (let index = 0; index < events.length; index++) {
      const event = events[index] as InputEvent;
      try {
        const now = this.arrive(appendTimes[index] ?? 0);
        if (this.state.mode === 'wall' && event.time > (appendTimes[index] ?? 0) + LIMITS.futureSeconds) {
          throw new Rejection('in_future', 'time is more than an hour after the event reached Kafka');
        }
        const fresh = event.kind === 'payment' ? await this.pay(event, now) : this.meter(event, hashes[index] ?? '');
        this.counts[fresh ? 'accepted' : 'duplicate']++;
        if (event.kind !== 'payment' && event.time < this.state.horizon) reject(index, this.tooLate(true), true);
      } catch (error) {
        if (!(error instanceof Rejection)) throw error;
        reject(index, error, false);
      }
    }
  }

  /** Housekeeping that changes no output. Run it between intakes. */
  async *upkeep(): AsyncGenerator<void> {
    if (this.ids.needsUpkeep(this.state.horizon)) yield* this.ids.upkeep(this.state.horizon);
  }

  /** A version that is not above the last one changes nothing. */
  *configure({ version, catalog, accounts }: ShardConfig, appendTime = 0): Generator<void> {
    const { state } = this;
    const { directory } = this.context;
    if (version <= state.configVersion) return;
    // The new `acceptLateDays` counts, so that a first configuration can reach as far back as it allows.
    const now = this.arrive(appendTime, catalog.acceptLateDays);
    if (JSON.stringify(catalog) !== JSON.stringify(directory.catalog.catalog)) {
      const revision = { version, from: state.horizon, catalog };
      directory.addCatalog(revision);
      this.outputs.feed.push({ type: 'catalog', revision });
    }
    const configs = new Map(accounts);
    const edit = { version, previousVersion: state.configVersion, now, horizon: state.horizon };
    const names = [...new Set([...this.roster.names, ...configs.keys()])].sort(compareText);
    const done = state.applying?.version === version ? state.applying.accounts : 0;
    for (const [index, name] of names.entries()) {
      if (index < done) continue;
      const account = this.roster.enrol(name);
      configureAccount(directory, account, configs.get(name), edit, this.outputs);
      this.roster.schedule(account);
      if ((index + 1) % ACCOUNTS_PER_STEP) continue;
      state.applying = { version, accounts: index + 1 };
      yield;
    }
    delete state.applying;
    state.configVersion = version;
  }

  /** Does all that is due by `to`, in an order that does not depend on where it was interrupted. */
  async *tick(to: number): AsyncGenerator<void> {
    const { state } = this;
    const clock = Math.max(state.clock, to);
    while (this.roster.nextDue <= clock) {
      const due = this.roster.takeDue();
      const steps = await Promise.all(due.map((account) => account.step(state.clock, state.horizon)));
      for (const { events, feed } of steps) {
        for (const event of events) this.outputs.events.push(event);
        this.outputs.feed.push(...feed);
      }
      for (const account of due) {
        this.roster.touch(account);
        this.roster.schedule(account);
      }
      yield;
    }
    state.clock = clock;
    this.moveHorizon(clock, this.context.directory.catalog.catalog.acceptLateDays);
    this.outputs.feed.push({ type: 'tick', clock });
  }

  takeOutputs(): Outputs {
    const { outputs } = this;
    this.outputs = { events: [], feed: [] };
    return outputs;
  }

  /** The writes that bring the store up to this point. Nothing more may be read until they are stored. */
  drain(): Write[] {
    this.roster.save();
    this.ids.save();
    this.workspace.put(...SHARD, this.state);
    return this.workspace.drain();
  }

  /** Returns the time of an arrival. */
  private arrive(appendTime: number, acceptLateDays = this.context.directory.catalog.catalog.acceptLateDays): number {
    if (this.state.mode !== 'wall') return this.state.clock;
    this.moveHorizon(appendTime, acceptLateDays);
    return Math.max(this.state.clock, appendTime);
  }

  private moveHorizon(now: number, acceptLateDays: number): void {
    this.state.horizon = Math.max(this.state.horizon, now - acceptLateDays * DAY_SECONDS);
  }

  private tooLate(partial: boolean): Rejection {
    const outcome = partial ? '; it takes effect from then on, and the part before is not billed' : '';
    return new Rejection('too_late', `time is behind the horizon, ${formatInstant(this.state.horizon)}${outcome}`);
  }

  /** Returns false for a duplicate. */
  private meter(event: Exclude<InputEvent, PaymentEvent>, hashedId: string): boolean {
    const { horizon } = this.state;
    const start = Math.max(event.time, horizon);
    let counts: Count[] = [];
    if (event.kind === 'interval') {
      if (event.end <= start && event.time < horizon) throw this.tooLate(false);
      if (event.end === start) return true;
    } else if (event.kind !== 'state') {
      counts = event.kind === 'count' ? [event] : foreignCounts(event, this.context.directory.catalog.catalog.skus);
      if (event.time < horizon) throw this.tooLate(false);
      if (!this.ids.add(hashedId, event.time, horizon)) return false;
    }

    const account = this.roster.find(event.account, this.outputs);
    const { open } = account;
    const { earliest } = open;
    if (event.kind === 'interval' && !open.paint(event, start)) return false;
    if (event.kind === 'state') open.addState(toState(event, start));
    for (const count of counts) open.count(count, start);
    if (start < account.head.settledThrough) this.counts.late++;
    this.roster.touch(account);
    if (open.earliest < earliest) this.roster.schedule(account);
    return true;
  }

  private async pay(event: PaymentEvent, now: number): Promise<boolean> {
    const key = accountKey('payments', event.account);
    if (await this.workspace.load(key, paymentField(event), json())) return false;
    const { time, amount } = event;
    this.workspace.put(key, paymentField(event), { time, amount });
    const account = this.roster.find(event.account, this.outputs);
    // A payment is never too late, but an old one opens no old periods.
    account.head.firstActivity = Math.min(account.head.firstActivity, Math.max(time, now));
    account.saveHead();
    this.roster.schedule(account);
    this.outputs.feed.push({ type: 'payment', account: event.account, time, amount });
    return true;
  }
}
