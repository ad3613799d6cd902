import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { bill } from '@meterline/engine';
import { afterAll, describe, expect, test } from 'vitest';
import { expectBooks, expectOutcome, ofType } from './cases-outcome.ts';
import {
  billedJournals,
  bytesById,
  count,
  fileArguments,
  interval,
  jsonLines,
  meterline,
  readCases,
} from './support/index.ts';

const cases = readCases();
const isRemark = ({ type }) => type === 'event.rejected' || type === 'warning.raised';

test.each(cases.filter(({ files }) => !files))('$name: $about', async ({ config, events, until, expect: expected }) => {
  const outputs = await bill({ config, events, until, withRecords: true });
  expectOutcome(outputs, expected);
  expectBooks(await billedJournals(config, events, until), expected);
  expect(await bill({ config, events, until })).toEqual(outputs.filter(({ type }) => type !== 'period.settled'));

  // Remarks name the line or the event that came first.
  const disordered = await bill({ config, events: [...events, ...events].reverse(), until, withRecords: true });
  expectOutcome(disordered, expected);
  const bills = (all) => bytesById(all.filter((event) => !isRemark(event)));
  expect(bills(disordered)).toEqual(bills(outputs));
});

describe('the bill command', () => {
  const folder = mkdtempSync(join(tmpdir(), 'meterline-'));
  afterAll(() => rmSync(folder, { recursive: true }));

  async function run(config, input, flags = [], env = {}) {
    const file = join(folder, 'billing.json');
    writeFileSync(file, JSON.stringify(config));
    const words = ['bill', '--config', file, '--format', 'json', ...flags, ...(input ? ['-'] : [])];
    const result = await meterline(words, { input, env });
    return {
      ...result,
      events: result.stdout
        .split('\n')
        .filter(Boolean)
        .map((line) => JSON.parse(line)),
    };
  }

  test.each(cases.filter(({ files }) => files))('$name: $about', async (example) => {
    const twice = [example, { files: example.files }].flatMap((one) => fileArguments(one, folder));
    const flags = ['--until', example.until, ...twice];
    const { code, events } = await run(example.config, '', flags, { TZ: 'America/Santiago' });
    expect(code).toBe(0);
    expectOutcome(events, example.expect);
  });

  const config = { skus: { vm: { measure: 'time', price: '1' } } };
  const day = interval('acme', '2026-01-02T00:00:00+08:00', '2026-01-03T00:00:00+08:00');

  test('bills standard input on a host in another zone', async () => {
    const example = cases.find(({ name }) => name === 'usage-kathmandu');
    const flags = ['--until', example.until, '--emit', 'invoice.issued,period.settled'];
    const { code, events } = await run(example.config, jsonLines(example.events), flags, { TZ: 'America/Santiago' });
    expect(code).toBe(0);
    expectOutcome(events, example.expect);
  });

  test('stops by default at the close of the last period with an event', async () => {
    const { events } = await run(config, jsonLines([day]));
    expect(events.map(({ type, data }) => [type, data.periodEnd, data.total])).toEqual([
      ['invoice.issued', '2026-02-01T00:00:00+08:00', '24.00'],
    ]);
  });

  test('exits 1 for a rejected event, keeps its bytes, and bills the rest', async () => {
    const { code, events, stderr } = await run(config, `${jsonLines([day])}{"broken\n`);
    expect(code).toBe(1);
    expect(stderr).toContain(':2: ');
    expect(ofType(events, 'event.rejected')[0].data).toMatchObject({ code: 'invalid_event', original: '{"broken' });
    expect(ofType(events, 'invoice.issued')[0].data.total).toBe('24.00');
  });

  test('exits 1 for unpriced usage, and shows it', async () => {
    const { code, events, stderr } = await run(config, jsonLines([count('acme', day.time, { quantity: 7 })]));
    expect(code).toBe(1);
    expect(stderr).toContain('SKU "calls" has no price');
    expect(ofType(events, 'invoice.issued')[0].data.lines[0].meters).toMatchObject([
      { sku: 'calls', used: '7', unpriced: '7' },
    ]);
  });

  test.each([
    [{ skus: { vm: { prise: '1' } } }, [], 'price'],
    [config, ['--until', 'tomorrow'], 'with an offset'],
    [config, ['--emit', 'invoice'], 'invoice.issued'],
  ])('exits 2 when it cannot run: %#', async (document, flags, cause) => {
    const { code, stdout, stderr } = await run(document, jsonLines([day]), flags);
    expect([code, stdout]).toEqual([2, '']);
    expect(stderr).toContain(cause);
  });
});
