// The records of the configuration log, and what each tells the shards.
import type { AccountDocument, Catalog, Config } from '@meterline/contracts';
import type { LogRecord } from '@meterline/kafka';
import type { ShardConfig, ShardUndo } from '@meterline/metering';
import { wholeConfigEdit, wholeConfigNote } from '@meterline/migrations';
import { SettingsError } from '@meterline/runtime';
import { fromSlices, readControl, toParts, toSlices, type Control, type Part } from '../control.ts';
import type { Deployment } from '../deployment.ts';

/**
 * How an account came to be as it is: by whole documents alone, by a write of its own (`api`), or by one and then a
 * document (`both`). A whole entry does not tell (`unknown`).
 * A document that leaves an account out removes only the first kind.
 */
export type Source = 'document' | 'api' | 'both' | 'unknown';

/** What, when and who. */
export interface ConfigNote {
  at: string;
  /** The name of a token, or `cli:` and a user. Null if the entry does not say. */
  by: string | null;
  /** The first few of `changeCount`. */
  changes: string[];
  changeCount: number;
  /** Set on a rollback: the version that it brought back. */
  restores?: number | undefined;
  /** Set on a revert: the version that it undid. */
  reverts?: number | undefined;
}

export interface Undo extends ShardUndo {
  /** The versions that count no longer, and those that count again. */
  undone: number[];
  redone: number[];
}

/** What a version changes. A null removes the account's record, and leaves it with the defaults. */
export interface ConfigEdit {
  catalog?: Catalog | undefined;
  accounts: [name: string, config: AccountDocument | null, source: Source][];
  /** In seconds. What is edited in place takes effect from then on, and otherwise from the horizon. */
  from?: number | undefined;
  /** Set on an act that adds to the account's subscriptions or plans, and so copies those of `accountDefaults`. */
  extendsDefaults?: boolean | undefined;
  undoable?: ShardConfig['undoable'];
  undo?: Undo | undefined;
  configured?: ShardConfig['configured'];
}

export interface LogEntry {
  /** The offset of its first record. */
  version: number;
  /** The offset after its last. */
  end: number;
  /** Whether it replaces all before it, and so is no edit of the version before. */
  isWhole: boolean;
  note(): ConfigNote;
  edit(): ConfigEdit;
}

function toEntry({ version, parts, previous }: Part, slices: string[], timeMs: number): LogEntry {
  const place = { version, end: version + parts, isWhole: previous === undefined };
  if (place.isWhole) {
    return { ...place, note: () => wholeConfigNote(timeMs), edit: () => wholeConfigEdit(fromSlices(slices) as Config) };
  }
  let content: { note: ConfigNote; edit: ConfigEdit } | undefined;
  const read = () => (content ??= fromSlices(slices) as NonNullable<typeof content>);
  return { ...place, note: () => read().note, edit: () => read().edit };
}

/** A part counts only at the offset that it names: so of two writers one wins, and an old record sent again is nothing. */
function partInPlace({ signer, topics }: Deployment, record: LogRecord): Part | undefined {
  const control = readControl(signer, topics.config, 0, record);
  if (control)
    return control.type === 'config' && record.offset === control.version + control.part ? control : undefined;
  if (!record.value?.toString('utf8', 0, 100).includes(`"type":"config","version":${record.offset},`)) return undefined;
  // To pass over it would undo it, for every process that shares the index.
  throw new SettingsError(
    `configuration ${record.offset} is signed with a secret that is in neither METERLINE_SECRET nor METERLINE_OLD_SECRETS`,
  );
}

/** The versions that lie whole in `[from, to)`. Returns where to read on, which is at a version that is still being written. */
export async function* readEntries(deployment: Deployment, from: number, to: number): AsyncGenerator<LogEntry, number> {
  let slices: string[] = [];
  for await (const records of deployment.kafka.readRange(deployment.topics.config, 0, from, to)) {
    for (const record of records) {
      const part = partInPlace(deployment, record);
      if (part?.part !== slices.length) slices = [];
      if (part?.part !== slices.length || slices.push(part.data) < part.parts) continue;
      yield toEntry(part, slices, record.timeMs);
      slices = [];
    }
  }
  return to - slices.length;
}

/** An edit's accounts, for each shard that it concerns. A new catalog concerns all. */
function byShard(deployment: Deployment, { catalog, accounts }: ConfigEdit) {
  const shares = new Map<number, [string, AccountDocument | null][]>();
  if (catalog) for (const shard of deployment.shardNumbers) shares.set(shard, []);
  for (const [name, config] of accounts) {
    const shard = deployment.homeOf(name);
    const share = shares.get(shard) ?? [];
    shares.set(shard, share);
    share.push([name, config]);
  }
  return shares;
}

/** By shard, the last version that concerned it. */
export type ShardVersions = readonly number[];

export function versionsAfter(deployment: Deployment, before: ShardVersions, entry: LogEntry): ShardVersions {
  const shares = entry.isWhole ? undefined : byShard(deployment, entry.edit());
  return deployment.shardNumbers.map((shard) => (!shares || shares.has(shard) ? entry.version : (before[shard] ?? 0)));
}

/** What a shard needs of an undoing, given the accounts of the edit that are its own. */
function undoFor({ since, catalogs, everyone, accounts }: Undo, own: ShardConfig['accounts']): ShardUndo {
  const names = new Set(own.map(([name]) => name));
  return { since, catalogs, everyone, accounts: accounts.filter(([name]) => names.has(name)) };
}

/** The control records that tell each shard of a version. */
export function entryControls(deployment: Deployment, before: ShardVersions, entry: LogEntry): Map<number, Control[]> {
  const { version, isWhole } = entry;
  const edit = entry.edit();
  const { catalog, from, undoable, undo } = edit;
  const shared = { version, catalog, from, undoable, ...(!isWhole && { partial: true }) };
  const controls = [...byShard(deployment, edit)].map(([shard, accounts]) => {
    const previous = isWhole ? 0 : (before[shard] ?? 0);
    const configured = edit.configured?.filter((name) => deployment.homeOf(name) === shard);
    const config: ShardConfig = { ...shared, accounts, configured, undo: undo && undoFor(undo, accounts) };
    return [shard, toParts(version, previous, toSlices(config))] as const;
  });
  return new Map(controls);
}
