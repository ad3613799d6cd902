// The engine judges every act: in a dry run, before it is sent, and again in the workers. Each test has its own account.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { startMonthClose } from '@meterline/month-close';
import { createMetrics } from '@meterline/runtime';
import { tempFolder, testEnv } from '@meterline/testing';
import { startWindowing } from '@meterline/windowing';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { apiClient } from './api-support.ts';
import { Stack, cloudEvent, count } from './support/index.ts';

const [ADMIN, INGEST] = ['admin', 'ingest'].map((name) => `${name}-0123456789abcdef`);
const NAMES = [
  'refunded',
  'paid-first',
  'written-off-first',
  'paid',
  'keyed',
  'pinned',
  'reissued',
  'held',
  'by-event',
];
const CONFIG = {
  timeZone: 'UTC',
  skus: { calls: { measure: 'sum', price: 1 } },
  accounts: {
    ...Object.fromEntries(NAMES.map((name) => [name, {}])),
    taxed: { taxRate: '0.1' },
    prepaid: { payment: 'balance' },
  },
};
const NOW = '2026-02-10T00:00:00Z';

let stack, api;
let workers = [];
const startWorkers = () => {
  workers = [startWindowing, startMonthClose].map((start) => start(stack.deployment, createMetrics()));
};
const stopWorkers = () => Promise.all(workers.splice(0).map((worker) => worker.stop()));
const post = (path, body, key, prefer = 'wait=30') =>
  api.call(`/accounts/${path}`, { body, headers: { 'idempotency-key': key, ...(prefer && { prefer }) } });
const tried = async (path, body) => (await api.call(`/accounts/${path}?dryRun=true`, { body })).body;
const debtOf = async (account) => (await api.get(`/accounts/${account}/statement`)).debt;
const tick = (time) => stack.tick(time).then(() => stack.settle());
const WRITE_OFF = { reason: 'Gone', writeOff: true };

// Every account but `prepaid` has an invoice for 100, before tax.
beforeAll(async () => {
  stack = await Stack.open(testEnv());
  startWorkers();
  const env = { METERLINE_ADMIN_TOKENS: `ada@${ADMIN}`, METERLINE_INGEST_TOKENS: INGEST };
  api = apiClient(await stack.start(['api'], env).url(), ADMIN);
  await api.call('/config', { method: 'PUT', body: CONFIG });
  await stack.send([...NAMES, 'taxed'].map((name) => count(name, '2026-01-10T00:00:00Z', { quantity: 100 })));
  await tick(NOW);
});
afterAll(async () => {
  await stopWorkers();
  await stack?.close();
});

test('while the workers are stopped, acts are taken, and of two that clash the second is refused later', async () => {
  expect((await post('refunded/payments', { amount: 100 }, 'paid')).body.verdict).toBe('accepted');
  await stopWorkers();
  const payment = { amount: 100, invoice: 1 };
  const acts = [
    ['refunded/refunds', { amount: 100 }, 'ada', 200],
    ['refunded/refunds', { amount: 100 }, 'bob', 409, 'at most 0.00 can be refunded'],
    ['paid-first/payments', payment, 'ada', 200],
    ['paid-first/invoices/1/credit-notes', WRITE_OFF, 'bob', 409, 'left to pay'],
    ['written-off-first/invoices/1/credit-notes', WRITE_OFF, 'ada', 200],
    ['written-off-first/payments', payment, 'bob', 409, 'is written off by now'],
    ['keyed/payments', payment, 'once', 200],
    ['signed-up/payments', { amount: 5 }, 'first', 200],
  ];
  const signUp = (prefer) => api.call('/accounts/signed-up/config', { method: 'PUT', body: {}, headers: { prefer } });
  const behind = { verdict: 'pending', warnings: [expect.stringContaining('the workers are behind')] };
  expect(await signUp('wait=0')).toMatchObject({ status: 202, body: behind });
  for (const [path, body, key] of acts) {
    const answer = await post(path, body, key, 'wait=0');
    expect(answer, `${path} ${key}`).toMatchObject({ status: 202, body: behind });
    expect(answer.headers.get('preference-applied')).toBe('wait=0');
  }
  expect(await post('keyed/payments', payment, 'once', '')).toMatchObject({ status: 202, body: { amount: '100' } });
  expect((await post('keyed/payments', { amount: 100 }, 'once', '')).body).toMatchObject({
    status: 409,
    detail: expect.stringContaining('was already made, for invoice 1'),
  });
  const command = ['account', 'refund', 'refunded', '100', '--id', 'cy'];
  expect(await stack.run([...command, '--wait', '0'])).toMatchObject({
    code: 0,
    stdout: expect.stringContaining('the workers are behind'),
  });

  startWorkers();
  for (const [path, body, key, status, detail] of acts) {
    const expected = detail ? { detail: expect.stringContaining(detail) } : { verdict: 'accepted' };
    expect(await post(path, body, key), `${path} ${key}`).toMatchObject({ status, body: expected });
  }
  expect(await signUp('wait=30')).toMatchObject({ status: 200, body: { verdict: 'accepted' } });
  expect(await stack.run(command)).toMatchObject({ code: 2, stderr: expect.stringContaining('can be refunded') });
  const debts = await Promise.all(['refunded', 'paid-first', 'written-off-first', 'keyed', 'signed-up'].map(debtOf));
  expect(debts).toEqual(['100.00', '0.00', '0.00', '0.00', '-5.00']);
}, 120_000);

test('a write-off of a paid invoice is refused, by route and as an event', async () => {
  await post('paid/payments', { amount: 100 }, 'paid');
  const { status, body } = await post('paid/invoices/1/credit-notes', WRITE_OFF, 'off', '');
  expect([status, body.detail]).toEqual([409, expect.stringContaining('left to pay')]);
  await api.call('/events', { body: cloudEvent('invoice.credited', 'paid', NOW, { invoice: 1, ...WRITE_OFF }) });
  await stack.settle();
  const { events } = await api.get('/rejected?account=paid');
  expect(events.map(({ data }) => data.reason)).toEqual([expect.stringContaining(body.detail)]);
  expect([await debtOf('paid'), (await api.get('/accounts/paid/credit-notes')).creditNotes]).toEqual(['0.00', []]);
});

test('the debt in a dry run is that of the statement, for a prepaid account too', async () => {
  await post('prepaid/payments', { amount: 100 }, 'top-up');
  await stack.send([count('prepaid', '2026-02-05T00:00:00Z', { quantity: 30 })]);
  await tick(NOW);
  expect((await tried('prepaid/refunds', { amount: 10 })).effect).toMatchObject({
    debtBefore: '-100.00',
    debtAfter: '-90.00',
    balanceBefore: '70.00',
  });
  expect(await debtOf('prepaid')).toBe('-100.00');
});

test('an act that pins the debt of its dry run is refused once that has moved', async () => {
  const credit = { amount: 10, reason: 'Outage' };
  const { effect } = await tried('pinned/invoices/1/credit-notes', credit);
  const pinned = { ...credit, assumes: { debt: effect.debtBefore } };
  expect((await post('pinned/invoices/1/credit-notes', pinned, 'ada')).body.issued.creditNotes).toEqual([1]);
  expect((await post('pinned/invoices/1/credit-notes', pinned, 'bob')).body.detail).toContain('is 90.00 by now');
  expect((await post('pinned/invoices/1/credit-notes', pinned, 'ada')).status).toBe(200);
});

test('a reissue shows its documents and what it supersedes, by route and by command', async () => {
  await post('reissued/invoices/1/credit-notes', { amount: 40, reason: 'Too much' }, 'part');
  await stack.send([cloudEvent('usage.reversal', 'reissued', '2026-01-10T00:00:00Z', { sku: 'calls', quantity: 40 })]);
  await tick(NOW);
  expect(await tried('reissued/invoices/1/reissue', { reason: 'Mended' })).toMatchObject({
    supersedes: [1],
    documents: { creditNotes: [{ data: { total: '60.00' } }], invoices: [{ data: { replaces: 1, total: '60.00' } }] },
    effect: { debtBefore: '60.00', debtAfter: '60.00' },
  });
  const command = ['account', 'reissue', 'reissued', '1', '--reason', 'Mended', '--id', 'r'];
  expect((await stack.run([...command, '--dry-run'])).stdout).toMatch(/supersedes credit note 1[^]*Total +60\.00/);
  expect((await stack.run(command)).stdout).toBe(
    'Sent the reissue with the id r.\nIssued credit note 2.\nIssued invoice 2.\n',
  );
  expect((await post('reissued/invoices/1/reissue', { reason: 'Mended' }, 'r')).body.issued.invoices).toEqual([2]);
  expect((await post('reissued/invoices/7/reissue', { reason: 'Mended' }, 's')).status).toBe(404);
  expect(await debtOf('reissued')).toBe('60.00');
});

test('holds, approvals and reissues are money to `send` and to the events route', async () => {
  const events = ['invoice.held', 'invoice.approved', 'invoice.reissued'].map((type) =>
    cloudEvent(type, 'by-event', NOW, { invoice: 1, reason: 'Checking' }),
  );
  for (const body of events) expect((await api.call('/events', { body, token: INGEST })).status).toBe(403);
  const file = join(tempFolder(), 'events.jsonl');
  writeFileSync(file, events.map((event) => JSON.stringify(event)).join('\n'));
  expect((await stack.run(['send', file])).code).toBe(0);
  const again = events.map((event) => ({ ...event, id: `${event.id}-2`, data: { ...event.data, invoice: 2 } }));
  await stack.settle();
  expect((await api.call('/events', { body: again })).status).toBe(204);
  await stack.settle();
  expect((await api.get('/rejected?account=by-event')).events).toEqual([]);
  const { invoices } = await api.get('/accounts/by-event/invoices');
  expect(invoices.map(({ data }) => data.replaces)).toEqual([2, 1, undefined]);
});

test('a charge is billed as its dry run said under a later tax rate, and a held invoice waits for approval', async () => {
  const later = { method: 'PUT', body: { taxRate: '0.2' }, headers: { prefer: 'wait=30' } };
  await api.call('/accounts/taxed/config?from=2026-04-01T00:00:00Z', later);
  const charge = { amount: 100, description: 'Workshop' };
  expect((await tried('taxed/charges', charge)).effect.nextInvoice).toBe('110.00');
  await post('taxed/charges', charge, 'workshop');

  expect((await post('held/invoices/draft/approve', {}, 'early')).status).toBe(409);
  expect((await post('held/invoices/draft/hold', { reason: 'Looks high' }, 'hold')).status).toBe(200);
  await stack.send([count('held', NOW, { quantity: 7 })]);
  await tick('2026-03-02T00:00:00Z');
  expect((await api.get('/accounts/taxed/invoices/2')).data.total).toBe('110.00');

  expect((await api.call('/accounts/held/invoices/2')).status).toBe(404);
  expect((await tried('held/invoices/draft/approve', {})).documents.invoices).toMatchObject([
    { data: { total: '7.00' } },
  ]);
  expect((await post('held/invoices/draft/approve', { assumes: { total: 6 } }, 'low')).status).toBe(409);
  expect((await stack.run(['account', 'approve', 'held'])).stdout).toContain('Issued invoice 2.');
  expect((await stack.run(['account', 'hold', 'held', '--reason', 'Again'])).stdout).toContain('Sent the hold');
  expect((await post('held/invoices/draft/approve', {}, 'lift')).body.issued.invoices).toEqual([]);
});
