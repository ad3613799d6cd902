// A deployment in one process for tests: the engines on a manual clock, and the configuration log in memory.
import { readConfig, readEvent, type Config, type OutputEvent } from '@meterline/contracts';
import { EditHistory, toConfig, type ConfigSnapshot, type LogEntry } from '@meterline/deployment';
import { Pipeline } from '@meterline/engine';
import type { Act } from './act.ts';
import type { ActBackend, Writer } from './backend.ts';
import type { Claim } from './claims.ts';
import { applyDocument } from './documents.ts';

/** A time such as `01-10` or `01-10T09:30` is in 2026, on UTC. */
export const iso = (time: string) => `2026-${time.includes('T') ? time : `${time}T00:00`}:00Z`;
export const at = (time: string) => Date.parse(iso(time)) / 1000;
export const BY_TEST = { by: 'test', dryRun: false };

export class TestDeployment {
  private readonly entries: LogEntry[] = [];
  private readonly records: Awaited<ReturnType<ConfigSnapshot['accounts']>> = new Map();
  private catalog: ConfigSnapshot['catalog'];
  private sent = 0;
  /** False writes edits as earlier releases did. */
  undoable = true;
  readonly claims = new Map<string, Claim>();

  private constructor(
    readonly pipeline: Pipeline,
    readonly events: OutputEvent[],
  ) {}

  static async open(document: object): Promise<TestDeployment> {
    const events: OutputEvent[] = [];
    const pipeline = await Pipeline.open({ onEvent: (event) => void events.push(event), withRecords: false });
    const deployment = new TestDeployment(pipeline, events);
    await applyDocument(deployment.backend, readConfig(document), BY_TEST);
    return deployment;
  }

  get backend(): ActBackend {
    const { pipeline } = this;
    const config = { read: async (query) => query(this.snapshot) } as ActBackend['config'];
    return {
      get views() {
        return pipeline.views();
      },
      config,
      now: async () => pipeline.clock,
      isReplaying: async () => false,
      writer: this.writer,
    };
  }

  get document(): Config {
    return structuredClone(toConfig(this.catalog as Config, this.records));
  }

  /** The totals of an account's invoices, oldest first. */
  invoiced(account = 'acme'): string[] {
    return this.events.flatMap((one) =>
      one.type === 'invoice.issued' && one.subject === account ? [one.data.total] : [],
    );
  }

  tick(time: string): Promise<void> {
    return this.pipeline.tick(at(time));
  }

  /** Returns the reason if it is rejected. */
  async send(type: string, time: string, data: object, subject = 'acme'): Promise<string | undefined> {
    const event = { specversion: '1.0', id: String(++this.sent), source: 'test', type, subject, time: iso(time), data };
    let reason: string | undefined;
    await this.pipeline.accept([readEvent(event)], (_, { code }) => (reason = code));
    return reason;
  }

  /** Applies the present document, as `change` leaves it. */
  edit(change: (document: Config) => unknown, from?: string) {
    const { document } = this;
    change(document);
    return applyDocument(this.backend, readConfig(document), {
      ...BY_TEST,
      from: from === undefined ? from : at(from),
    });
  }

  act<Result>(perform: (act: Act) => Result, input: unknown, more: Partial<Act> = {}): Result {
    return perform({ ...BY_TEST, backend: this.backend, account: 'acme', input, ...more });
  }

  private get snapshot(): ConfigSnapshot {
    const { entries, records, catalog } = this;
    return {
      version: entries.length,
      catalogVersion: entries.findLast((entry) => entry.edit().catalog)?.version ?? 0,
      catalog,
      account: async (name) => records.get(name),
      accounts: async () => records,
      history: (upTo) => EditHistory.of(entries, upTo),
      mayHaveDates: true,
    };
  }

  private get writer(): Writer {
    return {
      wallClock: false,
      claims: {
        find: async (name) => this.claims.get(String(name)),
        make: async (name, claim) => this.claims.get(String(name)) ?? (this.claims.set(String(name), claim), claim),
      },
      awaitShard: async () => true,
      send: (events) =>
        this.pipeline.accept(
          events.map(({ event }) => event),
          () => undefined,
        ),
      configure: async (propose, by) => {
        const edit = await propose(this.snapshot);
        if (!edit.catalog && edit.accounts.length === 0) return { ...edit, version: this.entries.length };
        const version = this.entries.length + 1;
        const stored: typeof edit = JSON.parse(JSON.stringify(edit));
        const note = { ...stored, at: '', by, changeCount: edit.changes.length };
        this.entries.push({ version, end: version + 1, isWhole: false, note: () => note, edit: () => stored });
        this.catalog = stored.catalog ?? this.catalog;
        for (const [name, config, source] of stored.accounts) {
          if (config) this.records.set(name, { version, source, config });
          else this.records.delete(name);
        }
        const accounts = stored.accounts.map(([name, config]): [string, typeof config] => [name, config]);
        await this.pipeline.applyEdit({ ...stored, version, accounts, partial: true, undoable: this.undoable });
        return { ...edit, version };
      },
    };
  }
}
