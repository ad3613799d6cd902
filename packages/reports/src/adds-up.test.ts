import { expect, test } from 'vitest';
import { checkReports } from './test-checks.ts';
import { randomAccounts } from './test-scenarios.ts';
import { withoutTrace } from './test-support.ts';

test('with the trace or without, every report adds up, with nothing unexplained and remainders within rounding', async () => {
  const [traced, untraced] = [new Set<string>(), new Set<string>()];
  for await (const account of randomAccounts(15 * Number(process.env.METERLINE_PROPERTY_SCALE ?? 1))) {
    await checkReports(account, traced);
    await checkReports(withoutTrace(account), untraced);
  }
  const categories = 'Adjustment Credit Purchase Tax Usage UsageUnused UsageUsed';
  const kinds =
    'allowance changed_since credit discount fee minimum rate rerated rounded_up rounding surcharge tax usage';
  for (const seen of [traced, untraced]) {
    expect([...seen]).toEqual(expect.arrayContaining(`${categories} ${kinds}`.split(' ')));
  }
});
