// An account's revisions as they would be if some edits had never been made.
import { Calendar, DAY_SECONDS } from '@meterline/calendar';
import { NEVER, currencyOf, resolveAccount, same, type AccountDocument } from '@meterline/contracts';
import type { CatalogRevision, Catalogs } from './catalogs.ts';
import { inEffect, reachOf, type Revision } from './edits.ts';
import { openProfile } from './opening.ts';
import { UNCONFIGURED, nextRevision, type AccountRevision, type Profile } from './profile.ts';

/** What would have been written for an account. Null stands for no entry in the configuration. */
export interface AccountHistory {
  /** Before the first version that is redone. */
  before: AccountDocument | null;
  writes: { version: number; from?: number | undefined; config: AccountDocument | null }[];
}

export interface Redo extends AccountHistory {
  /** The version, horizon and time of the edit that undoes. */
  version: number;
  horizon: number;
  now: number;
  /** The first version that is redone. */
  since: number;
  /** Already redone. */
  catalogs: Catalogs;
  /** When the account first used anything, or NEVER. */
  firstUse: number;
  /** The currency of its invoices, if it has any. */
  currency: string | undefined;
}

/** The horizon and the time at which a version was applied. One that left no revision takes those of the next that did. */
function whenApplied(version: number, { revisions }: Profile, redo: Redo): { horizon: number; now: number } {
  const { stored } = redo.catalogs;
  const later: Revision[] = [...stored, ...revisions].filter((one) => one.version >= version && !one.undo);
  const [found] = later.sort((a, b) => a.version - b.version);
  if (!found) return { horizon: redo.horizon, now: redo.now };
  const horizon = found.horizon ?? found.from;
  const { acceptLateDays } = (stored.findLast((one) => one.version <= found.version) as CatalogRevision).catalog;
  return { horizon, now: found.appliedAt ?? Math.min(redo.now, horizon + acceptLateDays * DAY_SECONDS) };
}

/** The edits from `first` on that concern the account, in order. */
function stepsOf(profile: Profile, redo: Redo, first: number) {
  const catalogs = redo.catalogs.revisions.filter(({ version }) => version >= first);
  const versions = [...new Set([...catalogs, ...redo.writes].map(({ version }) => version))].sort((a, b) => a - b);
  return versions.map((version) => {
    const write = redo.writes.find((one) => one.version === version);
    const { from } = write ?? (catalogs.find((one) => one.version === version) as CatalogRevision);
    const known = redo.catalogs.revisions.filter((one) => one.version <= version);
    return { version, from, write, known, ...whenApplied(version, profile, redo) };
  });
}

/** The revisions of an account that its first usage opens, under the catalogs that were known then. */
function openedByUsage(known: readonly CatalogRevision[], written: AccountDocument | null, firstUse: number) {
  const { version, from, horizon = from } = known.at(-1) as CatalogRevision;
  return openProfile(known, written ?? {}, { version, horizon, now: firstUse })?.revisions ?? [];
}

/** An account that has invoices keeps its plan where an edit would give it another currency. */
function nextConfig(last: AccountRevision, { catalog }: CatalogRevision, written: AccountDocument | null, redo: Redo) {
  const wanted = resolveAccount(catalog, written ?? {});
  const isLocked = redo.currency === currencyOf(catalog, last.config) && redo.currency !== currencyOf(catalog, wanted);
  return isLocked ? { ...wanted, plan: last.config.plan, changes: last.config.changes } : wanted;
}

/** The revision that replaces those from `redo.since` on. Each edit that stays is applied again as of its own time. */
export function redoRevisions(profile: Profile, redo: Redo): AccountRevision {
  const calendar = new Calendar(profile.eras);
  const present = inEffect(profile.revisions);
  const opening = present[0]?.opens ? present[0] : undefined;
  const openedIn = opening ? (opening.openedIn ?? opening.version) : 0;
  const earlier = openedIn < redo.since ? present.filter(({ version }) => version < redo.since) : [];
  // An account that usage opened, and that nothing has edited since, is opened again under the defaults that stay.
  const kept = opening && earlier.length === 1 && !redo.before ? [] : earlier;
  const first = earlier.length > kept.length ? openedIn + 1 : redo.since;

  let revisions: readonly AccountRevision[] | undefined = kept.length > 0 ? kept : undefined;
  let written = redo.before;
  for (const { write, known, ...edit } of stepsOf(profile, redo, first)) {
    const { version, now } = edit;
    if (!revisions && version > openedIn && (written || redo.firstUse <= now)) {
      const knownBefore = known.filter((one) => one.version < version);
      revisions = openedByUsage(knownBefore, written, Math.min(now, redo.firstUse));
    }
    if (write) written = write.config;
    if (!revisions) {
      if (written) revisions = openProfile(known, written, { ...edit, undoable: true })?.revisions;
      continue;
    }
    const last = revisions.at(-1) ?? UNCONFIGURED;
    const config = nextConfig(last, known.at(-1) as CatalogRevision, written, redo);
    if (same(config, last.config)) continue;
    const started = profile.revisions.find((one) => one.version === version)?.taxFrom !== 0;
    revisions = [...revisions, nextRevision(last, { ...reachOf(edit), config, now, started }, calendar)];
  }
  revisions ??= openedByUsage(redo.catalogs.revisions, written, redo.firstUse < NEVER ? redo.firstUse : redo.now);
  // An opening can have revisions under earlier versions than its own, so those are replaced too.
  const undo = { since: kept.length > 0 ? redo.since : 0, redone: revisions.slice(kept.length) };
  return { ...(revisions.at(-1) ?? UNCONFIGURED), version: redo.version, undo };
}
