import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { tempFolder } from '@meterline/testing';
import { expect, test } from 'vitest';
import { cloudEvent, jsonLines, meterline } from './support/index.ts';

const example = (name) => fileURLToPath(new URL(`../../examples/month/${name}`, import.meta.url));
const CONFIG = ['--config', example('billing.yaml')];
const MONTH = [...CONFIG, example('usage.jsonl'), example('counts.csv')];
const run = (words, rest = MONTH) => meterline([...words.split(' '), ...rest]);

test('explain shows the late job behind a correction', async () => {
  const { code, stdout } = await run('explain --account lotus-labs --line 5');
  expect(code).toBe(0);
  expect(stdout).toMatch(/Line 5: Usage in an earlier period, 2026-03-01 to 2026-04-01: 17\.50/);
  expect(stdout).toMatch(/train-2 +7 +17\.50/);
  expect(stdout).toMatch(/2026-03-31 01:00 \+05:45 +1 +2\.50/);
});

test('estimate counts 720 hours, a month of disk, tiers and tax', async () => {
  const { stdout } = await run('estimate --account harbor-games --format json vm=2 disk=100 egress=300', CONFIG);
  // 288 + 8 + 200 x 0.09 = 314, and 8.875% of it.
  expect(JSON.parse(stdout)).toMatchObject({ currency: 'USD', tax: '27.87', total: '341.87' });
});

test('bill tells of an invoice that is held, issued late and replaced', async () => {
  const act = (type, day, data) => cloudEvent(type, 'shop', `2026-${day}T12:00:00Z`, data);
  const events = [
    act('usage.count', '03-05', { sku: 'egress', quantity: 200 }),
    act('invoice.held', '03-06', { reason: 'Looks high' }),
    act('invoice.approved', '04-10', {}),
    act('invoice.reissued', '04-12', { invoice: 1, reason: 'Wrong address' }),
  ];
  const { stdout } = await meterline(['bill', ...CONFIG, '--until', '2026-04-20T00:00:00Z', '-'], {
    input: jsonLines(events),
  });
  expect(stdout.match(/^Invoice \d for shop.*/gm)).toEqual([
    expect.stringContaining('2026-03-01 to 2026-04-01, issued 2026-04-10, due'),
    expect.stringContaining('2026-03-01 to 2026-04-01, replaces invoice 1, issued 2026-04-12, due'),
  ]);
});

test('bill says that it issued nothing because the invoice is held', async () => {
  const config = join(tempFolder(), 'config.json');
  writeFileSync(
    config,
    JSON.stringify({ skus: { calls: { measure: 'sum', price: 1 } }, accounts: { shop: { review: { always: true } } } }),
  );
  const input = jsonLines([cloudEvent('usage.count', 'shop', '2026-03-05T00:00:00Z', { sku: 'calls', quantity: 1 })]);
  expect(await meterline(['bill', '--config', config, '-'], { input })).toMatchObject({
    stdout: 'No invoice has been approved.\n',
    stderr: expect.stringContaining('no invoice was issued: what is due is held for approval'),
  });
});

test('export writes the journal of an account and a month, and the books of all', async () => {
  const lines = async (words) => (await run(`export ${words}`, MONTH)).stdout.trimEnd().split('\n');
  const march = '--account harbor-games --from 2026-03-31 --to 2026-04-01';
  expect(await lines(`journal ${march}`)).toContain(
    '2026-03-31,4,harbor-games,revenue:vm,,14.00,USD,INV-harbor-games-000002',
  );
  expect(await lines(`journal ${march} --format hledger`)).toContain(
    '2026-03-31 (4) harbor-games | billed INV-harbor-games-000002  ; account:harbor-games',
  );
  expect(await lines('revenue --account harbor-games')).toContain('2026-03,USD,vm,14.00');
  // 743 of the pool's 4,415 hours are in March.
  expect(await lines('deferred-revenue --account harbor-games')).toContain(
    '2026-03,USD,0.00,1200.00,201.95,0.00,998.05',
  );
  expect(await lines('trial-balance --to 2026-03-01')).toEqual(['month,currency,ledger,opening,debit,credit,closing']);
});

test('export writes the hours that were asked for to a file', async () => {
  const folder = tempFolder();
  const output = join(folder, 'records.csv');
  const words = 'export records --account tern-studio --from 2026-03-09T13:00:00Z --to 2026-03-09T14:00:00Z';
  expect(await run(words, [...MONTH, '--output', output])).toEqual({ code: 0, stdout: '', stderr: '' });
  const [start, end] = ['2026-03-09T14:00:00+01:00', '2026-03-09T15:00:00+01:00'];
  expect(readFileSync(output, 'utf8').split('\n').slice(1)).toEqual([
    `tern-studio,${start},0,render-1,vm,stopped,${start},${end},3600,1,0.02,0.02,USD,`,
    '',
  ]);
});

test('export writes each invoice as a PDF, with the fonts that were built into the command', async () => {
  const folder = join(tempFolder(), 'invoices');
  const file = join(folder, 'INV-tern-studio-000001.pdf');
  const result = await run('export pdf --account tern-studio', [...MONTH, '--output', folder]);
  expect(result).toEqual({ code: 0, stdout: `${file}\n`, stderr: '' });
  expect(readFileSync(file, 'latin1')).toMatch(/^%PDF[^]*NotoSans/);
});

test.each([
  ['explain', MONTH, 'say which account with --account'],
  ['explain --account nobody', MONTH, 'there is no account "nobody"'],
  ['explain --account tern-studio --invoice 4', MONTH, 'has no invoice 4; its latest is 1'],
  ['explain --account tern-studio --resource x', MONTH, 'the resource "x" has no usage'],
  ['export focus', CONFIG, '--config and --until go with files'],
  ['export focus', [example('usage.jsonl')], 'files of events need --config'],
  ['explain --account tern-studio --group-by x', MONTH, 'no SKU has the dimension "x"'],
  ['export invoices --format hledger', MONTH, "only the journal can be written in hledger's format"],
  ['export invoices --from 2026-03-01', MONTH, 'must be times with an offset'],
  ['export journal --account nobody', MONTH, 'there is no account "nobody"'],
  ['export pdf', MONTH, 'PDFs need a folder'],
  ['estimate cpu=1', CONFIG, 'the SKU "cpu" is not configured'],
  ['estimate vm=-1', CONFIG, 'the quantity is negative'],
  ['estimate vm=1 --account nobody', CONFIG, 'the account "nobody" is not configured'],
])('%s is refused with its cause', async (words, rest, cause) => {
  expect(await run(words, rest)).toEqual({ code: 2, stdout: '', stderr: expect.stringContaining(cause) });
});
