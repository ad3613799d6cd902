// A month of a billing team's work, by routes and commands. The tests build on each other.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { startMonthClose } from '@meterline/month-close';
import { createMetrics } from '@meterline/runtime';
import { tempFolder, testEnv } from '@meterline/testing';
import { startWindowing } from '@meterline/windowing';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { apiClient } from './api-support.ts';
import { Stack, cloudEvent, count, eventually, payment } from './support/index.ts';

const [ADMIN, INGEST, TIED] = ['admin', 'ingest', 'tied'].map((name) => `${name}-0123456789abcdef`);
const catalogAt = (price) => ({
  timeZone: 'UTC',
  skus: { calls: { measure: 'sum', price, dimensions: ['project'] } },
  plans: { pro: { fee: '28' }, euro: { currency: 'EUR' } },
});
const ALERTS = { cap: { sku: 'calls', used: 1000, block: true } };

let stack, workers, api, first;
const put = (path, body, headers = {}) => api.call(path, { method: 'PUT', body, headers });
const post = (path, body, key = undefined) => api.call(path, { body, headers: key && { 'idempotency-key': key } });
const tick = (date) => stack.tick(`2026-${date}:00Z`).then(() => stack.settle());
const calls = (account, date, quantity, project = 'a') =>
  count(account, `2026-${date}T00:00:00Z`, { quantity, dimensions: { project } });

beforeAll(async () => {
  stack = await Stack.open(testEnv());
  workers = [startWindowing, startMonthClose].map((start) => start(stack.deployment, createMetrics()));
  const env = {
    METERLINE_ADMIN_TOKENS: `ada@${ADMIN}`,
    METERLINE_INGEST_TOKENS: INGEST,
    METERLINE_READ_TOKENS: `${TIED}:acme`,
  };
  api = apiClient(await stack.start(['api'], env).url(), ADMIN);
  first = (await put('/config', { ...catalogAt('0.1'), accounts: { filed: {} } })).body.version;
  await put('/accounts/acme/config', { taxRate: '0.1', dueDays: 5, alerts: ALERTS });
  await stack.send([calls('acme', '01-10', 700), calls('acme', '01-11', 300, 'b'), calls('filed', '01-12', 50)]);
});
afterAll(async () => {
  await Promise.all(workers?.map((worker) => worker.stop()) ?? []);
  await stack?.close();
});

test('spend is seen before it is invoiced, and an ended period is a draft', async () => {
  await tick('01-20T00:00');
  expect(await api.get('/accounts/acme/access?sku=calls')).toEqual({ allowed: false, reasons: ['alert:cap'] });
  expect(await api.get('/accounts/acme/access')).toEqual({ allowed: true, reasons: [] });
  expect((await api.get('/accounts/acme/alerts')).alerts).toMatchObject([{ status: 'raised', value: '1000' }]);
  expect(await api.get('/accounts/acme/balance')).toMatchObject({ balance: '0.00', available: '-110.00' });
  const { buckets } = await api.get('/accounts/acme/usage?granularity=month&groupBy=project');
  expect(buckets[0].meters.map(({ dimensions, quantity }) => [dimensions.project, quantity])).toEqual([
    ['a', '700'],
    ['b', '300'],
  ]);
  expect((await api.get('/accounts/acme/usage?groupBy=projekt')).detail).toContain('there are project');
  expect((await api.call('/accounts/acme/invoices/draft')).status).toBe(404);

  await tick('02-01T00:30');
  expect(await api.get('/accounts/acme/invoices/draft')).toMatchObject({ subtotal: '100.00', total: '110.00' });
  const drafts = await eventually('the survey', async () => {
    const page = await api.get('/drafts?state=ended');
    return page.surveyed === 2 && page;
  });
  expect(drafts.drafts.map(({ account, total }) => [account, total])).toEqual([
    ['acme', '110.00'],
    ['filed', '5.00'],
  ]);
  expect(drafts.totals).toContainEqual({ currency: 'USD', state: 'ended', accounts: 2, total: '115.00' });
  await stack.send([calls('acme', '02-03', 100)]);
  await tick('02-15T00:00');
});

test('an edit shows its price, and one made meanwhile is not overwritten', async () => {
  const { price } = (await put('/catalog?dryRun=true', catalogAt('0.2'))).body;
  expect(price.totals).toEqual([{ currency: 'USD', invoiced: '115.00', open: '11.00', total: '126.00' }]);
  expect(price.accounts.map(({ account, total }) => [account, total])).toEqual([
    ['acme', '121.00'],
    ['filed', '5.00'],
  ]);
  expect((await put('/catalog?dryRun=true&from=now', catalogAt('0.2'))).body).toMatchObject({
    price: { totals: [] },
    warnings: [],
  });

  const etags = async () =>
    Promise.all(
      ['/config', '/catalog', '/accounts/acme/config'].map(async (path) => (await api.call(path)).headers.get('etag')),
    );
  const [whole, catalog, account] = await etags();
  await put('/accounts/signed-up/config', {}, { 'if-match': '"0"' });
  expect((await put('/accounts/signed-up/config', {}, { 'if-match': '"0"' })).status).toBe(412);
  expect((await put('/config', catalogAt('0.2'), { 'if-match': whole })).status).toBe(412);
  expect((await put('/catalog?from=now', catalogAt('0.2'), { 'if-match': catalog })).status).toBe(200);
  expect((await put('/catalog', catalogAt('0.3'), { 'if-match': catalog })).status).toBe(412);
  expect((await etags())[2]).toBe(account);
  await stack.settle();
  expect((await api.get('/accounts/acme/bill')).total).toBe('11.00');
  expect((await api.get('/accounts/acme/estimate?item=calls%3D100')).total).toBe('22.00');
  expect((await api.get('/accounts/acme/terms')).prices).toMatchObject([{ source: 'list', pricing: { price: '0.2' } }]);
});

test('versions tell who changed what, and one can be brought back', async () => {
  const { versions, next } = await api.get('/config/versions?limit=1');
  const from = '2026-02-15T00:00:00Z';
  expect(versions).toMatchObject([{ by: 'ada', from, changes: ['skus.calls.price: "0.1" -> "0.2"'] }]);
  const [{ version }] = versions;
  expect((await api.get('/config')).dated).toEqual([{ version, from, places: ['skus.calls.price'] }]);
  const shown = (await stack.run(['config', 'show'])).stdout;
  expect(shown).toContain(`# Version ${version} takes effect from ${from}: skus.calls.price\n`);
  expect((await api.get(`/config/versions?cursor=${next}`)).versions).toHaveLength(3);
  expect(Object.keys((await api.get(`/config/versions/${first}`)).config.accounts)).toEqual(['filed']);
  expect((await api.call('/config/versions/99')).status).toBe(404);
  const back = await api.call(`/config/versions/${first}/rollback`, {
    method: 'POST',
    headers: { 'content-type': 'text/plain' },
  });
  expect(back.body).toMatchObject({ kept: 2, changes: ['skus.calls.price: "0.2" -> "0.1"'] });
  expect((await api.get('/config')).dated).toEqual([]);
  expect((await api.get(`/config/versions/${version}`)).dated).toHaveLength(1);

  const wrong = (await put('/catalog', catalogAt('0.9'))).body.version;
  await tick('02-15T00:00');
  expect((await api.get('/accounts/acme/bill')).total).toBe('979.00');
  expect((await post(`/config/versions/${wrong}/revert`, {})).body.undone).toEqual([wrong]);
  await tick('02-15T00:00');
  expect((await api.get('/accounts/acme/bill')).total).toBe('11.00');
  const again = await stack.run(['config', 'revert', String(wrong)]);
  expect(again.stdout).toContain(`This has no effect: version ${wrong} is undone already.`);
});

test('plans and subscriptions change from a time on, once', async () => {
  const plan = (body, query = '') => post(`/accounts/acme/plan${query}`, body);
  expect((await plan({ plan: 'pro' }, '?dryRun=true')).body.price.totals).toMatchObject([
    { invoiced: '0.00', open: '15.40' },
  ]);
  expect((await plan({ plan: 'por' })).body.detail).toContain('"pro"');
  expect((await plan({ plan: 'euro' })).status).toBe(409);
  expect((await plan({ plan: 'pro', from: 'soon' })).status).toBe(400);
  expect((await post('/accounts/acne/plan', { plan: 'pro' })).status).toBe(404);
  const { version } = (await plan({ plan: 'pro' })).body;
  expect((await plan({ plan: 'pro' })).body).toMatchObject({ version, changes: [] });

  const subscribe = (name, body) => put(`/accounts/acme/subscriptions/${name}`, body);
  const end = async (name, body = {}) => (await post(`/accounts/acme/subscriptions/${name}/end`, body)).body;
  const [seats, floor] = [
    { type: 'license', price: 10, quantity: 2, start: '2026-02-15' },
    { type: 'minimum', amount: 1, start: '2026-02-01' },
  ];
  for (const _repeat of [1, 2]) expect((await subscribe('seats', seats)).status).toBe(200);
  expect((await subscribe('seats', floor)).status).toBe(409);
  await subscribe('floor', floor);
  await subscribe('fixed', { ...floor, months: 12 });
  await subscribe('yearly', { ...floor, months: 12, renew: true });
  for (const name of ['seats', 'floor', 'yearly']) await end(name, { at: '2026-03-15' });
  expect((await end('fixed')).detail).toContain('ends by itself on 2027-02-01');
  expect((await end('none')).status).toBe(404);
  expect((await api.get('/accounts/acme/config')).written.subscriptions).toMatchObject({
    seats: { changes: [{ date: '2026-03-15', status: 'cancelled' }] },
    floor: { months: 2 },
    yearly: { renewUntil: '2026-03-15' },
  });
});

test('money is checked first, and counts once', async () => {
  const [payments, notes] = ['/accounts/acme/payments', '/accounts/acme/invoices/1/credit-notes'];
  const tried = await post(`${payments}?dryRun=true`, { amount: 60 });
  expect([tried.status, tried.body.effect]).toMatchObject([200, { debtBefore: '110.00', debtAfter: '50.00' }]);
  for (const [path, body, status] of [
    [payments, { amount: 1, currency: 'EUR' }, 409],
    [payments, { amount: 1, invoice: 7 }, 404],
    [payments, { amount: 1, invoice: 'INV-acme-000001' }, 400],
    [notes, { amount: '110.01', reason: 'Too much' }, 409],
    [notes, { amount: '0.001', reason: 'Too fine' }, 400],
    [notes, { amount: null, reason: 'Not a number' }, 400],
    ['/accounts/acme/refunds', { amount: 1 }, 409],
  ])
    expect((await post(path, body, 'refused')).status, JSON.stringify(body)).toBe(status);
  expect((await post(`${payments}?dryRun=true`, { amount: 0.7 + 0.1 })).body.warnings).toEqual([
    expect.stringContaining('finer'),
  ]);
  expect(
    (await post('/accounts/acme/charges?dryRun=true', { amount: 10, description: 'Setup' })).body.effect.nextInvoice,
  ).toBe('11.00');

  for (const [path, body] of [
    [payments, { amount: 60, invoice: 1 }],
    ['/accounts/acme/refunds', { amount: 10 }],
    ['/accounts/acme/charges', { amount: 10, description: 'Setup' }],
    [notes, { amount: 11, reason: 'Outage' }],
  ]) {
    for (const _repeat of [1, 2]) {
      expect((await post(path, body, 'key')).status).toBe(202);
      await stack.settle();
    }
    expect((await post(path, { ...body, amount: 1 }, 'key')).status).toBe(409);
  }
  await tick('02-16T00:00');
  expect((await api.get('/accounts/acme/receivables')).receivables).toMatchObject([
    { status: 'overdue', paid: '50.00', remaining: '49.00' },
  ]);
  expect((await post(notes, { reason: 'Gone', writeOff: true }, 'off')).body.amount).toBe('49');
  await tick('02-17T00:00');
  expect(await api.get('/accounts/acme/statement')).toMatchObject({ debt: '0.00', ledgerDebt: '0.00' });
});

test('the events route takes money from an admin alone, and remarks on a fine amount', async () => {
  const time = '2026-02-17T00:00:00Z';
  for (const type of ['payment.refunded', 'charge.added', 'invoice.credited']) {
    const body = cloudEvent(type, 'acme', time, { amount: 1, invoice: 1, reason: 'a', description: 'a' });
    expect((await api.call('/events', { body, token: INGEST })).status).toBe(403);
  }
  const { headers } = await api.call('/events', { body: payment('signed-up', time, '0.001') });
  expect(headers.get('meterline-warning')).toContain('finer than the minor unit of USD');
});

test('an account is closed, and finance sees every document', async () => {
  expect((await post('/accounts/acme/close', { at: '2026-01-20' })).body.detail).toContain('invoiced up to 2026-02-01');
  expect((await post('/accounts/acme/close', { at: '2026-02-22' })).body.changes).toEqual([
    'accounts.acme.end: set to "2026-02-22"',
  ]);
  await tick('03-02T00:00');
  expect((await post('/accounts/acme/close', {})).body.changes).toEqual([]);
  expect((await post('/accounts/acme/plan', { plan: null })).body.detail).toContain('closed');
  expect((await api.get('/accounts/acme/access')).reasons).toContain('ended');

  const references = async (query) => {
    const found = [];
    for (let page = { next: '' }; page.next !== null;) {
      page = await api.get(`/invoices?limit=1&${query}${page.next && `&cursor=${page.next}`}`);
      found.push(...page.documents.map(({ reference }) => reference.replace('-00000', '')));
    }
    return found;
  };
  expect((await references('kind=all')).sort()).toEqual([
    'CN-acme1',
    'CN-acme2',
    'INV-acme1',
    'INV-acme2',
    'INV-filed1',
    'INV-filed2',
    'INV-signed-up1',
  ]);
  expect(await references('status=open,overdue&sort=remaining')).toEqual(['INV-acme2', 'INV-filed1']);
  expect(await references('period=2026-01&search=ACM')).toEqual(['INV-acme1']);
  expect((await api.get('/invoices.csv?kind=credit_note')).trim().split('\n')).toHaveLength(3);
  expect((await api.get('/finance?period=2026-01')).months).toMatchObject([
    { total: '115.00', bySku: [{ amount: '105.00' }] },
  ]);
  const [{ largest, changes }] = (await api.get('/finance/accounts')).currencies;
  expect([largest[0].account, changes[1]]).toEqual([
    'acme',
    { account: 'filed', total: '0.00', previous: '5.00', change: '-5.00' },
  ]);
  expect(await api.get('/ageing.csv')).toMatch(/^filed,USD,1,.*,5\.00$/m);
  expect(await api.get('/accounts/acme/statement.csv')).toContain('CN-acme-000002');
  const { creditNotes } = await api.get('/accounts/acme/credit-notes');
  expect(await api.get('/accounts/acme/credit-notes/1')).toEqual(creditNotes[1]);
  expect(await api.get('/accounts/acme/credit-notes/1/html')).toContain('Outage');
  expect(await api.get('/accounts/acme/credit-notes/1/pdf')).toMatch(/^%PDF/);
});

test("a customer's timeline has nothing of the operator's", async () => {
  const kinds = async (token) =>
    new Set((await api.call('/accounts/acme/timeline?limit=100', { token })).body.entries.map(({ kind }) => kind));
  const own = ['invoice', 'credit_note', 'payment', 'refund', 'charge', 'arrears', 'alert'];
  expect([await kinds(ADMIN), await kinds(TIED)]).toEqual([new Set([...own, 'edit']), new Set(own)]);
  for (const [path, body] of [
    ['draft/hold', { reason: 'High' }],
    ['draft/approve', {}],
    ['2/reissue', { reason: 'New address' }],
  ]) {
    const headers = { 'idempotency-key': 'key', prefer: 'wait' };
    const query = path.endsWith('reissue') ? '?dryRun=true' : '';
    expect((await api.call(`/accounts/filed/invoices/${path}${query}`, { body, headers })).status).toBe(200);
  }
  expect(api.unserved().filter((id) => !/^(get|list|print|explain|export)/.test(id))).toEqual([]);
});

test('the commands do the same', async () => {
  const file = join(tempFolder(), 'prices.json');
  writeFileSync(file, JSON.stringify({ ...catalogAt('0.3'), accounts: { filed: {} } }));
  const run = async (...args) => (await stack.run(args)).stdout;
  const tried = await run('apply', '--dry-run', file);
  expect(tried).toContain('Kept 2 accounts');
  expect(tried).toMatch(/filed +USD +\+10\.00 +0\.00 +\+10\.00/);
  expect(await run('account', 'void', 'filed', '1', '--reason', 'Mistake', '--dry-run')).toContain(
    'from 5.00 to 0.00 USD',
  );
  expect(await run('account', 'charge', 'filed', '-2', '--description', 'Goodwill', '--id', 'c1')).toBe(
    'Sent -2 with the id c1.\n',
  );
  expect(await stack.run(['account', 'pay', 'nobody', '1'])).toMatchObject({
    code: 2,
    stderr: 'meterline: there is no account "nobody"\n',
  });
  await run('account', 'subscribe', 'filed', 'setup', '{ type: one-time, price: 0.10, start: 2026-03-05 }');
  expect(await run('config', 'history', '--limit', '1')).toMatch(
    /by cli.*\n {2}accounts\.filed\.subscriptions\.setup: added/,
  );
  writeFileSync(file, await run('config', 'show'));
  expect(await run('apply', '--prune', file)).toContain('No changes.');
});
