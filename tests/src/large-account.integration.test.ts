import { createHash } from 'node:crypto';
import { readConfig } from '@meterline/contracts';
import { ConfigLog, Deployment, readControl } from '@meterline/deployment';
import { testEnv } from '@meterline/testing';
import { expect, onTestFinished, test } from 'vitest';
import { cloudEvent, interval } from './support/index.ts';
import { JANUARY_CLOSED, SIMPLE_CONFIG, expectBilled, hour, testStack, withWorkers } from './support/in-process.ts';

const RESOURCES = 50_000;

test('an account with 50,000 resources settles in parts and is invoiced, with no missed heartbeat', async () => {
  const stack = await testStack(testEnv({ METERLINE_SESSION_TIMEOUT_MS: '6000' }), 1);
  await stack.apply(SIMPLE_CONFIG);
  const workers = stack.startWorkers();
  await stack.settle();
  const held = (resource) => ({ resource, state: 'running', items: { vm: '1' }, expires: hour(2) });
  await stack.send(
    Array.from({ length: RESOURCES }, (_, index) =>
      index % 2
        ? interval('big', hour(0), hour(2), { resource: `vm-${index}` })
        : cloudEvent('resource.state', 'big', hour(0), held(`vm-${index}`)),
    ),
  );
  await stack.tick(JANUARY_CLOSED);
  await stack.settle();

  const settled = await stack.outputs('period.settled');
  for (const parts of [0, 1].map((at) =>
    settled.filter(({ data }) => Date.parse(data.start) === Date.parse(hour(at))),
  )) {
    expect(parts.length).toBeGreaterThan(1);
    expect(parts.map(({ data }) => [data.part, data.parts])).toEqual(parts.map((_, at) => [at + 1, parts.length]));
    expect(new Set(parts.flatMap(({ data }) => data.records.map(({ resource }) => resource))).size).toBe(RESOURCES);
  }
  expect(await stack.outputs('invoice.issued')).toMatchObject([{ data: { total: '100000.00' } }]);
  for (const { lines } of Object.values(workers)) {
    expect(lines.filter((line) => /"assigned"|"level":(40|50|"warn"|"error")/.test(line))).toEqual([
      expect.stringContaining('"assigned"'),
    ]);
  }
});

test('a configuration of several parts applies whole', async () => {
  const stack = await testStack(testEnv(), 1);
  const { kafka, signer, topics } = stack.deployment;
  const name = (index) => createHash('shake256', { outputLength: 256 }).update(String(index)).digest('hex');
  const accounts = Array.from({ length: 4000 }, (_, index) => [name(index), { prices: { vm: { price: `${index}` } } }]);
  const config = { ...SIMPLE_CONFIG, accounts: Object.fromEntries(accounts) };
  await stack.apply(config);
  const events = [1, 2000, 3999].map((index) => interval(name(index), hour(0), hour(1)));
  await stack.play(events, JANUARY_CLOSED);
  await withWorkers(stack);

  const parts = [];
  for await (const records of kafka.readRange(topics.usage, 0, 0)) {
    parts.push(...records.flatMap((record) => readControl(signer, topics.usage, 0, record)?.part ?? []));
  }
  expect(parts).toEqual([0, 1, 2]);
  await expectBilled(stack, config, events, JANUARY_CLOSED);
});

test('of edits applied at the same time, none is lost', async () => {
  const stack = await testStack();
  const { settings, log } = stack.deployment;
  await stack.apply(SIMPLE_CONFIG);
  const writers = await Promise.all(Array.from({ length: 8 }, () => Deployment.open(settings, log)));
  for (const writer of writers) onTestFinished(() => writer.close());
  const account = { prices: { vm: { price: '5' } } };
  const added = readConfig({ ...SIMPLE_CONFIG, accounts: { account } }).accounts.account;
  const changes = await Promise.all(
    writers.map((writer, index) =>
      new ConfigLog(writer).apply((now) => ({ ...now, accounts: { ...now.accounts, [`a${index}`]: added } })),
    ),
  );
  expect(new Set(changes.map(({ version }) => version)).size).toBe(writers.length);

  const events = writers.map((_, index) => interval(`a${index}`, hour(0), hour(1)));
  await withWorkers(stack, () => stack.play(events, JANUARY_CLOSED));
  const accounts = Object.fromEntries(events.map(({ subject }) => [subject, account]));
  await expectBilled(stack, { ...SIMPLE_CONFIG, accounts }, events, JANUARY_CLOSED);
});
