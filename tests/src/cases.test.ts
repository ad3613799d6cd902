import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { bill } from '@meterline/engine';
import { Decimal, sumDecimals } from '@meterline/money';
import { afterAll, describe, expect, test } from 'vitest';
import { count, interval, jsonLines, meterline, readCases } from './support/index.ts';

const cases = readCases();
const plain = (number) => new Decimal(number).toFixed();
const ofType = (events, type) => events.filter((event) => event.type === type);
const sorted = (rows) => rows.map((row) => row.join(' ')).sort();

function check(outputs, expected) {
  const issued = ofType(outputs, 'invoice.issued');
  const wanted = expected.invoices.map(({ account, periodEnd, total, lines, meters = {} }) => {
    const invoice = issued.find(
      ({ subject, data }) => subject === account && Date.parse(data.periodEnd) === Date.parse(periodEnd),
    );
    expect(plain(invoice.data.total)).toBe(plain(total));
    for (const type of new Set([...invoice.data.lines.map((line) => line.type), ...Object.keys(lines)])) {
      const sum = sumDecimals(ofType(invoice.data.lines, type).map(({ amount }) => amount));
      expect(plain(sum), type).toBe(plain(lines[type] ?? 0));
    }
    for (const [sku, figures] of Object.entries(meters)) {
      const meter = ofType(invoice.data.lines, 'usage_fee')[0].meters.find((one) => one.sku === sku);
      for (const [name, value] of Object.entries(figures))
        expect(plain(meter[name]), `${sku} ${name}`).toBe(plain(value));
    }
    return invoice;
  });
  expect(issued.filter((invoice) => !wanted.includes(invoice) && plain(invoice.data.total) !== '0')).toEqual([]);

  if (expected.records) {
    const row = (hour, { sku, seconds, amount }) => [Date.parse(hour), sku, seconds, plain(amount)];
    const records = ofType(outputs, 'period.settled').flatMap(({ data }) =>
      data.records.map((one) => row(data.start, one)),
    );
    expect(sorted(records)).toEqual(sorted(expected.records.map((one) => row(one.hour, one))));
  }
  if (expected.arrears) {
    const row = (account, { at, status }) => [account, Date.parse(at), status];
    const changes = ofType(outputs, 'arrears.changed').map(({ subject, data }) => row(subject, data));
    expect(sorted(changes)).toEqual(sorted(expected.arrears.map((one) => row(one.account, one))));
  }
}

test.each(cases)('$name: $about', async ({ config, events, until, expect: expected }) => {
  const outputs = await bill({ config, events, until, withRecords: true });
  check(outputs, expected);
  expect(await bill({ config, events, until })).toEqual(outputs.filter(({ type }) => type !== 'period.settled'));
  const twiceAndBackwards = [...events, ...events].reverse();
  expect(await bill({ config, events: twiceAndBackwards, until, withRecords: true })).toEqual(outputs);
});

describe('the bill command', () => {
  const folder = mkdtempSync(join(tmpdir(), 'meterline-'));
  afterAll(() => rmSync(folder, { recursive: true }));

  async function run(config, input, flags = [], env = {}) {
    const file = join(folder, 'billing.json');
    writeFileSync(file, JSON.stringify(config));
    const result = await meterline(['bill', '--config', file, '--format', 'json', ...flags, '-'], { input, env });
    return {
      ...result,
      events: result.stdout
        .split('\n')
        .filter(Boolean)
        .map((line) => JSON.parse(line)),
    };
  }

  const config = { skus: { vm: { measure: 'time', price: '1' } } };
  const day = interval('acme', '2026-01-02T00:00:00+08:00', '2026-01-03T00:00:00+08:00');

  test('bills standard input on a host in another zone', async () => {
    const example = cases.find(({ name }) => name === 'usage-kathmandu');
    const flags = ['--until', example.until, '--emit', 'invoice.issued,period.settled'];
    const { code, events } = await run(example.config, jsonLines(example.events), flags, { TZ: 'America/Santiago' });
    expect(code).toBe(0);
    check(events, example.expect);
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
    expect(events[0].data.lines[0].meters).toMatchObject([{ sku: 'calls', used: '7', unpriced: '7' }]);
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
