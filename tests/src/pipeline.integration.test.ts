import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { bill } from '@meterline/engine';
import { tempFolder, startTestRegistry, testEnv } from '@meterline/testing';
import { groupOf } from '@meterline/worker';
import { expect, onTestFinished, test } from 'vitest';
import { testStack } from './support/in-process.ts';
import { bytesById, eventually, interval, jsonLines, meterline, payment, readCases } from './support/index.ts';

const cases = readCases();
const TYPES = ['period.settled', 'invoice.issued', 'arrears.changed', 'event.rejected'];

test('the commands and two worker processes bill Avro, and stop cleanly on SIGTERM', async () => {
  const registry = await startTestRegistry();
  onTestFinished(() => registry.stop());
  const folder = tempFolder();
  const { config, events, until } = cases.find(({ name }) => name === 'arrears-topped-up');
  const file = join(folder, 'billing.json');
  writeFileSync(file, JSON.stringify(config));
  const env = testEnv({ METERLINE_CLOCK: 'manual', METERLINE_SCHEMA_REGISTRY_URL: registry.url });

  expect(await meterline(['apply', file], { env })).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('meterline init'),
  });
  expect(await meterline(['init', '--shards', '3'], { env })).toMatchObject({ code: 0 });
  expect(await meterline(['init'], { env })).toMatchObject({ code: 0, stdout: expect.stringContaining('3 shards') });
  const stack = await testStack(env, 3);
  const workers = stack.startWorkers();
  expect((await stack.run(['apply', '--dry-run', file])).stdout).toContain('Nothing was applied');
  expect((await stack.run(['apply', file])).stdout).toContain('Applied as version 1');
  expect((await stack.run(['apply', '--dry-run', file])).stdout).toContain('No changes');
  expect(await stack.run(['send', '-'], jsonLines(events))).toMatchObject({ code: 0, stdout: 'Sent 4 events.\n' });
  expect(await stack.run(['tick', '--to', until, '--wait'])).toMatchObject({ code: 0 });

  expect(bytesById(await stack.outputs(...TYPES))).toEqual(
    bytesById(await bill({ config, events, until, withRecords: true })),
  );
  const { kafka, topics } = stack.deployment;
  const firstBytes = [];
  for await (const records of kafka.readRange(topics.usage, stack.deployment.homeOf('acme'), 0)) {
    firstBytes.push(...records.filter(({ key }) => key).map(({ value }) => value[0]));
  }
  expect(firstBytes).toEqual([0, 0, 0, 0]);
  expect((await fetch(`${await workers.windowing.url()}/readyz`)).status).toBe(200);

  expect(await Promise.all(Object.values(workers).map((worker) => worker.stop()))).toEqual([0, 0]);
  const ends = (await kafka.offsets(topics.usage)).map(({ partition, end }) => ({ partition, offset: end }));
  expect(await kafka.groupOffsets(groupOf(stack.deployment, 'windowing'), topics.usage)).toEqual(ends);
  expect(workers.windowing.lines.join()).not.toContain(env.METERLINE_SECRET);
});

test('a command with the wrong secret, or none, is refused before it can write', async () => {
  const { env } = await testStack(testEnv());
  const tick = (secret) =>
    meterline(['tick', '--to', '2026-01-01T00:00:00Z'], { env: { ...env, METERLINE_SECRET: secret } });
  expect(await tick('another')).toMatchObject({ code: 2, stderr: expect.stringContaining('another secret') });
  expect(await tick('')).toMatchObject({ code: 2, stderr: expect.stringContaining('METERLINE_SECRET must be set') });
});

const iso = (seconds) => new Date(seconds * 1000).toISOString();
const wallConfig = (settleDelaySeconds) => ({ timeZone: 'UTC', settleDelaySeconds, skus: { vm: { price: '3600' } } });

test('on the wall clock, an hour is settled with no further usage arriving', async () => {
  const stack = await testStack(testEnv({ METERLINE_CLOCK: 'wall' }));
  stack.startWorkers();
  const clock = async () =>
    (await stack.deployment.store('windowing', stack.deployment.homeOf('acme')).status()).figures.clock;
  const now = await eventually('a first tick', clock);
  // The last full hour falls due in ten seconds.
  const hourEnd = now - (now % 3600);
  await stack.apply(wallConfig(now + 10 - hourEnd));
  await stack.send([interval('acme', iso(hourEnd - 100), iso(hourEnd))]);

  const settled = await eventually('the hour', async () => (await stack.outputs('period.settled'))[0]);
  expect(settled.data).toMatchObject({ revision: 0, records: [{ seconds: 100, amount: '100' }] });
  expect(Date.now() / 1000).toBeGreaterThanOrEqual(now + 10);
  expect(await stack.run(['tick', '--to', iso(now + 86_400)])).toMatchObject({ code: 2 });
});

test('on the wall clock, a backlog is consumed before its hours are settled, wherever it landed', async () => {
  const stack = await testStack(testEnv({ METERLINE_CLOCK: 'wall' }), 3);
  const { producer, topics } = stack.deployment;
  await stack.apply(wallConfig(0));
  const now = Math.floor(Date.now() / 1000);
  const start = now - (now % 3600) - 6 * 3600;
  const heartbeats = ['a', 'b', 'c', 'd'].flatMap((account) =>
    Array.from({ length: 3 * 3600 }, (_, second) => interval(account, iso(start + second), iso(start + second + 1))),
  );
  const strays = [interval('a', iso(now + 7200), iso(now + 7201)), payment('a', iso(now), '5')];
  // All in one partition, so that the other shards have no backlog of their own to wait behind.
  await producer.send(
    [...heartbeats, ...strays].map((event) => ({ topic: topics.usage, partition: 0, value: JSON.stringify(event) })),
  );
  stack.startWorkers();

  await eventually('twelve hours', async () => (await stack.outputs('period.settled')).length >= 12);
  await stack.settle();
  const hours = (await stack.outputs('period.settled')).map(({ data }) => [data.revision, data.records[0].seconds]);
  expect(hours).toEqual(Array(12).fill([0, 3600]));
  expect((await stack.outputs('event.rejected')).map(({ data }) => data.code).sort()).toEqual([
    'in_future',
    'unauthorized',
  ]);
});
