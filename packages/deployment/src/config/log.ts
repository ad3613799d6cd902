import { setTimeout as sleep } from 'node:timers/promises';
import { Refusal, readAccount, type Catalog, type Config } from '@meterline/contracts';
import {
  entryControls,
  readEntries,
  versionsAfter,
  type ConfigEdit,
  type ConfigNote,
  type LogEntry,
  type ShardVersions,
} from './entries.ts';
import { EditHistory } from './history.ts';
import { ConfigIndex, dateOf, type AccountRecord, type Head, type HistoryEntry } from './redis-index.ts';
import { proposeDocument, toConfig, type ProposedEdit, type ProposeEdit, type ConfigSnapshot } from './proposals.ts';
import { controlMessage, toParts, toSlices, type Control } from '../control.ts';
import type { Deployment } from '../deployment.ts';

export interface AppliedConfig {
  version: number;
  config: Config;
}

/** `version` is the latest one as it was, if there was nothing to change. */
export type WrittenEdit = ProposedEdit & { version: number };

const ATTEMPTS = 60;
/** Writers that collide wait a random part of this, times the attempt, so that one of them gets through. */
const BACK_OFF_MS = 10;
const CHANGES_NOTED = 100;

/**
 * The versions of the configuration. Each holds what it changed, and goes only to the shards that it concerns. A writer
 * first sees to it that the shards have the latest version. So they get all in order, and only the latest can be missing.
 */
export class ConfigLog {
  private readonly index: ConfigIndex;
  private queue: Promise<unknown> = Promise.resolve();

  constructor(private readonly deployment: Deployment) {
    this.index = new ConfigIndex(deployment);
  }

  /** Runs `query` on the latest version. */
  async read<T>(query: (snapshot: ConfigSnapshot) => T | Promise<T>): Promise<T> {
    return (await this.readAt(query)).result;
  }

  /** The whole document, which takes reading every account. */
  current(): Promise<AppliedConfig | undefined> {
    return this.read(
      async ({ version, catalog, accounts }) => catalog && { version, config: toConfig(catalog, await accounts()) },
    );
  }

  /** Up to `limit` versions, newest first, from `start` or else the latest. */
  history(limit: number, start?: number): Promise<HistoryEntry[]> {
    return this.read(async (snapshot) => {
      const entries: HistoryEntry[] = [];
      for (let version = start ?? snapshot.version; entries.length < limit;) {
        const entry = await this.index.history(version);
        if (!entry) break;
        const logged = entry.from === undefined ? await this.entryAt(version, Infinity) : undefined;
        entries.push(logged ? { ...entry, from: dateOf(logged) } : entry);
        version = entry.previous;
      }
      return entries;
    });
  }

  /** What, when and who, of those versions that exist. */
  async notes(versions: readonly number[]): Promise<HistoryEntry[]> {
    const found = await this.read(() => Promise.all(versions.map((version) => this.index.history(version))));
    return found.filter((entry) => entry !== undefined);
  }

  /** The configuration as a version left it. It reads the log up to there. */
  async at(version: number): Promise<{ catalog: Catalog; records: Map<string, AccountRecord> } | undefined> {
    const records = new Map<string, AccountRecord>();
    let catalog: Catalog | undefined;
    for await (const entry of readEntries(this.deployment, 0, Infinity)) {
      if (entry.version > version) break;
      const edit = entry.edit();
      catalog = edit.catalog ?? catalog;
      if (entry.isWhole) records.clear();
      for (const [name, config, source] of edit.accounts) {
        if (config) records.set(name, { version: entry.version, source, config });
        else records.delete(name);
      }
      if (entry.version === version) return catalog && { catalog, records };
    }
    return undefined;
  }

  /** Publishes what `edit` makes of the whole document. */
  async apply(edit: (current: Config | undefined) => Config, by = 'meterline'): Promise<WrittenEdit & AppliedConfig> {
    let config: Config | undefined;
    const written = await this.write(async (snapshot) => {
      config = edit(snapshot.catalog && toConfig(snapshot.catalog, await snapshot.accounts()));
      return proposeDocument(config)(snapshot);
    }, by);
    return { ...written, config: config as Config };
  }

  /** Publishes a proposal, unless it changes nothing. After a failure it may be in the log: the next write or `mend` sends it on. */
  async write(propose: ProposeEdit, by: string): Promise<WrittenEdit> {
    for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
      if (attempt) await sleep(Math.random() * attempt * BACK_OFF_MS);
      const written = await this.inTurn(() => this.attempt(propose, by));
      if (written) return written;
    }
    throw new Refusal('conflict', 'the configuration kept changing meanwhile, so nothing was applied: try again');
  }

  /** Sends the shards the latest version, if its writer did not get that far. */
  mend(): Promise<void> {
    return this.inTurn(async () => this.sendLatest((await this.index.sync()).head));
  }

  /** Sends the shards every version after `after` again, for one whose log has lost some. Returns how many. */
  async resend(after: number): Promise<number> {
    let [before, count]: [ShardVersions, number] = [[], 0];
    for await (const entry of readEntries(this.deployment, 0, Infinity)) {
      if (entry.version > after && ++count) await this.send(before, entry);
      before = versionsAfter(this.deployment, before, entry);
    }
    return count;
  }

  /** Adds a version of another namespace's log, and gives its number and the shards' records without sending them. */
  async adopt(entry: LogEntry): Promise<{ version: number; controls: Map<number, Control[]> }> {
    const { head, end } = await this.index.sync();
    const edit = { ...entry.edit() };
    if (entry.isWhole) {
      const named = new Set(edit.accounts.map(([name]) => name));
      const gone = [...(await this.index.accounts()).keys()].filter((name) => !named.has(name));
      edit.accounts = [...edit.accounts, ...gone.map((name): ConfigEdit['accounts'][0] => [name, null, 'unknown'])];
    }
    const content = { edit, note: entry.note() };
    const added = await this.append(head, end, content, toSlices(content));
    if (!added) throw new Error(`${this.deployment.topics.config} has another writer`);
    await this.index.add(head, added);
    return { version: added.version, controls: entryControls(this.deployment, head.shardVersions, added) };
  }

  private inTurn<T>(work: () => Promise<T>): Promise<T> {
    const done = this.queue.then(work);
    this.queue = done.catch(() => undefined);
    return done;
  }

  private async readAt<T>(query: (snapshot: ConfigSnapshot) => T | Promise<T>) {
    const { index } = this;
    for (;;) {
      const { head, end } = await index.sync();
      let all: ReturnType<ConfigSnapshot['accounts']> | undefined;
      const result = await query({
        version: head.version,
        catalogVersion: head.catalogVersion,
        catalog: await index.catalog(head),
        account: (name) => index.account(name),
        accounts: () => (all ??= index.accounts()),
        history: (upTo = head.version) => EditHistory.of(readEntries(this.deployment, 0, head.position), upTo),
        mayHaveDates: !head.hasNoDates,
      });
      if (await index.stillHas(head)) return { head, end, result };
    }
  }

  /** Undefined if the proposal must be made again. */
  private async attempt(propose: ProposeEdit, by: string): Promise<WrittenEdit | undefined> {
    const { result: proposal, ...place } = await this.readAt(propose);
    const { catalog, accounts, from, extendsDefaults, undo, configured, changes, restores, reverts } = proposal;
    let { head, end } = place;
    await this.sendLatest(head);
    if (!catalog && accounts.length === 0) return { ...proposal, version: head.version };
    const at = new Date().toISOString();
    const note = { at, by, changes: changes.slice(0, CHANGES_NOTED), changeCount: changes.length, restores, reverts };
    const content = { note, edit: { catalog, accounts, from, extendsDefaults, undoable: true, undo, configured } };
    const slices = toSlices(content);
    for (let tries = 0; tries < ATTEMPTS; tries++) {
      const entry = await this.append(head, end, content, slices);
      if (entry) {
        const clock: Control = { type: 'clock', mode: this.deployment.settings.clock, sentAtMs: Date.now() };
        await this.send(head.shardVersions, entry, [clock]);
        await Promise.all([this.index.add(head, entry), this.index.markSent(entry.version)]);
        return { ...proposal, version: entry.version };
      }
      if (!proposal.commutes) break;
      await sleep(Math.random() * tries * BACK_OFF_MS);
      const { position } = head;
      ({ head, end } = await this.index.sync());
      if (!(await this.isUnaffected(proposal, position, end))) break;
      await this.sendLatest(head);
    }
    return undefined;
  }

  private async isUnaffected(proposal: ProposedEdit, from: number, to: number): Promise<boolean> {
    const written = new Map<string, unknown>();
    for await (const entry of readEntries(this.deployment, from, to)) {
      const { catalog, accounts } = entry.edit();
      if (catalog) return false;
      for (const [name, config] of accounts) written.set(name, config);
    }
    if (proposal.catalog) for (const [name, config] of written) readAccount(proposal.catalog, name, config);
    return !proposal.accounts.some(([name]) => written.has(name));
  }

  /** Undefined if another writer took the place. */
  private async append(
    head: Head,
    version: number,
    { note, edit }: { note: ConfigNote; edit: ConfigEdit },
    slices: string[],
  ): Promise<LogEntry | undefined> {
    const { signer, topics, producer } = this.deployment;
    const parts = toParts(version, head.version, slices);
    const [sent] = await producer.send(parts.map((part) => controlMessage(signer, topics.config, 0, part)));
    const end = version + parts.length;
    if (sent?.baseOffset !== version) return undefined;
    if (parts.length > 1 && !(await this.entryAt(version, end))) return undefined;
    return { version, end, isWhole: false, note: () => note, edit: () => edit };
  }

  private async entryAt(version: number, end: number): Promise<LogEntry | undefined> {
    for await (const entry of readEntries(this.deployment, version, end))
      return entry.version === version ? entry : undefined;
    return undefined;
  }

  private async sendLatest({ version, position, shardVersionsBefore }: Head): Promise<void> {
    if (version === 0 || (await this.index.isSent(version))) return;
    const entry = await this.entryAt(version, position);
    if (!entry) throw new Error(`${this.deployment.topics.config} does not have configuration ${version}`);
    await this.send(shardVersionsBefore, entry);
    await this.index.markSent(version);
  }

  /** Only a version's own writer announces its clock, so that a process which merely mends cannot change that. */
  private async send(before: ShardVersions, entry: LogEntry, first: Control[] = []): Promise<void> {
    const controls = entryControls(this.deployment, before, entry);
    await this.deployment.sendControl((shard) => [...first, ...(controls.get(shard) ?? [])], [...controls.keys()]);
  }
}
