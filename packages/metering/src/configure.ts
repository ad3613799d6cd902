import { DEFAULT_ACCOUNT, type AccountConfig, type Catalog } from '@meterline/contracts';
import { currencyOf, editReachesBefore, reviseProfile, type Directory } from '@meterline/terms';
import type { Outputs } from './account.ts';
import type { Head } from './head.ts';
import { behindHorizonWarning, currencyWarning } from './warnings.ts';

/** One version of the configuration, with all of a shard's configured accounts. */
export interface ShardConfig {
  version: number;
  catalog: Catalog;
  accounts: [name: string, config: AccountConfig][];
}

export interface Edit {
  version: number;
  previousVersion: number;
  now: number;
  horizon: number;
}

/** Applies an edit to one account, after its catalog. */
export function configureAccount(
  directory: Directory,
  { name, head }: { name: string; head: Head },
  wanted: AccountConfig = DEFAULT_ACCOUNT,
  { version, previousVersion, now, horizon }: Edit,
  outputs: Outputs,
): void {
  const { catalog } = directory.catalog;
  const stored = directory.profileOf(name);
  const before = stored && directory.termsOf(name).upTo(previousVersion);
  const fixed =
    before && before.version > 0 && head.closedThrough > 0 && currencyOf(catalog, wanted) !== before.currency;
  if (fixed) outputs.events.push(currencyWarning(name, before, version, now));

  const config = fixed ? { ...wanted, plan: before.account.plan } : wanted;
  const started = head.settledThrough > 0 || head.closedThrough > 0 || (before?.firstActivity ?? now) < now;
  let profile = reviseProfile(stored, { version, from: horizon, catalog, config, now, started });
  if (fixed && !stored.currency) profile = { ...(profile ?? stored), currency: before.currency };
  if (profile) {
    directory.setProfile(name, profile);
    outputs.feed.push({ type: 'profile', account: name, profile });
  }

  const after = directory.termsOf(name);
  const past = { start: head.firstActivity, end: horizon };
  if (
    horizon > 0 &&
    after.version === version &&
    editReachesBefore(after.upTo(previousVersion), after, head.skus, past)
  ) {
    outputs.events.push(behindHorizonWarning(name, after, version, horizon));
  }
}
