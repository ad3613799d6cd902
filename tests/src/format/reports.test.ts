import { readFileSync } from 'node:fs';
import { AllowanceHistory, completeInvoice } from '@meterline/migrations';
import { commitmentUse } from '@meterline/reports';
import { MemoryStore, Workspace } from '@meterline/state';
import { Directory } from '@meterline/terms';
import { expect, test } from 'vitest';
import { checkReports } from '../../../packages/reports/src/test-checks.ts';
import { sorted } from '../../../packages/reports/src/test-support.ts';
import type { Snapshot } from './snapshot.ts';

/** What a release had published, and the terms that it had stored. */
async function published(format: number) {
  const file = new URL(`../../fixtures/format-${format}.json`, import.meta.url);
  const { records, redis, shards }: Snapshot = JSON.parse(readFileSync(file, 'utf8')).snapshot;
  const directories = [];
  for (let shard = 0; shard < shards; shard++) {
    const store = new MemoryStore();
    for (const key of ['catalogs', 'profiles']) {
      const fields = Object.entries(redis[`format-fixture:{format-fixture:${shard}}:windowing:${key}`]);
      store.apply(fields.map(([field, value]) => ({ key, field, value })));
    }
    directories.push(await Directory.open(new Workspace(store)));
  }
  const outputs = records.filter(({ topic }) => /\.(invoices|settlements)$/.test(topic));
  const { invoices, ...rest } = sorted(outputs.map(({ value }) => JSON.parse(value)));
  const termsOf = async (account: string) => directories.find((one) => one.profileOf(account)).termsOf(account);
  return { ...rest, invoices: invoices.map(completeInvoice), termsOf };
}

test.each([
  [1, '100', '50'],
  [2, '130', '20'],
])('the invoices of format %i, which have no trace, are explained and exported', async (format, used, remaining) => {
  const [billed, seen] = [await published(format), new Set<string>()];
  await checkReports(billed, seen);
  expect([...seen]).toEqual(expect.arrayContaining(['usage', 'allowance', 'credit', 'tax', 'UsageUsed']));
  const uses = [];
  for (const { subject, data } of billed.invoices) {
    uses.push(...commitmentUse(new AllowanceHistory(await billed.termsOf(subject)).complete(data)));
  }
  expect(uses[0]).toMatchObject({ type: 'pack', size: '150', used, remaining });
});
