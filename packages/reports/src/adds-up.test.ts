import { expect, test } from 'vitest';
import { checkReports } from './test-checks.ts';
import { randomAccounts } from './test-scenarios.ts';

test('every report adds up exactly, with nothing unexplained and remainders within rounding', async () => {
  const seen = new Set<string>();
  for await (const account of randomAccounts(15 * Number(process.env.METERLINE_PROPERTY_SCALE ?? 1)))
    await checkReports(account, seen);
  const categories = 'Adjustment Credit Purchase Tax Usage UsageUnused UsageUsed';
  const kinds =
    'allowance changed_since credit discount fee minimum rate rerated rounded_up rounding surcharge tax usage';
  expect([...seen]).toEqual(expect.arrayContaining(`${categories} ${kinds}`.split(' ')));
});
