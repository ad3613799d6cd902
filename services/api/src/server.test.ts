import { decodeEvent, outputEvent, readConfig } from '@meterline/contracts';
import { replay } from '@meterline/engine';
import { createLog } from '@meterline/runtime';
import { Registry } from 'prom-client';
import { describe, expect, test } from 'vitest';
import { FileResults } from './backends/files.ts';
import { ROUTES } from './routes/index.ts';
import { createApi } from './server.ts';
import { readApiSettings } from './settings.ts';

const MARKUP = '<script>"&\'</script>';
const pack = { type: 'pack', sku: 'vm', quantity: 100, start: '2026-01-01', months: 12, fee: 1, description: MARKUP };
const config = readConfig({
  timeZone: 'UTC',
  skus: { vm: { measure: 'time', price: '1' }, [MARKUP]: { measure: 'time', price: '1', unit: MARKUP } },
  accounts: {
    acme: { subscriptions: { pack } },
    [MARKUP]: { subscriptions: { [MARKUP]: pack } },
    other: { payment: 'balance' },
  },
});
const held = (subject, resource, sku = 'vm', month = '01') => ({
  specversion: '1.0',
  id: '1',
  source: 's',
  type: 'usage.interval',
  subject,
  time: `2026-${month}-10T10:00:00Z`,
  data: { resource, sku, quantity: 1, end: `2026-${month}-10T13:00:00Z` },
});
const events = [
  ...['a', 'b', 'c'].map((resource) => held('acme', resource)),
  held('acme', 'a', 'vm', '02'),
  held('other', 'a'),
  held(MARKUP, 'a'),
  held(MARKUP, 'a', MARKUP),
];
const arrivals = events
  .map((event) => JSON.stringify(event))
  .map((original) => ({ event: decodeEvent(original), original, origin: { file: '-', line: 1 } }));
const { pipeline } = await replay(config, arrivals, { until: Date.parse('2026-02-20T00:00:00Z') / 1000, onEvent() {} });

function open(env = {}, send = async () => undefined, { results = new FileResults(), skus = config.skus } = {}) {
  const backend = { ...results.backend({ ...config, skus }, pipeline), writer: { wallClock: false, send } };
  const { grants } = readApiSettings({ host: '127.0.0.1' }, env);
  const app = createApi({ backend, grants, log: createLog('test', 'silent'), metrics: new Registry() });
  return (path, options = {}) => app.inject({ url: `/api/v1${path}`, ...options });
}

async function pages(path) {
  const [call, found] = [open(), []];
  for (let next = ''; next !== null; next = found.at(-1).next)
    found.push((await call(path + (next && `&cursor=${next}`))).json());
  return found;
}

describe('with tokens', () => {
  const token = (name) => `${name}-0123456789abcdef`;
  const call = open({
    METERLINE_ADMIN_TOKENS: token('admin'),
    METERLINE_INGEST_TOKENS: token('ingest'),
    METERLINE_READ_TOKENS: `${token('read')},${token('tied')}:acme`,
  });
  const as = (name, path, method = 'GET') =>
    call(path, { method, headers: { authorization: `Bearer ${token(name)}` } });

  test.each(ROUTES.filter(({ path }) => !/json$|session/.test(path)))(
    '$id admits only its scope',
    async ({ path, method }) => {
      const [target, admitted] = [path.replace('{account}', 'acme').replace('{number}', '1'), []];
      expect((await call(target, { method })).statusCode).toBe(401);
      expect((await as('wrong', target, method)).statusCode).toBe(401);
      for (const name of ['admin', 'ingest', 'read', 'tied'])
        if ((await as(name, target, method)).statusCode !== 403) admitted.push(name);
      const readers = path.startsWith('/accounts') ? ['read', 'tied'] : ['read'];
      expect(admitted).toEqual(['admin', ...(path === '/events' ? ['ingest'] : method ? [] : readers)]);
    },
  );

  test('a tied token cannot tell another account from none', async () => {
    for (const { path } of ROUTES.filter(
      ({ path, method }) => /\{account\}(?!\/estimate|\/access)/.test(path) && !method,
    )) {
      const at = (account) => path.replace('{account}', account).replace('{number}', '1');
      const absent = (await as('admin', at('ghost'))).body.replace('ghost', 'other');
      expect((await as('tied', at('other'))).body).toBe(absent);
      expect((await as('tied', `${at('-')}?account=other`)).body).toBe(absent);
      expect((await as('tied', `${at('acme')}?account=other`)).statusCode).toBe(400);
    }
    expect((await as('tied', '/accounts')).json()).toMatchObject({
      accounts: [{ account: 'acme' }],
      total: 1,
      counts: { released: 0 },
    });
  });
});

test.each([
  [{}, 204],
  [{ host: '[::1]:8080', origin: 'http://[::1]:8080', 'sec-fetch-site': 'same-origin' }, 204],
  [{ origin: 'https://shop.example' }, 403],
  [{ origin: 'null' }, 403],
  [{ host: 'localhost:8080', origin: 'http://localhost:3000' }, 403],
  [{ 'sec-fetch-site': 'cross-site' }, 403],
  [{ host: '127.0.0.1.example' }, 403],
  [{ host: 'shop.example', origin: 'http://shop.example' }, 403],
  [{ 'content-type': 'text/plain' }, 415],
  [{ 'content-encoding': 'gzip' }, 415],
])('with no tokens, a write with %j gets %i', async (headers, status) => {
  expect((await open()('/events', { method: 'POST', payload: [], headers })).statusCode).toBe(status);
});

test('with no tokens, a read under a foreign host name is refused', async () => {
  expect((await open()('/accounts', { headers: { host: 'shop.example' } })).statusCode).toBe(403);
});

test('ingest bounds one body, and the bodies held at once', async () => {
  let release;
  const stalled = new Promise((resolve) => (release = resolve));
  const call = open({}, () => stalled);
  const post = (bytes) =>
    call('/events', {
      method: 'POST',
      headers: { 'content-type': 'application/json' },
      payload: JSON.stringify(events[0]).padEnd(bytes),
    });
  expect((await post(4 * 2 ** 20 + 1)).json().detail).toBe('the body is over the limit of 4194304 bytes');
  const answers = Array.from({ length: 17 }, () => post(4 * 2 ** 20));
  expect((await Promise.race(answers)).headers['retry-after']).toBe('1');
  release();
  expect((await Promise.all(answers)).map(({ statusCode }) => statusCode).sort()).toEqual([
    ...Array(16).fill(204),
    503,
  ]);
  expect((await post(4 * 2 ** 20)).statusCode).toBe(204);
});

test('a built-in type that a SKU names stays usage, which needs no admin and is not signed', async () => {
  const [token, sent] = ['ingest-0123456789abcdef', []];
  const skus = { fees: { measure: 'sum', event: { type: 'charge.added' } } };
  const call = open({ METERLINE_INGEST_TOKENS: token }, async (checked) => sent.push(...checked), { skus });
  const payload = { ...events[0], type: 'charge.added', data: { amount: 5, description: 'a' } };
  await call('/events', { method: 'POST', payload, headers: { authorization: `Bearer ${token}` } });
  expect(sent).toMatchObject([{ event: { kind: 'foreign' } }]);
});

test('problems are counted by cause, each once, and flag the drafts of their accounts', async () => {
  const results = new FileResults();
  const rejected = (account, offset, reason) =>
    outputEvent('event.rejected', account, [offset], '2026-02-10T00:00:00Z', {
      code: 'invalid_event',
      reason,
      original: '',
    });
  for (const event of [
    rejected('acme', 1, 'data.quantity is "1,5", not a number'),
    rejected('acme', 1, 'data.quantity is "1,5", not a number'),
    rejected('ghost', 2, 'data.quantity is "two", not a number'),
    rejected('ghost', 3, 'data.sku is missing'),
  ])
    results.add(event);
  const call = open({}, undefined, { results });
  expect((await call('/problems')).json().groups).toMatchObject([
    { count: 2, accounts: ['acme', 'ghost'] },
    { count: 1, example: 'data.sku is missing' },
  ]);
  await expect
    .poll(async () => (await call('/drafts?flagged=true')).json().drafts, { timeout: 60_000 })
    .toMatchObject([{ account: 'acme', problems: ['invalid_event'] }]);
});

test('accounts are paged and searched', async () => {
  const names = async (query) =>
    (await pages(`/accounts?${query}`)).map(({ accounts }) => accounts.map(({ account }) => account));
  expect(await names('limit=2')).toEqual([[MARKUP, 'acme'], ['other']]);
  expect(await names('limit=1&search=E')).toEqual([['acme'], ['other']]);
  expect(await names('limit=1&status=released')).toEqual([['other']]);
});

test.each([1, 2, 3, 10])('pages of %i records hold each record once', async (limit) => {
  const records = async (most) =>
    (await pages(`/accounts/acme/records?from=2026-01-01&limit=${most}`)).map(({ hours }) =>
      hours.flatMap((hour) => hour.records),
    );
  const [paged, [whole]] = [await records(limit), await records(1000)];
  expect(whole).toHaveLength(12);
  expect(paged.flat()).toEqual(whole);
  expect(paged).toHaveLength(Math.ceil(12 / limit));
});

test('what is left of a pack counts the earlier periods', async () => {
  expect((await open()('/accounts/acme/bill')).json().allowances).toMatchObject([
    { size: '100', used: '3', remaining: '88' },
  ]);
});

test("the printable invoice keeps users' text as text", async () => {
  const { body, headers } = await open()(`/accounts/${encodeURIComponent(MARKUP)}/invoices/2/html`);
  expect(body).not.toContain('<script');
  expect(body.split('&#60;script&#62;&#34;&#38;&#39;&#60;/script&#62;')).toHaveLength(6);
  expect(headers['content-security-policy']).toContain("default-src 'self'");
});

test.each([
  ['/accounts?limit=0', 'limit must be a whole number from 1 to 1000'],
  ['/accounts/acme/usage?granularity=week', 'granularity must be hour, day or month'],
  ['/accounts/acme/usage?from=2026-02-30', 'from must be a date'],
  ['/accounts/acme/usage?from=2026-02-02&to=2026-02-01', 'from must not be after to'],
  ['/accounts/acme/invoices?cursor=x', 'cursor must be'],
  ['/accounts/100%', 'percent-encode'],
])('%s is refused', async (path, detail) => {
  expect((await open()(path)).json()).toMatchObject({ status: 400, detail: expect.stringContaining(detail) });
});
