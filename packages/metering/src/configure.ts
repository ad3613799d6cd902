import { DAY_SECONDS } from '@meterline/calendar';
import {
  NEVER,
  currencyOf,
  outputEvent,
  same,
  resolveAccount,
  type WarningEvent,
  type AccountDocument,
  type Catalog,
} from '@meterline/contracts';
import { writtenOf } from '@meterline/migrations';
import {
  addsBefore,
  billsDiffer,
  configWarningsOf,
  type ConfigWarning,
  type Terms,
  editReachesBefore,
  openProfile,
  reachOf,
  redoRevisions,
  reviseProfile,
  type AccountHistory,
  type ArrivedEdit,
  type CatalogRevision,
  type Catalogs,
  type Directory,
  type Profile,
} from '@meterline/terms';
import type { MeteredAccount, Outputs } from './account.ts';
import { reopen } from './discard.ts';
import type { Head } from './head.ts';
import { behindHorizonWarning, currencyWarning } from './warnings.ts';

/** A rollback or revert, as far as it concerns a shard: the edits from `since` on, as they now read. */
export interface ShardUndo {
  since: number;
  /** Left out, the catalogs stay as they are. */
  catalogs?: [version: number, catalog: Catalog][] | undefined;
  /** Whether `accountDefaults` are among what is undone, so that the accounts which are not named are redone too. */
  everyone: boolean;
  accounts: [name: string, history: AccountHistory][];
}

export interface Edit extends ArrivedEdit {
  previousVersion: number;
  undo?: (Omit<ShardUndo, 'accounts'> & { accounts: ReadonlyMap<string, AccountHistory> }) | undefined;
}

function store(directory: Directory, account: string, profile: Profile, { feed }: Pick<Outputs, 'feed'>): void {
  directory.setProfile(account, profile);
  feed.push({ type: 'profile', account, profile });
}

/** Each is raised once, by the edit that gives rise to it. */
function newConfigWarnings(account: string, before: Terms | undefined, after: Terms): WarningEvent[] {
  const warnings = configWarningsOf(after);
  const identity = ({ code, subscription = '', about }: ConfigWarning) => [code, subscription, about];
  const known = before && warnings.length > 0 ? configWarningsOf(before).map(identity) : [];
  return warnings
    .filter((found) => !known.some((one) => same(one, identity(found))))
    .map((found) => {
      const { at, about, ...warning } = found;
      return outputEvent(
        'warning.raised',
        account,
        [...identity(found), after.version],
        after.calendar.format(at),
        warning,
      );
    });
}

/** The `acceptLateDays` that an edit leaves in force for now. A shard's first configuration has nothing to shorten. */
export function formerLateDays(catalogs: Catalogs, next: Catalog, { now, undoable }: Pick<Edit, 'now' | 'undoable'>) {
  const { version, catalog, formerLateDays: earlier = [] } = catalogs.lastStored;
  if (!undoable || version === 0) return [];
  const replaced = { days: catalog.acceptLateDays, until: now + DAY_SECONDS };
  return [...earlier, replaced].filter(({ days, until }) => days > next.acceptLateDays && until > now);
}

/** Each catalog that stays takes effect as it did when it was first applied. */
function redoCatalogs({ stored }: Catalogs, { since, catalogs = [] }: NonNullable<Edit['undo']>) {
  const redone = catalogs.map(([version, catalog]): CatalogRevision => {
    const { from, horizon } = stored.find((one) => one.version >= version) ?? (stored.at(-1) as CatalogRevision);
    return { version, from, ...(horizon !== undefined && { horizon }), catalog };
  });
  return { since, redone };
}

/** Returns whether the catalog changed. If it did, every account must be configured again. */
export function configureCatalog(directory: Directory, catalog: Catalog, edit: Edit, { feed }: Outputs): boolean {
  const { catalogs } = directory;
  const isUndone = edit.undo?.catalogs !== undefined && catalogs.lastStored.version < edit.version;
  if (!isUndone && same(catalog, catalogs.latest.catalog)) return false;
  const former = formerLateDays(catalogs, catalog, edit);
  const revision: CatalogRevision = {
    ...reachOf(edit),
    catalog,
    ...(former.length > 0 && { formerLateDays: former }),
    ...(edit.undo?.catalogs && { undo: redoCatalogs(catalogs, edit.undo) }),
  };
  directory.addCatalog(revision);
  feed.push({ type: 'catalog', revision });
  return true;
}

/** The history of an account that no edit has named since. One that only usage opened has an empty document. */
function unwritten(profile: Profile): AccountHistory {
  const written = writtenOf(profile);
  return { before: Object.keys(written).length > 0 ? written : null, writes: [] };
}

/** The profile with the edit's undoing, if that concerns the account. One that has invoices keeps their currency. */
function undone(directory: Directory, { name, head }: { name: string; head: Head }, before: Terms, edit: Edit) {
  const { undo, version, horizon, now } = edit;
  const stored = directory.profileOf(name) as Profile;
  const history = undo?.accounts.get(name) ?? (undo?.everyone ? unwritten(stored) : undefined);
  if (!undo || !history) return undefined;
  const { catalogs } = directory;
  const currency = head.closedThrough > 0 ? before.currency : undefined;
  // A close also moves `firstActivity`, to what the terms gave then.
  const firstUse = head.settledThrough > 0 ? head.firstActivity : NEVER;
  const redo = { ...history, version, horizon, now, since: undo.since, catalogs, firstUse, currency };
  const revision = redoRevisions(stored, redo);
  if (currency !== undefined && currency !== currencyOf(catalogs.latest.catalog, revision.config)) return undefined;
  return { ...stored, revisions: [...stored.revisions, revision] };
}

/** An account that is listed with no keys has the profile of one that usage opened, so its head tells them apart. */
export function markConfigured(account: MeteredAccount, isConfigured: boolean, outputs: Outputs): void {
  if (account.head.isConfigured === isConfigured) return;
  account.head.isConfigured = isConfigured;
  account.saveHead();
  if (isConfigured && account.head.isDiscarded) reopen(account, outputs);
}

/** Gives an account that is not configured the defaults. */
export function openAccount(directory: Directory, name: string, outputs: Pick<Outputs, 'feed'>, now = NEVER): void {
  const { version, from, horizon = from } = directory.catalog;
  const profile = openProfile(directory.catalogs.revisions, {}, { version, horizon, now });
  if (profile) store(directory, name, { ...profile, written: {} }, outputs);
}

/**
 * Applies an edit to one account, after its catalog. With no `document` the account stays as it was written, and only
 * takes up what the catalog changed. An empty one leaves it with the defaults.
 */
export function configureAccount(
  directory: Directory,
  { name, head }: { name: string; head: Head },
  document: AccountDocument | undefined,
  edit: Edit,
  outputs: Outputs,
): void {
  const { version, previousVersion, now, horizon } = edit;
  const { catalog } = directory.catalog;
  const stored = directory.profileOf(name);
  const written = document ?? (stored ? writtenOf(stored) : {});
  const wanted = resolveAccount(catalog, written);
  const before = stored && directory.termsOf(name).upTo(previousVersion);
  const fixed =
    before && before.version > 0 && head.closedThrough > 0 && currencyOf(catalog, wanted) !== before.currency;
  if (fixed) outputs.events.push(currencyWarning(name, before, version, now));

  const config = fixed ? { ...wanted, plan: before.account.plan, changes: before.account.changes } : wanted;
  const started = head.settledThrough > 0 || head.closedThrough > 0 || (before?.firstActivity ?? now) < now;
  const reach = stored ? reachOf(edit) : { version, from: horizon };
  const redone = before && undone(directory, { name, head }, before, edit);
  let profile = stored
    ? (reviseProfile(redone ?? stored, { ...reach, catalog, config, now, started }) ?? redone)
    : openProfile(directory.catalogs.revisions, written, edit);
  if (fixed && !stored.currency) profile = { ...(profile ?? stored), currency: before.currency };
  if (stored && !same(written, writtenOf(stored))) profile ??= stored;
  if (profile) store(directory, name, { ...profile, written }, outputs);

  const after = directory.termsOf(name);
  if (after.version === version) outputs.events.push(...newConfigWarnings(name, before, after));
  if (horizon === 0 || after.version !== version) return;
  const earlier = after.upTo(previousVersion);
  if (edit.undo) {
    // An undoing corrects whole periods, for as long as their hours are kept.
    const final = { start: head.firstActivity, end: head.expiredBefore ?? 0 };
    if (billsDiffer(earlier, after, head.skus, final))
      outputs.events.push(behindHorizonWarning(name, after, version, final.end));
    return;
  }
  const cutOff =
    reach.from > horizon
      ? addsBefore(earlier, after, horizon)
      : editReachesBefore(earlier, after, head.skus, { start: head.firstActivity, end: horizon });
  if (cutOff) outputs.events.push(behindHorizonWarning(name, after, version, horizon));
}
