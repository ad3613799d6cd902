// To hold another guide to its word, add a test that follows it and checks what it promises.
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { testEnv } from '@meterline/testing';
import { expect, test } from 'vitest';
import { JANUARY_CLOSED, SIMPLE_CONFIG, hour, testStack, withWorkers } from '../support/in-process.ts';
import { eventually } from '../support/index.ts';
import { follow } from './follow.ts';

test('"A first invoice" gives the amount that it names, and a PDF', async () => {
  const { folder, output } = await follow('docs/start.md', 'A first invoice', testEnv());
  expect(output()).toContain('20.00');
  expect(readdirSync(join(folder, 'invoices'))).toEqual([expect.stringMatching(/\.pdf$/)]);
});

test('"First deployment" starts every service, and bills no made-up account', async () => {
  const { ports } = await follow('docs/operations.md', 'First deployment', testEnv());
  const get = (port, path) => fetch(`http://127.0.0.1:${port}${path}`).catch(() => undefined);
  expect(Object.keys(ports)).toHaveLength(3);
  for (const port of Object.values(ports)) await eventually('a service', async () => (await get(port, '/readyz'))?.ok);
  expect(await (await get(ports[8080], '/api/v1/accounts')).json()).toMatchObject({ accounts: [] });
});

test('"The consumer helper" prints an invoice in a new project', async () => {
  const stack = await testStack(testEnv(), 1);
  const envelope = { specversion: '1.0', id: '1', source: 'guide', subject: 'acme', time: hour(1) };
  await stack.apply(SIMPLE_CONFIG);
  await stack.play([{ ...envelope, type: 'usage.count', data: { sku: 'calls', quantity: '250' } }], JANUARY_CLOSED);
  await withWorkers(stack);
  const { output } = await follow('docs/consuming.md', 'The consumer helper', stack.env);
  await expect.poll(output, { timeout: 120_000 }).toMatch(/acme .*2\.50 USD/);
});
