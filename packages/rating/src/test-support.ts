// For this package's tests: the terms of one account on UTC, and totals in January 2026.
import { secondsOf } from '@meterline/calendar';
import { readConfig } from '@meterline/contracts';
import { MemoryStore, Workspace } from '@meterline/state';
import { Directory, openProfile, type Drawn, type Profile, type Terms, type UsageTotal } from '@meterline/terms';
import { ratePeriod } from './period-bill.ts';

export const day = (date: string) => `2026-${date}T00:00:00Z`;
export const [JAN, MID, FEB] = [day('01-01'), day('01-16'), day('02-01')];

/** A subscription with no `start` starts on 1 January. */
export async function termsOf(
  skus: object,
  subscriptions: Record<string, object> = {},
  { plans = {}, ...account }: Record<string, unknown> = {},
): Promise<Terms> {
  const started = Object.entries(subscriptions).map(([id, one]) => [id, { start: '2026-01-01', ...one }] as const);
  const acme = { ...account, subscriptions: Object.fromEntries(started) };
  const { accounts, ...catalog } = readConfig({ timeZone: 'UTC', skus, plans, accounts: { acme } });
  const directory = await Directory.open(new Workspace(new MemoryStore()));
  directory.addCatalog({ version: 1, from: 0, catalog });
  const opening = { version: 1, horizon: 0, now: 0 };
  return directory.termsUnder(openProfile(directory.catalogs.revisions, accounts?.acme ?? {}, opening) as Profile);
}

export const counted = (sku: string, from: string, quantity: string, more = {}): UsageTotal => ({
  ...{ sku, measure: 'sum', pieceStart: secondsOf(from), part: 'running' },
  ...{ subscription: '', rate: '', dimensions: '', quantity, ...more },
});

export function january(terms: Terms, usage: UsageTotal[], drawn: Drawn = new Map(), options = {}, until = FEB) {
  const period = terms.calendar.periodAt(secondsOf(JAN));
  return ratePeriod(
    terms,
    { period, usage, charges: [], forgiven: [], active: true },
    drawn,
    secondsOf(until),
    options,
  );
}
