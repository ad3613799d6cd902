// What a write would change, worked out against the configuration as it stands.
import {
  DEFAULT_CATALOG,
  Refusal,
  diffConfig,
  isName,
  quote,
  readAccount,
  same,
  type AccountDocument,
  type Catalog,
  type Config,
} from '@meterline/contracts';
import type { ConfigEdit, Source } from './entries.ts';
import type { EditHistory } from './history.ts';
import type { AccountRecord } from './redis-index.ts';

/** The configuration at one version. */
export interface ConfigSnapshot {
  /** Both 0, and `catalog` undefined, before anything is applied. */
  version: number;
  catalogVersion: number;
  catalog: Catalog | undefined;
  account(name: string): Promise<AccountRecord | undefined>;
  /** Reads every record. */
  accounts(): Promise<Map<string, AccountRecord>>;
  /** Reads the whole log, or as far as `upTo`. */
  history(upTo?: number): Promise<EditHistory>;
  /** False if no edit so far has taken a date, which spares reading the log for them. */
  mayHaveDates: boolean;
}

export interface ProposedEdit extends ConfigEdit {
  changes: string[];
  warnings: string[];
  /** How many accounts a document left out, and did not remove. */
  kept: number;
  /** The accounts whose own latest write a document replaces. */
  overwritten: string[];
  /** Whether it stays right when other accounts are written meanwhile. It spares a large document a new comparison. */
  commutes?: boolean;
  restores?: number;
  reverts?: number;
}

/** May be called again, if another writer got in first. It throws to refuse. */
export type ProposeEdit = (snapshot: ConfigSnapshot) => Promise<ProposedEdit>;

export interface DocumentOptions {
  /** Also removes the accounts that were written one by one, if the document has `accounts` and leaves them out. */
  prune?: boolean | undefined;
  from?: number | undefined;
}

export const toConfig = (catalog: Catalog, records: Iterable<[string, { config: AccountDocument }]>): Config => ({
  ...catalog,
  accounts: Object.fromEntries(Array.from(records, ([name, { config }]) => [name, config])),
});

/** What an edit changes, in words. It throws if no running deployment can take the edit. */
export function described(catalog: Catalog | undefined, records: ReadonlyMap<string, AccountRecord>, edit: ConfigEdit) {
  const [before, after] = [new Map<string, AccountRecord>(), new Map<string, { config: AccountDocument }>()];
  for (const [name, config] of edit.accounts) {
    const record = records.get(name);
    if (record) before.set(name, record);
    if (config) after.set(name, { config });
  }
  const next = edit.catalog ?? catalog ?? DEFAULT_CATALOG;
  const { changes, warnings, refusals } = diffConfig(catalog && toConfig(catalog, before), toConfig(next, after));
  if (refusals.length) throw new Refusal('conflict', refusals.join('\n'));
  return {
    changes,
    warnings: edit.from === undefined ? warnings : warnings.filter((text) => !text.includes('re-bills')),
  };
}

const sourceAfter = (source: Source): Source => (source === 'unknown' || source === 'document' ? 'document' : 'both');

/** Writes a whole document, of which only what differs is stored. */
export function proposeDocument(config: Config, { prune, from }: DocumentOptions = {}): ProposeEdit {
  const { accounts: named, ...catalog } = config;
  return async (snapshot) => {
    const isNew = !same(catalog, snapshot.catalog);
    const records = named || isNew ? await snapshot.accounts() : new Map<string, AccountRecord>();
    const edit: ConfigEdit = { catalog: isNew ? catalog : undefined, accounts: [], from };
    const overwritten: string[] = [];
    for (const [name, written] of Object.entries(named ?? {})) {
      const record = records.get(name);
      const source = record ? sourceAfter(record.source) : 'document';
      if (record && record.source !== 'unknown' && same(written, record.config)) continue;
      if (record?.source === 'api') overwritten.push(name);
      edit.accounts.push([name, written, source]);
    }
    let kept = 0;
    for (const [name, record] of records) {
      if (named && Object.hasOwn(named, name)) continue;
      if (named && (prune || record.source === 'document')) edit.accounts.push([name, null, record.source]);
      else {
        kept++;
        if (isNew) readAccount(catalog, name, record.config);
      }
    }
    if (catalog.unknownAccounts && !snapshot.catalog?.unknownAccounts) {
      const edited = new Set(edit.accounts.map(([name]) => name));
      edit.configured = [...records.keys()].filter((name) => !edited.has(name));
    }
    const { changes, warnings } = described(snapshot.catalog, records, edit);
    const undone = overwritten.map(
      (name) => `account ${quote(name)}: this replaces what was last written for it alone`,
    );
    return {
      ...edit,
      changes,
      warnings: [...undone, ...warnings],
      kept: named ? kept : 0,
      overwritten,
      commutes: true,
    };
  };
}

/** Writes one account. `edit` gives its new document, which is checked here. */
export function proposeAccount(
  name: string,
  edit: (record: AccountRecord | undefined, catalog: Catalog) => unknown,
  from?: number,
): ProposeEdit {
  return async (snapshot) => {
    if (!isName(name)) throw new Refusal('conflict', `${quote(name)} cannot be the name of an account`);
    const record = await snapshot.account(name);
    const catalog = snapshot.catalog ?? DEFAULT_CATALOG;
    const config = readAccount(catalog, name, await edit(record, catalog));
    const proposed: ConfigEdit = {
      catalog: snapshot.catalog ? undefined : catalog,
      accounts: same(config, record?.config) ? [] : [[name, config, 'api']],
      from,
    };
    const known = new Map(record && [[name, record]]);
    return { ...proposed, ...described(snapshot.catalog, known, proposed), kept: 0, overwritten: [] };
  };
}
