import { resolveAccount, same, type AccountDocument } from '@meterline/contracts';
import type { CatalogRevision } from './catalogs.ts';
import type { ArrivedEdit } from './edits.ts';
import { reviseProfile, type AccountRevision, type Profile } from './profile.ts';

/** A new account's profile. It takes the `accountDefaults` of today, and those that are dated later from their dates. */
export function openProfile(
  catalogs: readonly CatalogRevision[],
  written: AccountDocument,
  { version, horizon, now, undoable }: ArrivedEdit,
): Profile | undefined {
  const { catalog } = catalogs.at(-1) as CatalogRevision;
  const isAhead = (revision: CatalogRevision) => revision.horizon !== undefined && revision.from > now;
  const ahead = catalogs.findIndex(isAhead);
  const steps = catalogs
    .slice(ahead < 0 ? -1 : ahead - 1)
    .map((revision) => ({ ...revision, config: resolveAccount(revision.catalog, written) }))
    .filter(({ config }, index, all) => !same(config, all[index - 1]?.config));
  const coming = steps.slice(steps.findLastIndex((step) => !isAhead(step)));
  const opened = coming.reduce<Profile | undefined>((profile, { from, config }, index) => {
    const next = coming[index + 1];
    const reach = index === 0 ? { from: horizon } : { from, horizon };
    const edit = { ...reach, version: next ? next.version - 1 : version, catalog, config, now, started: false };
    return reviseProfile(profile, edit) ?? profile;
  }, undefined);
  if (!opened || !undoable) return opened;
  const noted = (revision: AccountRevision): AccountRevision => ({
    ...revision,
    appliedAt: now,
    ...(revision.opens && revision.version < version && { openedIn: version }),
  });
  return { ...opened, revisions: opened.revisions.map(noted) };
}
