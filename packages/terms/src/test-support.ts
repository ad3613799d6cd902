// For this package's tests: the terms of one account on UTC. A date such as `01-16` is in 2026.
import { formatInstant, secondsOf } from '@meterline/calendar';
import { readConfig, resolveAccount } from '@meterline/contracts';
import { Catalogs } from './catalogs.ts';
import { reviseProfile, type Profile } from './profile.ts';
import { Terms } from './terms.ts';

export const at = (date: string) => secondsOf(`2026-${date}T00:00:00Z`);
export const dateOf = (instant: number) => formatInstant(instant).slice(5, 10);

interface Document {
  skus?: object;
  plans?: object;
  account?: object;
  /** The horizon when it was applied. Left out, it reaches all the way back. */
  from?: string;
}

/** After each of these configurations was applied, in order. `calls` cost 1 unless `skus` says otherwise. */
export function termsOf(...documents: Document[]): Terms {
  let catalogs = new Catalogs();
  let profile: Profile | undefined;
  for (const [index, { skus, plans = {}, account = {}, from }] of documents.entries()) {
    const all = { calls: { measure: 'sum', price: 1 }, ...skus };
    const { accounts, ...catalog } = readConfig({ timeZone: 'UTC', skus: all, plans, accounts: { acme: account } });
    const revision = { version: index + 1, from: from ? at(from) : 0, catalog };
    const config = resolveAccount(catalog, accounts?.acme ?? {});
    catalogs = catalogs.with(revision);
    profile = reviseProfile(profile, { ...revision, config, now: revision.from, started: index > 0 }) ?? profile;
  }
  return new Terms(catalogs, profile as Profile);
}

export const january = (terms: Terms) => terms.calendar.periodAt(at('01-01'));
