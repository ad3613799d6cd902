import { secondsOf } from '@meterline/calendar';
import { readConfig } from '@meterline/contracts';
import { MemoryStore, Workspace } from '@meterline/state';
import { Directory, openProfile } from '@meterline/terms';
import { expect, test } from 'vitest';
import { staleAfterUpgrade } from './stale-hours.ts';

const settled = { start: secondsOf('2026-01-05T00:00:00Z'), end: secondsOf('2026-01-25T00:00:00Z') };

async function isSettledAgain(format, sku, acme = {}, stored = {}) {
  const { accounts, ...catalog } = readConfig({
    timeZone: 'UTC',
    skus: { it: { price: 1, ...sku } },
    accounts: { acme },
  });
  const directory = await Directory.open(new Workspace(new MemoryStore()));
  directory.addCatalog({ version: 1, from: 0, catalog });
  const terms = directory.termsUnder(
    openProfile(directory.catalogs.revisions, accounts.acme, { version: 1, horizon: 0, now: 0 }),
  );
  const period = terms.calendar.periodAt(settled.start);
  const stale = staleAfterUpgrade(
    format,
    { terms, period, skus: ['it'], unpriced: [], reversed: [], ...stored },
    settled,
  );
  return stale.start === settled.start && stale.end === settled.end;
}

const holding = (one) => ({ subscriptions: { one: { start: '2026-01-11', ...one } } });
const rated = (...values) => ({ dimensions: ['zone'], rates: values.map((zone) => ({ where: { zone }, price: 2 })) });
const saving = holding({ type: 'savings-plan', hourly: 1, rates: { it: 0.5 } });
const percentile = { measure: 'percentile' };

test.each([
  ['a level whose price changes', { measure: 'max', changes: [{ from: '2026-01-11', price: 2 }] }],
  ['a level under a discount that starts', { measure: 'unique' }, holding({ type: 'discount', percent: 5 })],
  ['a percentile of an account that starts', percentile, { start: '2026-01-03' }],
  ['intervals on a percentile', percentile, {}, { unpriced: ['it'] }],
  ['usage that a list of rates left unpriced', rated('a'), {}, { unpriced: ['it'] }],
  ['a narrower rate', rated(['a', 'b'], 'a')],
  ['a rate under a savings plan', rated('a'), saving],
  ['free usage under a reservation', { price: 0 }, holding({ type: 'reservation', sku: 'it', count: 1, rate: 0 })],
  ['a reversal among dimensions', { measure: 'sum', dimensions: ['zone'] }, {}, { reversed: ['it'] }],
  ['a run with a minimum length', { minimumSeconds: 60 }],
])('the hours of format 2 are settled again for %s', async (_, sku, account = {}, stored = {}) => {
  expect([await isSettledAgain(2, sku, account, stored), await isSettledAgain(3, sku, account, stored)]).toEqual([
    true,
    false,
  ]);
});

test.each([
  ['a level with one stretch', percentile],
  ['plain rates', rated('a', 'b')],
  ['a savings plan on one price', {}, saving],
  ['a reversal with no dimensions', { measure: 'sum' }, {}, { reversed: ['it'] }],
])('they are left alone for %s', async (_, sku, account = {}, stored = {}) => {
  expect(await isSettledAgain(2, sku, account, stored)).toBe(false);
});
