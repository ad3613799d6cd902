import { readFileSync } from 'node:fs';
import { readPipelineStatus, registerPipelineMetrics } from '@meterline/deployment';
import { createMetrics } from '@meterline/runtime';
import { Lease } from '@meterline/store';
import { testEnv } from '@meterline/testing';
import { startWindowing } from '@meterline/windowing';
import { expect, onTestFinished, test, vi } from 'vitest';
import { count, eventually, interval } from './support/index.ts';
import { JANUARY_CLOSED, SIMPLE_CONFIG, hour, testStack } from './support/in-process.ts';
import { withWorkers } from './support/recovery.ts';

const metricsIn = (path) => readFileSync(new URL(`../../${path}`, import.meta.url), 'utf8').match(/meterline_\w+/g);

test('status and metrics show the pipeline, and still show lag with every worker dead', async () => {
  const stack = await testStack(testEnv(), 1);
  const { deployment } = stack;
  await stack.apply(SIMPLE_CONFIG);
  const workers = stack.startWorkers();
  const once = count('acme', hour(1));
  await stack.play([once, once, count('acme', hour(1), { sku: 'unknown' })], JANUARY_CLOSED);
  await stack.send([interval('acme', hour(0), hour(1))]);
  await deployment.producer.send([{ topic: deployment.topics.usage, partition: 0, value: 'garbage' }]);
  await stack.settle();
  const timed = async () => (await readPipelineStatus(deployment)).partitions.every((one) => one.commitSeconds > 0);
  await eventually('a commit to be timed', timed);

  const running = await stack.run(['status', '--format', 'json']);
  expect(running.code).toBe(0);
  expect(JSON.parse(running.stdout)).toMatchObject({
    totals: { accepted: 3, duplicate: 1, late: 1, rejected: 1, unpriced: 1, forwarded: 0, invoices: 1 },
    warnings: { unpriced: 1 },
    partitions: [
      {
        worker: 'windowing',
        state: 'running',
        lagRecords: 0,
        lagSeconds: 0,
        settledThrough: '2026-02-01T01:00:00.000Z',
      },
      { worker: 'month-close', state: 'running', clock: '2026-02-01T02:00:00.000Z', outboxDepth: 0 },
    ],
  });
  const worker = await workers['month-close'].url();
  const api = stack.start(['api'], {
    METERLINE_WEBHOOK_URL: worker,
    METERLINE_WEBHOOK_SECRET: `whsec_${'A'.repeat(32)}`,
  });
  const scrapes = [worker, await api.url()].map(async (url) => (await fetch(`${url}/metrics`)).text());
  const scrape = (await Promise.all(scrapes)).join('\n');
  await api.stop();
  expect(scrape).toMatch(/^meterline_warnings_total\{.*code="unpriced".*\} 1$/m);
  expect(scrape).toMatch(/^meterline_warnings_total\{.*code="items_missing".*\} 0$/m);
  const exposed = new Set([...scrape.match(/^meterline_\w+/gm), ...scrape.match(/(?<=^# TYPE )meterline_\w+/gm)]);
  const named = ['infra/prometheus/alerts.yml', 'infra/grafana/meterline.json', 'docs/operations.md'].flatMap(
    metricsIn,
  );
  expect(named.filter((name) => !exposed.has(name))).toEqual([]);

  await Promise.all(Object.values(workers).map((worker) => worker.stop('SIGKILL')));
  const beforeMs = Date.now();
  await stack.send([count('acme', hour(800))]);
  const afterMs = Date.now();
  await stack.send([count('acme', hour(801)), count('acme', hour(802))]);
  // As if the workers had been dead for a minute.
  const meta = (role) => `${deployment.store(role, 0).prefix}meta`;
  await deployment.redis.hset(meta('windowing'), 'seenAtMs', Date.now() - 60_000);
  await deployment.redis.hset(meta('month-close'), 'alarm', 'it broke');

  const { partitions, readAt } = await readPipelineStatus(deployment);
  expect(partitions).toMatchObject([{ state: 'dead', lagRecords: 3 }, { state: 'stopped' }]);
  const appendedMs = Math.round(Date.parse(readAt) - partitions[0].lagSeconds * 1000);
  expect(appendedMs >= beforeMs && appendedMs <= afterMs).toBe(true);
  const metrics = createMetrics();
  registerPipelineMetrics(metrics, deployment);
  expect(await metrics.metrics()).toMatch(/^meterline_lag_records\{.*worker="windowing",partition="0"\} 3$/m);
  expect(await stack.run(['status'])).toMatchObject({
    code: 1,
    stdout: expect.stringMatching(
      /windowing +0 +dead +2026-02-01 02:00 +3 [^]*Warnings: 1 unpriced[^]*month-close partition 0: it broke/,
    ),
  });

  const watch = stack.start(['status', '--watch', '--format', 'json']);
  let shown = '';
  watch.child.stdout.on('data', (text) => (shown += text));
  await eventually('two readings', () => shown.split('\n').length > 2);
  expect(await watch.stop()).toBe(1);
});

test('a partition that stands still shows in the status and keeps its worker from being ready', async () => {
  const stack = await testStack(testEnv(), 1);
  const { deployment } = stack;
  await stack.apply(SIMPLE_CONFIG);
  const worker = startWindowing(deployment, createMetrics());
  onTestFinished(() => worker.stop());
  const health = async () => (await readPipelineStatus(deployment)).partitions[0];
  await eventually('the worker', async () => worker.problems().length === 0 && (await health()).lagRecords === 0);

  // The next commit hangs, as it would on a server that has stopped answering.
  const { commit } = Lease.prototype;
  let release;
  const held = new Promise((resolve) => (release = resolve));
  const hanging = vi.spyOn(Lease.prototype, 'commit').mockImplementation(function (...call) {
    return held.then(() => commit.apply(this, call));
  });
  onTestFinished(() => release());
  await stack.send([count('acme', hour(1))]);
  await eventually('the commit', () => hanging.mock.calls.length > 0);
  for (const clock of [Date, performance]) {
    const now = clock.now.bind(clock);
    vi.spyOn(clock, 'now').mockImplementation(() => now() + 21_000);
  }
  onTestFinished(() => vi.restoreAllMocks());
  expect(await health()).toMatchObject({ state: 'stalled', lagRecords: 1 });
  expect(worker.problems()).toEqual([expect.stringContaining('partition 0: nothing was committed for')]);

  release();
  await eventually('progress', async () => worker.problems().length === 0 && (await health()).state === 'running');
});

test('status raises an alarm when Kafka drops usage that no checkpoint covers', async () => {
  const stack = await testStack(testEnv(), 1);
  const { kafka, topics } = stack.deployment;
  await stack.apply(SIMPLE_CONFIG);
  await withWorkers(stack, async () => {
    await stack.settle();
    expect(await readPipelineStatus(stack.deployment)).toMatchObject({ healthy: true, alarms: [] });
    await kafka.deleteRecords(topics.usage, 0, 1);
    const stdout = expect.stringMatching(/running[^]*Alarm. Shard 0: Kafka has dropped usage/);
    expect(await stack.run(['status'])).toMatchObject({ code: 1, stdout });
  });
});

test('init and a worker each make the topics that a namespace of format 1 lacks', async () => {
  const stack = await testStack(testEnv(), 1);
  const { kafka, topics } = stack.deployment;
  const newer = [topics['credit-notes'], topics.alerts, topics.checkpoints, topics.notes];
  const counts = async () => (await Promise.all(newer.map((topic) => kafka.partitionCount(topic)))).join();
  for (const args of [['init'], ['worker', 'month-close']]) {
    await kafka.deleteTopics(newer);
    await eventually('the deletion', async () => (await counts()) === ',,,');
    expect((await readPipelineStatus(stack.deployment)).alarms).toEqual([]);
    const started = stack.start(args);
    await eventually('the topics', async () => (await counts()) === '1,1,1,1');
    if (args[0] === 'init') expect(await started.exited).toBe(0);
  }
});
