import { HEADS } from '@meterline/metering';
import { startMonthClose } from '@meterline/month-close';
import { createMetrics } from '@meterline/runtime';
import { testEnv } from '@meterline/testing';
import { startWindowing } from '@meterline/windowing';
import { expect, onTestFinished, test } from 'vitest';
import { apiClient } from './api-support.ts';
import { Stack, count, eventually, payment } from './support/index.ts';
import { wipe, withWorkers } from './support/recovery.ts';

const NOW = '2026-06-01T00:00:00Z';

test('while an emptied shard is replayed, its debtor is never allowed and a payment is never lost', async () => {
  const stack = await Stack.open(testEnv(), 2);
  onTestFinished(() => stack.close());
  const { deployment } = stack;
  const url = await stack.start(['api']).url();
  const api = apiClient(url);
  const status = async (path, options) => (await api.call(path, options)).status;
  const readiness = async () => (await fetch(`${url}/readyz`)).text();
  const pay = () => status('/accounts/acme/payments', { body: { id: 'wire', amount: '60' } });
  const [home, other] = ['acme', 'globex'].map((account) => deployment.homeOf(account));
  expect(home).not.toBe(other);

  await stack.apply({ timeZone: 'UTC', skus: { calls: { measure: 'sum', price: '1' } } });
  await stack.send(['acme', 'globex'].map((account) => count(account, '2026-01-10T10:00:00Z', { quantity: 100 })));
  await stack.tick(NOW);
  // Workers that have never run have lost nothing.
  await eventually('readiness', async () => (await readiness()) === 'ready\n');
  await withWorkers(stack);
  const denied = { allowed: false, reasons: ['released'] };
  expect(await api.get('/accounts/acme/access')).toEqual(denied);

  await wipe(stack, [home]);
  const expectRefusals = async () => {
    expect(await pay()).toBe(503);
    expect(await readiness()).toBe(`shard ${home} is being replayed into Redis\n`);
    for (const path of ['/accounts/acme/access', '/accounts/acme', '/accounts', '/finance', '/drafts'])
      expect(await status(path), path).toBe(503);
    for (const path of ['/accounts/globex/access', '/accounts/globex', '/status', '/config', '/problems'])
      expect(await status(path), path).toBe(200);
  };
  await expectRefusals();
  const sent = payment('acme', NOW, '10');
  expect(await status('/events', { body: sent })).toBe(204);

  // With windowing alone the account exists again, but has no invoices and no debt.
  const windowing = startWindowing(deployment, createMetrics());
  onTestFinished(() => windowing.stop());
  await eventually('the account', async () => (await deployment.store('windowing', home).get(HEADS, ['acme']))[0]);
  await expectRefusals();

  const monthClose = startMonthClose(deployment, createMetrics());
  onTestFinished(() => monthClose.stop());
  let answer;
  await eventually('the replay', async () => (answer = await api.call('/accounts/acme/access')).status !== 503);
  expect(answer.body).toEqual(denied);
  expect([await readiness(), await pay()]).toEqual(['ready\n', 202]);
  await stack.tick(NOW);
  await stack.settle();
  expect((await api.get('/accounts/acme/balance')).owed).toBe('30.00');
});
