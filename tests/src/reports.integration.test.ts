import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { testEnv } from '@meterline/testing';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { Stack, cloudEvent, interval, jsonLines, meterline } from './support/index.ts';

const UNTIL = '2026-03-02T00:00:00Z';
const priced = (price) => ({
  timeZone: 'UTC',
  skus: { vm: { measure: 'time', price, roundUp: 'hour' } },
  accounts: { acme: { taxRate: '0.1', prices: { vm: { price: '1.5' } } }, other: {} },
});
const events = [
  interval('acme', '2026-01-30T00:00:00Z', '2026-01-30T02:30:00Z'),
  interval('other', '2026-01-30T00:00:00Z', '2026-01-30T01:00:00Z'),
  {
    ...interval('acme', '2026-01-30T01:00:00Z', '2026-01-30T03:00:00Z', { resource: 'late' }),
    recordedtime: '2026-02-05T00:00:00Z',
  },
  {
    ...{ specversion: '1.0', id: 'outage', source: 'test', type: 'invoice.credited', subject: 'acme' },
    ...{ time: '2026-02-06T00:00:00Z', data: { invoice: 1, amount: '1.10', reason: 'Outage' } },
  },
  interval('held', '2026-01-30T00:00:00Z', '2026-01-30T01:00:00Z'),
  cloudEvent('invoice.held', 'held', '2026-01-31T00:00:00Z', { reason: 'Looks low' }),
  ...['2026-02-07', '2026-02-09'].map((day) => ({
    ...interval('held', '2026-01-30T00:00:00Z', '2026-01-30T01:00:00Z', { resource: `of-${day}` }),
    recordedtime: `${day}T00:00:00Z`,
  })),
  cloudEvent('invoice.approved', 'held', '2026-02-08T00:00:00Z', {}),
  cloudEvent('invoice.reissued', 'held', '2026-02-10T00:00:00Z', { invoice: 1, reason: 'One more machine' }),
];

let folder, stack;

beforeAll(async () => {
  folder = mkdtempSync(join(tmpdir(), 'meterline-reports-'));
  writeFileSync(join(folder, 'config.json'), JSON.stringify(priced('2')));
  stack = await Stack.open(testEnv());
  await stack.apply(priced('2'));
  await stack.play(events, UNTIL);
  stack.startWorkers();
  await stack.settle();
});

afterAll(async () => {
  await stack?.close();
  rmSync(folder, { recursive: true });
});

test.each([
  ['explain --account acme --invoice 1 --hours', 'revised after this invoice'],
  ['explain --account acme --format json', '{"resource":"late","quantity":"2","amount":"3"}'],
  ['explain --account held --invoice 1 --format json', '"changedLater":{"quantity":"1","amount":"2"}'],
  ['explain --account held --invoice 2', 'of-2026-02-09'],
  ['export records --account acme', ',1,late,vm,'],
  ['export invoices', 'usage_correction'],
  ['export focus', 'other/1'],
  ['export credit-notes', 'CN-acme-000001'],
  ['export ageing', 'other,USD,1,'],
  ['export journal', ',acme,revenue:vm,'],
  ['export journal --format hledger --account acme --from 2026-02-06', 'credit_note CN-acme-000001'],
  ['export trial-balance', '2026-02,USD,assets:receivable,'],
  ['export statement --account acme', 'credit_note'],
])('%s reads from the deployment what it reads from files', async (words, shown) => {
  const files = ['--config', join(folder, 'config.json'), '--until', UNTIL, '-'];
  const expected = await meterline([...words.split(' '), ...files], { input: jsonLines(events) });
  const { code, stdout, stderr } = await stack.run(words.split(' '));
  expect([code, stderr]).toEqual([0, '']);
  expect(stdout).toContain(shown);
  expect(stdout.split('\n').sort()).toEqual(expected.stdout.split('\n').sort());
});

test('estimate uses the configuration that was applied last', async () => {
  const total = async (...flags) =>
    JSON.parse((await stack.run(['estimate', 'vm=1', '--format=json', ...flags])).stdout).total;
  await stack.apply(priced('3'));
  // 720 hours at 3; at its own 1.5, with tax.
  expect([await total(), await total('--account=other'), await total('--account=acme')]).toEqual([
    '2160.00',
    '2160.00',
    '1188.00',
  ]);
});
