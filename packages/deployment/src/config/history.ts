// Every edit in the log with what it replaced, so that the configuration can be worked out with some of them left out.
import { DEFAULT_CATALOG, same, type AccountDocument, type Catalog } from '@meterline/contracts';
import type { LogEntry, Source } from './entries.ts';
import { changedPaths, overlap, rebase, type Path } from './rebase.ts';
import type { AccountRecord } from './redis-index.ts';

interface AccountChange {
  name: string;
  before: AccountDocument | undefined;
  after: AccountDocument | undefined;
  source: Source;
}

export interface PastEdit {
  version: number;
  from: number | undefined;
  /** Whether a route or command wrote one account. */
  isAct: boolean;
  extendsDefaults: boolean;
  catalogBefore: Catalog;
  catalog: Catalog | undefined;
  accounts: AccountChange[];
}

/** A rollback or revert. It is no edit of its own: it only says which of the others count. */
export interface PastUndo {
  version: number;
  isRevert: boolean;
  undone: readonly number[];
  redone: readonly number[];
}

export interface Documents {
  catalog: Catalog;
  records: Map<string, AccountRecord>;
}

/** What an edit comes to when it is made again. */
export interface Step {
  edit: PastEdit;
  /** Undefined if it stays the same. */
  catalog: Catalog | undefined;
  accounts: AccountChange[];
  /** The catalog from this step on. */
  under: Catalog;
}

/** An edit that took a date, and the places for which that date still holds. */
export interface DatedEdit {
  version: number;
  from: number;
  paths: Path[];
}

export function pathsOf({ catalogBefore, catalog, accounts }: PastEdit): Path[] {
  const inAccounts = accounts.flatMap(({ name, before, after }) =>
    changedPaths(before, after).map((path) => ['accounts', name, ...path]),
  );
  return [...(catalog ? changedPaths(catalogBefore, catalog) : []), ...inAccounts];
}

/** An act that adds a subscription or a plan copies those of `accountDefaults` first. The copy is no part of its edit. */
function withDefaults(document: AccountDocument | undefined, { before, after }: AccountChange, catalog: Catalog) {
  const copied = (['subscriptions', 'changes'] as const).filter(
    (key) => catalog.accountDefaults?.[key] && !same(before?.[key], after?.[key]),
  );
  if (copied.length === 0) return document;
  return { ...Object.fromEntries(copied.map((key) => [key, catalog.accountDefaults?.[key]])), ...document };
}

function rebaseAccount(edit: PastEdit, change: AccountChange, onto: AccountDocument | undefined, under: Catalog) {
  if (!change.after) return undefined;
  const [before, base] = edit.extendsDefaults
    ? [withDefaults(change.before, change, edit.catalogBefore), withDefaults(onto, change, under)]
    : [change.before, onto];
  return rebase(before, change.after, base) as AccountDocument | undefined;
}

export class EditHistory {
  readonly edits: PastEdit[] = [];
  readonly undos: PastUndo[] = [];

  static async of(entries: AsyncIterable<LogEntry> | Iterable<LogEntry>, upTo = Infinity): Promise<EditHistory> {
    const history = new EditHistory();
    const documents = new Map<string, AccountDocument | undefined>();
    let catalogBefore = DEFAULT_CATALOG;
    for await (const entry of entries) {
      const { version } = entry;
      if (version > upTo) break;
      const { catalog, accounts: written, from, undo, extendsDefaults = false } = entry.edit();
      const changes = new Map<string, AccountChange>();
      const change = (name: string, after: AccountDocument | undefined, source: Source) =>
        changes.set(name, { name, before: documents.get(name), after, source });
      if (entry.isWhole) for (const name of documents.keys()) change(name, undefined, 'unknown');
      for (const [name, config, source] of written) change(name, config ?? undefined, source);
      const accounts = [...changes.values()];
      const isAct = !catalog && accounts.length === 1 && accounts[0]?.source === 'api' && !entry.note().restores;
      if (undo)
        history.undos.push({
          version,
          isRevert: entry.note().reverts !== undefined,
          undone: undo.undone,
          redone: undo.redone,
        });
      else history.edits.push({ version, from, isAct, extendsDefaults, catalogBefore, catalog, accounts });
      for (const { name, after } of accounts) documents.set(name, after);
      catalogBefore = catalog ?? catalogBefore;
    }
    return history;
  }

  has(version: number): boolean {
    return [...this.edits, ...this.undos].some((one) => one.version === version);
  }

  /** The versions that did not count once `version` was applied. */
  undoneAt(version = Infinity): Set<number> {
    const versions = new Set<number>();
    for (const { undone, redone } of this.undos.filter((undo) => undo.version <= version)) {
      for (const one of undone) versions.add(one);
      for (const one of redone) versions.delete(one);
    }
    return versions;
  }

  /** The configuration that the edits give without those in `undone`, and each step on the way. */
  without(undone: ReadonlySet<number>): Documents & { steps: Step[] } {
    const records = new Map<string, AccountRecord>();
    const steps: Step[] = [];
    let catalog = DEFAULT_CATALOG;
    for (const edit of this.edits.filter(({ version }) => !undone.has(version))) {
      const earlier = catalog;
      if (edit.catalog) catalog = rebase(edit.catalogBefore, edit.catalog, catalog) as Catalog;
      const accounts = edit.accounts.map((change): AccountChange => {
        const { name, source } = change;
        const before = records.get(name)?.config;
        const after = rebaseAccount(edit, change, before, catalog);
        if (after) records.set(name, { version: edit.version, source, config: after });
        else records.delete(name);
        return { name, before, after, source };
      });
      steps.push({ edit, catalog: same(catalog, earlier) ? undefined : catalog, accounts, under: catalog });
    }
    return { catalog, records, steps };
  }

  /** Oldest first. A date holds until the same place is edited again with none. */
  dated(undone: ReadonlySet<number> = this.undoneAt()): DatedEdit[] {
    let dated: DatedEdit[] = [];
    for (const edit of this.edits.filter(({ version }) => !undone.has(version))) {
      const { version, from } = edit;
      if (from === undefined && dated.length === 0) continue;
      const paths = pathsOf(edit);
      const holds = (earlier: DatedEdit) => (path: Path) =>
        (from !== undefined && from > earlier.from) || !paths.some((later) => overlap(path, later));
      dated = dated.map((earlier) => ({ ...earlier, paths: earlier.paths.filter(holds(earlier)) }));
      if (from !== undefined) dated.push({ version, from, paths });
    }
    return dated.filter(({ paths }) => paths.length > 0);
  }
}
