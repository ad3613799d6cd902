import { Views } from '@meterline/engine';
import { expect, test } from 'vitest';
import { checkReports } from '../../packages/reports/src/test-checks.ts';
import { billedUnder, sorted } from '../../packages/reports/src/test-support.ts';
import { UNHURRIED, check } from '../../packages/testing/src/properties/check.ts';
import { logOf, run } from '../../packages/testing/src/properties/log.ts';
import { edited } from '../../packages/testing/src/properties/scenarios.ts';
import { readCases } from './support/cases.ts';

test.each(readCases())('the reports of $name add up', async ({ config, events, until }) => {
  await checkReports(await billedUnder(config, events, until), new Set());
});

test("the reports of the reference model's scenarios add up, through edits", UNHURRIED, async () => {
  const seen = new Set<string>();
  await check(edited, 24, async ({ scenario, edits }) => {
    const { events, stores } = await run(logOf(scenario, edits));
    const terms = await new Views([stores], () => 0).read('acme', (view) => view.terms);
    await checkReports({ ...sorted(events), termsOf: async () => terms }, seen);
  });
  expect([...seen]).toEqual(expect.arrayContaining(['usage', 'allowance', 'UsageUsed', 'UsageUnused']));
});
