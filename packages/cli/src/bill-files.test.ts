import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { afterAll, afterEach, expect, test, vi } from 'vitest';
import { billFiles } from './bill-files.ts';

const folder = mkdtempSync(join(tmpdir(), 'meterline-bill-'));
afterAll(() => rmSync(folder, { recursive: true }));
afterEach(() => vi.restoreAllMocks());

function file(name, text) {
  writeFileSync(join(folder, name), text);
  return join(folder, name);
}

const config = file('config', '{ timeZone: UTC, skus: { calls: { measure: sum, price: 1 } } }');
const T = '2026-01-15T09:30:00Z';
const counts = (...rows) => file('usage', ['account,sku,quantity,time', ...rows].join('\n'));

async function bill(files, flags) {
  const [notes, totals] = [[], {}];
  vi.spyOn(console, 'error').mockImplementation((note) => notes.push(note));
  const onEvent = ({ type, subject, data }) => type === 'invoice.issued' && (totals[subject] = data.total);
  return { ...(await billFiles(files, { config, withRecords: false, onEvent, ...flags })), notes, totals };
}

test.each([
  // 40 hours at 0.05, 12.5 GB at 0.08 and 10 at 0.12; 24 hours.
  ['focus', 'focus.csv', { acme: '4.20', birch: '1.20' }],
  // 64 x 2.5 hours at 0.02 and 8 x 4 at 0.25; 4 x 3.75 at 0.02.
  ['sacct', 'sacct.txt', { physics: '11.20', biology: '0.30' }],
  // Large 0.60 + 0.16 and small 0.20 + 0.10; small 1.00 + 0.60.
  ['gateway', 'gateway.csv', { acme: '1.06', birch: '1.60' }],
])('the example import %s', async (as, usage, totals) => {
  const example = (name) => fileURLToPath(new URL(`../../../examples/imports/${name}`, import.meta.url));
  const result = await bill([example(usage)], { as, config: example(`${as}.yaml`) });
  expect([result.totals, result.clean]).toEqual([totals, true]);
  expect(result.notes).toContainEqual(expect.stringMatching(/skipped 1 row /));
});

test.each([
  [[], undefined, /hold no events/],
  [['a,calls,x,never'], undefined, /every event was rejected/],
  [[`a,calls,1,${T}`], Date.UTC(2026, 1, 1) / 1000, /stopped at 2026-02-01T00:00:00Z, .* 3600 seconds after its end/],
])('says why %j gives no invoice', async (rows, until, why) => {
  expect((await bill([counts(...rows)], { until })).whyNoInvoice).toMatch(why);
});

test('the clock stops at the close of an account that ends, and repeats are counted', async () => {
  const ending = file(
    'ending',
    '{ timeZone: UTC, skus: { calls: { measure: sum, price: 1 } }, accounts: { a: { end: 2026-01-20T13:00:32Z } } }',
  );
  const usage = counts(`a,calls,2,${T}`);
  const { totals, pipeline } = await bill([usage, usage], { config: ending });
  expect([totals, pipeline.clock]).toEqual([{ a: '2.00' }, Date.UTC(2026, 0, 20, 14, 5) / 1000]);
  expect(pipeline.counts.duplicate).toBe(1);
});

test('a SKU that meters a built-in type keeps its meaning', async () => {
  const mapped = file('mapped', '{ skus: { fees: { measure: sum, price: 3, event: { type: charge.added } } } }');
  const event = { specversion: '1.0', id: '1', source: 's', type: 'charge.added', subject: 'a', time: T, data: {} };
  expect((await bill([file('events', JSON.stringify(event))], { config: mapped })).totals).toEqual({ a: '3.00' });
});

test('a flood of rejections hides no warning', async () => {
  const { notes, whyNoInvoice } = await bill([counts(...Array(30).fill('a,calls,x,never'), `a,other,1,${T}`)]);
  expect(notes.slice(20)).toEqual([
    expect.stringMatching(/^warning: a: SKU "other" .*\(unpriced\)$/),
    expect.stringMatching(/^and 10 more rejections \(invalid_event\)/),
  ]);
  expect(whyNoInvoice).toBeUndefined();
});
