import {
  NEVER,
  outputEvent,
  resolveAccount,
  type WarningEvent,
  type AccountDocument,
  type Catalog,
} from '@meterline/contracts';
import { writtenOf } from '@meterline/migrations';
import {
  addsBefore,
  currencyOf,
  configWarningsOf,
  type ConfigWarning,
  type Terms,
  editReachesBefore,
  openProfile,
  reviseProfile,
  same,
  type Directory,
  type Profile,
} from '@meterline/terms';
import type { Outputs } from './account.ts';
import type { Head } from './head.ts';
import { behindHorizonWarning, currencyWarning } from './warnings.ts';

export interface Edit {
  version: number;
  previousVersion: number;
  now: number;
  horizon: number;
  /** What it changes in place takes effect from then on. Left out, from the horizon. */
  from?: number | undefined;
}

const reachOf = ({ version, horizon, from = horizon }: Edit) =>
  from > horizon ? { version, from, horizon } : { version, from: horizon };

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

/** Returns whether the catalog changed. If it did, every account must be configured again. */
export function configureCatalog(directory: Directory, catalog: Catalog, edit: Edit, { feed }: Outputs): boolean {
  if (same(catalog, directory.catalog.catalog)) return false;
  const revision = { ...reachOf(edit), catalog };
  directory.addCatalog(revision);
  feed.push({ type: 'catalog', revision });
  return true;
}

/** Gives an account that is not configured the defaults. */
export function openAccount(directory: Directory, name: string, outputs: Pick<Outputs, 'feed'>, now = NEVER): void {
  const { version, from, horizon = from } = directory.catalog;
  const profile = openProfile(directory.catalogRevisions, {}, { version, horizon, now });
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
  let profile = stored
    ? reviseProfile(stored, { ...reach, catalog, config, now, started })
    : openProfile(directory.catalogRevisions, written, edit);
  if (fixed && !stored.currency) profile = { ...(profile ?? stored), currency: before.currency };
  if (stored && !same(written, writtenOf(stored))) profile ??= stored;
  if (profile) store(directory, name, { ...profile, written }, outputs);

  const after = directory.termsOf(name);
  if (after.version === version) outputs.events.push(...newConfigWarnings(name, before, after));
  if (horizon === 0 || after.version !== version) return;
  const earlier = after.upTo(previousVersion);
  const cutOff =
    reach.from > horizon
      ? addsBefore(earlier, after, horizon)
      : editReachesBefore(earlier, after, head.skus, { start: head.firstActivity, end: horizon });
  if (cutOff) outputs.events.push(behindHorizonWarning(name, after, version, horizon));
}
