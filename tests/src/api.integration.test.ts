// One deployment, taken through a month by HTTP alone. The tests build on each other.
import { testEnv } from '@meterline/testing';
import { OpenMeter } from '@openmeter/sdk';
import Ajv from 'ajv';
import { CloudEvent, Mode, emitterFor, httpTransport } from 'cloudevents';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { apiClient, published, schemaChecker } from './api-support.ts';
import { Stack, count, eventually, interval, payment } from './support/index.ts';

const [ADMIN, INGEST, READ, TIED] = ['admin', 'ingest', 'read', 'tied'].map((name) => `${name}-0123456789abcdef`);
const ODD_NAMES = ['a/b', 'a.b', '{x}', '100%', '%2F', '__proto__', 'é ?#:*', '-', '語'.repeat(512)];
const JANUARY = '2026-01-10T10:00:00Z';
const CONFIG = `
timeZone: UTC
skus:
  vm: { measure: time, price: 1 }
  calls: { measure: sum, price: 0.10000000000000000001 }
  tokens: { measure: sum, price: '0.5', event: { type: prompt, valueProperty: $.tokens } }
accounts:
  acme:
    timeZone: Asia/Kathmandu
    subscriptions:
      base: { type: pool, sku: vm, count: 1, start: 2026-01-02, months: 6 }
  prepaid: { payment: balance, alerts: { low: { balance: 0 } } }
`;

let stack, service, url, api;
const ingest = (body, headers = {}) => api.call('/events', { body, headers, token: INGEST });
const put = (path, body, headers = {}) => api.call(path, { method: 'PUT', body, headers });
const tick = (to) => stack.tick(to).then(() => stack.settle());

beforeAll(async () => {
  stack = await Stack.open(testEnv());
  const tokens = {
    METERLINE_ADMIN_TOKENS: ADMIN,
    METERLINE_INGEST_TOKENS: INGEST,
    METERLINE_READ_TOKENS: `${READ}, ${TIED}:acme`,
  };
  service = stack.start(['api'], { ...tokens, METERLINE_LOG_LEVEL: 'trace' });
  url = await service.url();
  api = apiClient(url, ADMIN);
});
afterAll(() => stack?.close());

test('configuration is checked, tried and applied with every digit', async () => {
  const yaml = { 'content-type': 'application/yaml' };
  expect((await api.call('/config')).status).toBe(404);
  expect((await put('/config?dryRun=true', CONFIG, yaml)).body.version).toBeNull();
  expect((await put('/config?dryrun=true', CONFIG, yaml)).body.detail).toBe('there is no parameter "dryrun"');
  expect((await put('/config', '')).status).toBe(400);
  expect((await api.call('/config')).status).toBe(404);
  const { version } = (await put('/config', CONFIG, yaml)).body;
  const { config } = await api.get('/config');
  expect(config.skus.calls.price).toBe('0.10000000000000000001');
  expect((await put('/config?dryRun=true', config)).body.changes).toEqual([]);

  const misspelt = await put('/accounts/acme/config', { dueDay: 3 });
  expect(misspelt.body.errors).toEqual([
    { path: ['accounts', 'acme', 'dueDay'], detail: expect.stringContaining('"dueDays"') },
  ]);
  expect((await put('/accounts/acme/config', '{},"other":{}')).status).toBe(400);
  expect((await api.get('/accounts/acme/config')).version).toBe(version);
  for (const name of ODD_NAMES) {
    await put(`/accounts/${encodeURIComponent(name)}/config`, '{"taxRate": 0.12345678901234567891}');
    expect((await api.get(`/accounts/${encodeURIComponent(name)}/config`)).config.taxRate).toBe(
      '0.12345678901234567891',
    );
  }
  await put('/accounts/-/config?account=..', {});
  expect(Object.keys((await api.get('/config')).config.accounts)).toEqual(
    ['acme', 'prepaid', ...ODD_NAMES, '..'].sort(),
  );
});

test('the OpenMeter and CloudEvents clients send events, and lag shows with no worker alive', async () => {
  const openMeter = new OpenMeter({ baseUrl: url, apiKey: INGEST });
  const prompt = (tokens) => ({ type: 'prompt', subject: 'acme', time: new Date(JANUARY), data: { tokens } });
  await openMeter.events.ingest(prompt(1));
  await openMeter.events.ingest([prompt('2'), prompt(4), { ...prompt(1), type: 'unmetered' }]);
  await expect(openMeter.events.ingest([prompt(100), { type: 'prompt' }])).rejects.toMatchObject({
    status: 400,
    message: expect.stringContaining('at index 1, subject is missing'),
  });
  for (const [mode, tokens] of [
    [Mode.BINARY, 8],
    [Mode.STRUCTURED, 16],
  ]) {
    const emit = emitterFor(httpTransport(`${url}/api/v1/events`), { mode });
    const event = new CloudEvent({ ...prompt(tokens), source: 'test', time: JANUARY });
    for (const _repeat of [1, 2])
      await emit(event, { headers: { authorization: `Bearer ${INGEST}` } }).then(({ body }) => expect(body).toBe(''));
  }
  const { partitions, healthy } = await api.get('/status');
  expect(healthy).toBe(false);
  expect(partitions.some(({ lagRecords }) => lagRecords > 8)).toBe(true);
  const metrics = await (await fetch(`${url}/metrics`)).text();
  expect(metrics).toMatch(/^meterline_ingested_events_total 8$/m);
  expect(metrics).toMatch(/^meterline_lag_records\{.*windowing.*\} [1-9]/m);
  expect(metrics).toContain('route="/api/v1/accounts/:account/config"');
  expect(metrics).not.toContain('acme');
});

test('only an admin token gets a payment signed', async () => {
  const forged = payment('acme', JANUARY, '1000');
  expect((await ingest([count('acme', JANUARY), forged])).body).toMatchObject({ status: 403, errors: [{ index: 1 }] });
  const headers = Object.fromEntries(
    Object.entries(forged).flatMap(([name, value]) => (name === 'data' ? [] : [[`ce-${name}`, value]])),
  );
  expect((await ingest(forged.data, headers)).status).toBe(403);
  expect((await api.call('/accounts/acme/payments', { token: INGEST, body: { id: '1', amount: 1 } })).status).toBe(403);
  expect((await api.call('/events', { body: payment('prepaid', JANUARY, '1') })).status).toBe(204);
});

test('usage is live before it is invoiced, with every digit', async () => {
  stack.startWorkers();
  const huge = JSON.stringify(count('big', JANUARY, { quantity: 0 })).replace(':0}', ':12345678901234567890.5}');
  expect((await ingest(huge, { 'content-type': 'application/cloudevents+json; charset=utf-8' })).status).toBe(204);
  const events = [
    interval('acme', JANUARY, '2026-01-10T20:00:00Z'),
    interval('prepaid', JANUARY, '2026-01-10T15:00:00Z'),
    count('prepaid', JANUARY, { sku: 'unknown' }),
    ...[...ODD_NAMES, '..'].map((name) => count(name, JANUARY)),
  ];
  const answers = await Promise.all(events.map((event) => ingest(event)));
  expect(answers.map(({ status }) => status)).toEqual(events.map(() => 204));
  await tick('2026-01-20T00:00:00Z');

  const bill = await api.get('/accounts/acme/bill');
  expect(bill.total).toBe('15.50');
  expect(bill.allowances).toMatchObject([{ subscription: 'base', size: '720', used: '10', remaining: '710' }]);
  expect(JSON.stringify(await api.get('/accounts/acme/burn-down'))).toContain('"710"');
  const { buckets } = await api.get('/accounts/acme/usage?granularity=day');
  expect(buckets.map(({ start, meters }) => [start, meters.at(-1).quantity])).toEqual([
    ['2026-01-10T00:00:00+05:45', '8.25'],
    ['2026-01-11T00:00:00+05:45', '1.75'],
  ]);
  expect((await api.get('/accounts/acme/records?sku=vm')).hours).toHaveLength(11);
  expect((await api.get('/accounts/big/usage?granularity=month')).buckets[0].meters[0].quantity).toBe(
    '12345678901234567890.5',
  );
  for (const name of ODD_NAMES) expect((await api.get(`/accounts/${encodeURIComponent(name)}`)).account).toBe(name);
  expect((await api.get('/accounts/-?account=..')).account).toBe('..');
});

test('a payment counts once and clears arrears', async () => {
  const pay = (body, account = 'prepaid') => api.call(`/accounts/${account}/payments`, { body });
  expect(await api.get('/accounts/prepaid/balance')).toMatchObject({ status: 'grace', owed: '4.00' });
  expect((await api.get('/accounts?status=grace')).accounts.map(({ account }) => account)).toEqual(['prepaid']);
  const first = await Promise.all([1, 2].map(() => pay('{"id":"p1","amount":10.50}')));
  expect(first.map(({ status }) => status)).toEqual([202, 202]);
  await tick('2026-01-21T00:00:00Z');
  expect((await pay({ id: 'p1', amount: '10.5' })).body).toEqual(first[0].body);
  expect((await pay({ id: 'p1', amount: '11' })).status).toBe(409);
  expect((await pay({ amount: '11' })).body.detail).toBe('id is missing');
  expect((await pay({ id: 'p2', amount: '-1' })).body.detail).toContain('amount must not be negative');
  expect((await pay({ id: 'p2', amount: '1' }, 'prepayed')).status).toBe(404);
  expect(await api.get('/accounts/prepaid/balance')).toMatchObject({ status: 'good', balance: '6.50' });
  expect((await api.get('/accounts/prepaid/payments')).payments.map(({ amount }) => amount)).toEqual(['10.5', '1']);
  expect((await api.get('/accounts/prepaid/arrears')).arrears.map(({ data }) => data.status)).toEqual([
    'cleared',
    'grace',
  ]);
});

test('invoices are those of the topic, and are explained', async () => {
  await tick('2026-02-02T00:00:00Z');
  await ingest(count('acme', JANUARY, { quantity: 10 }));
  await tick('2026-03-02T00:00:00Z');
  const issued = (await stack.outputs('invoice.issued')).filter(({ subject }) => subject === 'acme');
  expect(issued.map(({ data }) => data.total)).toEqual(['15.50', '1.00']);
  expect(await api.get('/accounts/acme/invoices?limit=1')).toEqual({ invoices: [issued[1]], next: '1' });
  expect(await api.get('/accounts/acme/invoices?limit=1&cursor=1')).toEqual({ invoices: [issued[0]], next: null });
  expect(await api.get('/accounts/acme/invoices/1')).toEqual(issued[0]);
  expect(await api.get('/accounts/acme/invoices/1/html')).toContain('15.50');
  const { lines } = await api.get('/accounts/acme/invoices/1/explanation?sku=tokens&hours=true');
  expect(lines[0].meters[0].hours).toMatchObject([{ quantity: '31' }]);
  const correction = (await api.get('/accounts/acme/invoices/2/explanation?revisions=true')).lines.at(-1);
  expect(correction).toMatchObject({ type: 'usage_correction', meters: [{ hours: [{ quantity: '10' }] }] });
  for (const path of ['3', '0', 'x', '1/explanation?line=9'])
    expect((await api.call(`/accounts/acme/invoices/${path}`)).status).toBe(404);
});

test('rejections, warnings and unpriced SKUs are listed', async () => {
  expect((await api.get('/rejected')).events.map(({ data }) => data.reason)).toEqual([
    expect.stringContaining('"unmetered"'),
  ]);
  expect((await api.get('/rejected?account=acme')).events).toHaveLength(1);
  expect((await api.get('/rejected?account=prepaid')).events).toEqual([]);
  expect((await api.get('/warnings')).events).toMatchObject([{ subject: 'prepaid', data: { code: 'unpriced' } }]);
  expect((await api.get('/problems?account=prepaid')).groups).toMatchObject([
    { code: 'unpriced', sku: 'unknown', count: 1, remedy: expect.stringContaining('price') },
  ]);
  expect((await api.get('/unpriced')).skus).toEqual([{ sku: 'unknown', accountCount: 1, accounts: ['prepaid'] }]);
  expect((await api.call('/session', { token: TIED })).body).toEqual({
    mode: 'deployment',
    scopes: ['read'],
    account: 'acme',
  });
});

test('an event with no time is given the time of its request', async () => {
  const [before, { time: _time, specversion: _version, ...bare }] = [Date.now(), count('timeless', JANUARY)];
  expect((await ingest({ ...bare, type: 'timeless' })).status).toBe(204);
  const { data } = await eventually(
    'the rejection',
    async () => (await api.get('/rejected?account=timeless')).events[0],
  );
  expect(Date.parse(JSON.parse(data.original).time)).toBeGreaterThanOrEqual(before);
});

test('the documents are served, and describe every event', async () => {
  for (const name of ['openapi.json', 'asyncapi.json'])
    expect((await api.call(`/${name}`, { token: null })).body).toEqual(published(name));
  await api.call('/accounts/acme/invoices/1/credit-notes', { body: { id: 'void', reason: 'A mistake' } });
  await stack.settle();
  const document = published('asyncapi.json');
  const check = schemaChecker(document);
  const standalone = new Ajv({ validateFormats: false }).compile(published('output-event.schema.json'));
  for (const [name, { address, messages }] of Object.entries(document.channels)) {
    const topic = address.replace('{namespace}', stack.env.METERLINE_NAMESPACE);
    const events = [];
    for (const partition of [0, 1]) {
      for await (const records of stack.deployment.kafka.readRange(topic, partition, 0)) {
        events.push(...records.filter(({ key }) => key).map(({ value }) => JSON.parse(value)));
      }
    }
    expect(events.length, topic).toBeGreaterThan(0);
    for (const event of events) check(Object.values(messages)[0].payload, event);
    expect(events.every((event) => standalone(event))).toBe(name !== 'usage');
  }
});

test('it stops cleanly, and has logged no token', async () => {
  expect(await (await fetch(`${url}/readyz`)).text()).toBe('ready\n');
  expect(await service.stop()).toBe(0);
  expect(service.lines.join('\n')).not.toContain('0123456789abcdef');
});
