import { decodeEvent, readConfig } from '@meterline/contracts';
import { replay } from '@meterline/engine';
import { sumDecimals } from '@meterline/money';
import { createLog } from '@meterline/runtime';
import { Registry } from 'prom-client';
import { describe, expect, test } from 'vitest';
import { FileResults } from '../backends/files.ts';
import { createApi } from '../server.ts';
import { readApiSettings } from '../settings.ts';

const TOKENS = { operator: 'read-0123456789abcdef', acme: 'tied-0123456789abcdef' };
const pack = { type: 'pack', sku: 'calls', quantity: 100, start: '2026-01-01', months: 12, fee: 50 };
/** More than one page of the journal reads. */
const IDLE = Array.from({ length: 210 }, (_, index) => [`idle-${index}`, {}]);
const config = readConfig({
  timeZone: 'UTC',
  skus: { calls: { measure: 'sum', price: '1' } },
  accountDefaults: { graceDays: 99 },
  accounts: { acme: { review: { above: 500 } }, zeta: { subscriptions: { pack } }, ...Object.fromEntries(IDLE) },
});
const arrivals = [
  ['acme', '01-05', 'usage.count', { sku: 'calls', quantity: 100 }],
  ['zeta', '01-05', 'usage.count', { sku: 'calls', quantity: 40 }],
  ['acme', '01-20', 'invoice.held', { reason: 'possible fraud' }],
  ['acme', '02-03', 'invoice.approved', {}],
  ['acme', '02-04', 'payment.received', { amount: 30 }],
  ['acme', '02-05', 'payment.received', { amount: 7, assumes: { debt: '1' } }],
  ['acme', '02-06', 'invoice.reissued', { invoice: 1, reason: 'new address' }],
  ['acme', '02-07', 'invoice.credited', { invoice: 2, amount: 20, reason: 'disputed', writeOff: true }],
  ['acme', '02-10', 'usage.count', { sku: 'calls', quantity: 900 }],
].map(([subject, day, type, data], line) => {
  const time = `2026-${day}T10:00:00Z`;
  const original = JSON.stringify({ specversion: '1.0', id: `e${line}`, source: 's', type, subject, time, data });
  return { event: decodeEvent(original), original, origin: { file: '-', line } };
});
const results = new FileResults();
const until = Date.parse('2026-03-10T00:00:00Z') / 1000;
const { pipeline } = await replay(config, arrivals, { until, onEvent: (event) => results.add(event) });
const app = createApi({
  backend: results.backend(config, pipeline),
  grants: readApiSettings({ host: '127.0.0.1' }, { METERLINE_READ_TOKENS: `${TOKENS.operator},${TOKENS.acme}:acme` })
    .grants,
  log: createLog('test', 'silent'),
  metrics: new Registry(),
});

const call = (path, who = 'operator') =>
  app.inject({ url: `/api/v1${path}`, headers: { authorization: `Bearer ${TOKENS[who]}` } });
const get = async (path, who) => (await call(path, who)).json();

async function allEntries(path) {
  const entries = [];
  for (let next = ''; next !== null;) {
    const page = await get(path + (next && `&cursor=${next}`));
    entries.push(...page.entries);
    next = page.next;
  }
  return entries;
}

describe('the journal', () => {
  test.each([1, 3, 1000])(
    "pages of %i give each account's entries once, across accounts that have none",
    async (limit) => {
      const own = await Promise.all(['acme', 'zeta'].map((name) => allEntries(`/accounts/${name}/journal?limit=2`)));
      expect(own.map((entries) => entries.at(-1).number)).toEqual([1, 1]);
      expect(await allEntries(`/journal?limit=${limit}`)).toEqual(own.flatMap((entries) => entries.toReversed()));
    },
  );

  test('JSON, CSV and hledger select the same entries', async () => {
    const range = 'from=2026-02-04&to=2026-02-04T11:00:00+00:00';
    expect(await allEntries(`/journal?${range}`)).toMatchObject([
      { account: 'acme', kind: 'payment', date: '2026-02-04' },
    ]);
    for (const path of ['/journal', '/accounts/acme/journal']) {
      expect((await call(`${path}.csv?${range}`)).body.trim().split('\n').slice(1)).toEqual([
        '2026-02-04,3,acme,assets:cash,30.00,,USD,e4',
        '2026-02-04,3,acme,assets:receivable,,30.00,USD,e4',
      ]);
      expect((await call(`${path}.hledger?${range}`)).body.match(/^2026.*?\)/gm)).toEqual(['2026-02-04 (3)']);
    }
  });

  test.each([
    '/journal?from=February',
    '/journal.csv?to=2026-02-30',
    '/finance/revenue?from=2026-02',
    '/journal?cursor=x',
  ])('%s is refused', async (path) => {
    expect(await get(path)).toMatchObject({ status: 400, detail: expect.stringMatching(/^(from|to|cursor) must be/) });
  });
});

test("the accountant's reports agree with the journal", async () => {
  const postings = (await allEntries('/journal?limit=1000')).flatMap((entry) => entry.postings);
  const balanceOf = (name) => sumDecimals(postings.flatMap(({ ledger, amount }) => (ledger === name ? amount : [])));
  const { rows } = await get('/finance/trial-balance?from=2026-02-01');
  expect(rows.map(({ ledger }) => ledger)).toContain('expenses:bad-debt');
  for (const { ledger, closing } of rows) expect(closing, ledger).toBe(balanceOf(ledger).toFixed(2));
  expect((await get('/finance/revenue?to=2026-02-01')).rows.map(({ revenue }) => revenue)).toEqual(['100.00', '20.00']);
  expect((await call('/finance/deferred-revenue.csv?to=2026-02-01')).body).toBe(
    'month,currency,opening,billed,earned,credited,closing\n2026-01,USD,0.00,50.00,20.00,0.00,30.00\n',
  );
});

test('lists of invoices say what replaced one, and what was written off', async () => {
  const expected = [
    { number: 1, status: 'credited', replacedBy: 2, writtenOff: '0.00' },
    { number: 2, replaces: 1, writtenOff: '20.00', remaining: '50.00' },
  ];
  expect((await get('/invoices?search=acme')).documents).toMatchObject(expected);
  expect((await get('/accounts/acme/receivables')).receivables.toReversed()).toMatchObject(expected);
  expect((await call('/invoices.csv?search=acme')).body).toMatch(
    /,writtenOff,replaces,replacedBy\n.*,0.00,,2\n.*,20.00,1,\n$/,
  );
});

test('a replaced invoice is told apart in its month, and does not make its account look larger', async () => {
  expect((await get('/finance')).months.slice(-2)).toMatchObject([
    { period: '2026-01', total: '200.00', replaced: '100.00' },
    { period: '2025-12', total: '50.00', replaced: '0.00' },
  ]);
  const [{ largest }] = (await get('/finance/accounts?period=2026-01')).currencies;
  expect(largest.map(({ account, total }) => `${account} ${total}`)).toEqual(['acme 100.00']);
});

describe('holds', () => {
  const story = async (who) =>
    (await get('/accounts/acme/timeline', who)).entries
      .filter(({ kind }) => kind !== 'arrears')
      .map(({ kind, at }) => `${at.slice(5, 10)} ${kind}`)
      .reverse();
  const FOR_BOTH = [
    '02-03 invoice',
    '02-04 payment',
    '02-06 reissue',
    '02-06 credit_note',
    '02-06 invoice',
    '02-07 credit_note',
  ];

  test('the timeline has holds, approvals and reissues, and no refused payment', async () => {
    expect(await story()).toEqual(['01-20 hold', '02-01 hold', '02-03 approval', ...FOR_BOTH, '03-01 hold']);
  });

  test('a held draft comes first, with its cause', async () => {
    const hold = { cause: 'its total of 900.00 USD is above 500', since: '2026-03-01T01:00:00Z' };
    expect((await get('/drafts')).drafts[0]).toMatchObject({ account: 'acme', state: 'ended', hold });
    expect(await get('/accounts/acme')).toMatchObject({ hold });
    expect((await get('/accounts/acme/config')).written.review).toEqual({ above: '500' });
  });

  test("the account's own token is told of no hold, and of no review rule", async () => {
    expect(await story('acme')).toEqual(FOR_BOTH);
    expect(await get('/accounts/acme', 'acme')).toMatchObject({ hold: null });
    for (const path of [
      '/accounts',
      ...['config', 'terms', 'timeline', 'journal', 'invoices/draft'].map((rest) => `/accounts/acme/${rest}`),
    ]) {
      const { statusCode, body } = await call(path, 'acme');
      expect([path, statusCode, /fraud|above|review|zeta/.exec(body)]).toEqual([path, 200, null]);
    }
  });
});
