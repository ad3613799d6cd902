import { DAY_SECONDS } from '@meterline/calendar';
import { RULES_VERSION, compareText, mappedTypes, type AccountDocument, type Catalog } from '@meterline/contracts';
import { Workspace, json, type Reader, type Write } from '@meterline/state';
import { Directory } from '@meterline/terms';
import type { AccountContext, MeteredAccount, Outputs } from './account.ts';
import { configureAccount, configureCatalog, formerLateDays, markConfigured, type ShardUndo } from './configure.ts';
import { IdSet } from './ids/id-set.ts';
import { Gate, type Intake } from './intake.ts';
import { Roster } from './roster.ts';
import { upgradeAccount } from './upgrade.ts';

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
  /** While a configuration is being applied: its version, how many accounts have it, and whether all must. */
  applying?: { version: number; accounts: number; everyone?: boolean };
  /** The format whose rules its accounts are under. Left out, 1. */
  format?: number;
  /** While they are being brought up to today's: how many, in the order of their names, are done. */
  upgraded?: number;
}

/** One version of the configuration, as far as it concerns a shard. */
export interface ShardConfig {
  version: number;
  /** Left out, it stays as it is. */
  catalog?: Catalog | undefined;
  /** Null removes an account's configuration. */
  accounts: [name: string, config: AccountDocument | null][];
  /** Whether the accounts that it does not name stay as they are. Otherwise they are left with the defaults. */
  partial?: boolean | undefined;
  /** What it changes in place takes effect from then on. Left out, from the horizon. */
  from?: number | undefined;
  /** Whether the shard keeps what it takes to undo the edit: its time, and for a day an `acceptLateDays` that it shortens. */
  undoable?: boolean | undefined;
  undo?: ShardUndo | undefined;
  /** With a catalog that begins to reject unknown accounts: the configured ones, which earlier formats did not mark. */
  configured?: string[] | undefined;
}

const ACCOUNTS_PER_STEP = 500;
const UPGRADES_PER_STEP = 50;

/**
 * The windowing engine of one shard: a pure function of the calls made on it. Long operations are generators, which
 * yield wherever `drain` may be committed. One that was cut short there carries on when it is made again.
 */
export class MeteringShard {
  /** Since it was opened. */
  readonly counts = { accepted: 0, duplicate: 0, late: 0 };
  outputs: Outputs = { events: [], feed: [] };
  /** For decoding the next events. */
  mappedTypes: ReadonlySet<string>;
  private readonly roster: Roster;
  private readonly ids: IdSet;
  private readonly gate: Gate;

  private constructor(
    private readonly context: AccountContext,
    readonly state: ShardState,
  ) {
    this.roster = new Roster(context);
    this.ids = new IdSet(context.workspace);
    this.gate = new Gate(this, context, this.roster, this.ids);
    this.mappedTypes = mappedTypes(this.catalog.skus);
  }

  static async open(reader: Reader, { withRecords = true } = {}): Promise<MeteringShard> {
    const workspace = new Workspace(reader);
    const state = await workspace.load(...SHARD, json<ShardState>());
    const context = { workspace, withRecords, directory: await Directory.open(workspace) };
    const shard = new MeteringShard(
      context,
      state ?? { clock: 0, horizon: 0, mode: 'manual', configVersion: 0, format: RULES_VERSION },
    );
    await shard.ids.load();
    await shard.roster.load();
    return shard;
  }

  get workspace(): Workspace {
    return this.context.workspace;
  }

  get settleDelaySeconds(): number {
    return this.catalog.settleDelaySeconds;
  }

  /** The earliest clock at which a tick has work, or Infinity. */
  get nextDue(): number {
    return this.roster.nextDue;
  }

  has(account: string): boolean {
    return this.roster.has(account);
  }

  termsOf(account: string) {
    return this.context.directory.termsOf(account);
  }

  /** Brings the accounts of an earlier format up to date. Run it before anything else; it mostly has nothing to do. */
  async *upgrade(): AsyncGenerator<void> {
    const { state, roster, workspace } = this;
    const { format = 1, clock } = state;
    if (format >= RULES_VERSION) return;
    const names = [...roster.names].sort(compareText);
    for (let done = state.upgraded ?? 0; done < names.length;) {
      const accounts = names.slice(done, (done += UPGRADES_PER_STEP)).map((name) => roster.enrol(name));
      const messages = await Promise.all(accounts.map((account) => upgradeAccount(account, workspace, format, clock)));
      this.outputs.feed.push(...messages);
      for (const account of accounts) roster.schedule(account);
      state.upgraded = done;
      yield;
    }
    delete state.upgraded;
    state.format = RULES_VERSION;
  }

  accept(intake: Intake): Promise<void> {
    return this.gate.accept(intake);
  }

  /** Housekeeping that changes no output. Run it between intakes. */
  async *upkeep(): AsyncGenerator<void> {
    if (this.ids.needsUpkeep(this.state.horizon)) yield* this.ids.upkeep(this.state.horizon);
  }

  /** A version that is not above the last one changes nothing. */
  *configure(
    { version, catalog = this.catalog, accounts, partial, from, undoable, undo, configured }: ShardConfig,
    appendTime = 0,
  ): Generator<void> {
    const { state, roster } = this;
    const { directory } = this.context;
    if (version <= state.configVersion) return;
    // The new `acceptLateDays` counts, so that a first configuration can reach as far back as it allows.
    const former = formerLateDays(directory.catalogs, catalog, { now: this.timeOf(appendTime), undoable });
    const now = this.arrive(appendTime, Math.max(catalog.acceptLateDays, ...former.map(({ days }) => days)));
    const edit = {
      version,
      previousVersion: state.configVersion,
      now,
      horizon: state.horizon,
      from,
      undoable,
      undo: undo && { ...undo, accounts: new Map(undo.accounts) },
    };
    const resumed = state.applying?.version === version ? state.applying : undefined;
    const everyone = configureCatalog(directory, catalog, edit, this.outputs) || !partial || resumed?.everyone === true;
    this.mappedTypes = mappedTypes(catalog.skus);
    const documents = new Map(accounts);
    const listed = new Set([...(configured ?? []), ...accounts.flatMap(([name, document]) => (document ? name : []))]);
    const named = accounts.flatMap(([name, document]) => (document || roster.has(name) ? [name] : []));
    const names = [...new Set([...(everyone ? roster.names : []), ...named])].sort(compareText);
    for (let index = resumed?.accounts ?? 0; index < names.length; index++) {
      const account = roster.enrol(names[index] as string);
      const stays = partial && !documents.has(account.name);
      const isRemoved = documents.has(account.name) || (!stays && account.head.isConfigured);
      if (listed.has(account.name) || isRemoved) markConfigured(account, listed.has(account.name), this.outputs);
      configureAccount(directory, account, stays ? undefined : (documents.get(account.name) ?? {}), edit, this.outputs);
      roster.schedule(account);
      if ((index + 1) % ACCOUNTS_PER_STEP) continue;
      state.applying = { version, accounts: index + 1, everyone };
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
    this.moveHorizon(clock);
    this.outputs.feed.push({ type: 'tick', clock });
  }

  /** Does for one account what the next tick would, even if it did not move the clock. */
  async catchUp(account: MeteredAccount): Promise<void> {
    const { clock, horizon } = this.state;
    while ((account.nextWork()?.due ?? Infinity) <= clock) {
      const { events, feed } = await account.step(clock, horizon);
      for (const event of events) this.outputs.events.push(event);
      this.outputs.feed.push(...feed);
      this.roster.touch(account);
    }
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
  arrive(appendTime: number, lateDays?: number): number {
    if (this.state.mode === 'wall') this.moveHorizon(appendTime, lateDays);
    return this.timeOf(appendTime);
  }

  private timeOf(appendTime: number): number {
    return this.state.mode === 'wall' ? Math.max(this.state.clock, appendTime) : this.state.clock;
  }

  private get catalog(): Catalog {
    return this.context.directory.catalog.catalog;
  }

  private moveHorizon(now: number, lateDays = this.context.directory.catalogs.lateDaysAt(now)): void {
    this.state.horizon = Math.max(this.state.horizon, now - lateDays * DAY_SECONDS);
  }
}
