import { setTimeout as sleep } from 'node:timers/promises';
import { CONTROL_HEADER } from '@meterline/deployment';
import { startRedis } from '@meterline/servers';
import { testEnv } from '@meterline/testing';
import { expect, onTestFinished, test } from 'vitest';
import { Stack, count, eventually } from './support/index.ts';
import { ACCOUNTS, CONFIG, MONTHS, billed, play, published, wipe, withWorkers } from './support/recovery.ts';

const [january, february, march] = MONTHS;

async function open(overrides?) {
  const stack = await Stack.open(testEnv(overrides));
  onTestFinished(() => stack.close());
  await stack.apply(CONFIG);
  return stack;
}

async function afterJanuary() {
  const stack = await open();
  await play(stack, [january]);
  await withWorkers(stack);
  return stack;
}

const statusOf = (stack, role, shard) => stack.deployment.store(role, shard).status();
const alarmOf = (stack, role) => eventually('an alarm', async () => (await statusOf(stack, role, 0)).alarm);
const invoicesOf = async (stack, shard) =>
  (await stack.deployment.kafka.offsets(stack.deployment.topics.invoices))[shard].end;

/** Bills February with shard 0 stopped, and gives its alarm. Shard 1 must go on. */
async function alarmInFebruary(stack, role) {
  await play(stack, [february]);
  await withWorkers(stack, async () => {
    await alarmOf(stack, role);
    await eventually('the other shard', async () => (await invoicesOf(stack, 1)) === 2);
  });
  expect(await invoicesOf(stack, 0)).toBe(1);
  return alarmOf(stack, role);
}

test.each([
  ['usage', 'windowing'],
  ['invoices', 'month-close'],
])('a rebuild that lacks %s stops that partition of %s, and says so everywhere', async (name, role) => {
  const stack = await afterJanuary();
  const topic = stack.deployment.topics[name];
  await stack.deployment.kafka.deleteRecords(topic, 0, 1);
  await wipe(stack);
  await play(stack, [february]);
  const worker = stack.startWorkers()[role];

  const alarm = await alarmOf(stack, role);
  expect(alarm).toContain(`Kafka does not have offset 0 of ${topic}`);
  await eventually('the other shard', async () => (await invoicesOf(stack, 1)) === 2);
  const line = await eventually('the log', () => worker.lines.find((one) => one.includes('partition stopped')));
  expect(JSON.parse(line)).toMatchObject({ level: 'error', partition: 0, reason: alarm });
  const ready = await fetch(`${await worker.url()}/readyz`);
  expect([ready.status, await ready.text()]).toEqual([503, `partition 0: ${alarm}\n`]);
  expect(await stack.run(['status'])).toMatchObject({ code: 1, stdout: expect.stringContaining(topic) });
  expect(await invoicesOf(stack, 0)).toBe(1);
});

test("on the wall clock, a partition that has stopped does not hold back the others' clock", async () => {
  const stack = await open({ METERLINE_CLOCK: 'wall' });
  await stack.deployment.kafka.deleteRecords(stack.deployment.topics.usage, 0, 1);
  await withWorkers(stack, async () => {
    await alarmOf(stack, 'windowing');
    const now = Date.now() / 1000;
    await eventually('a tick', async () => (await statusOf(stack, 'month-close', 1)).figures.clock > now);
  });
  expect((await statusOf(stack, 'windowing', 0)).position).toBeUndefined();
});

test('state in another format is refused, and left as it is', async () => {
  const stack = await afterJanuary();
  const { redis } = stack.deployment;
  const meta = `${stack.deployment.store('windowing', 0).prefix}meta`;
  await redis.hset(meta, 'format', '4');
  const before = await redis.hgetall(meta);
  expect(await alarmInFebruary(stack, 'windowing')).toBe('Redis holds format 4, and this version reads formats 1 to 3');
  expect(await redis.hgetall(meta)).toMatchObject(before);
});

test('a control record in another format raises one alarm, which stays up through the retries', async () => {
  const stack = await afterJanuary();
  const { signer, producer, topics } = stack.deployment;
  const value = JSON.stringify({ format: 4, type: 'manual-tick' });
  const headers = { [CONTROL_HEADER]: signer.sign(['control', topics.usage, 0], value) };
  await producer.send([{ topic: topics.usage, partition: 0, value, headers }]);
  const worker = stack.start(['worker', 'windowing'], { METERLINE_LOG_LEVEL: 'trace' });
  const logged = (msg) => worker.lines.filter((line) => line.includes('"partition":0') && line.includes(`"${msg}"`));

  await eventually('a third attempt', () => logged('claimed').length >= 3);
  expect(await alarmOf(stack, 'windowing')).toContain('has format 4');
  expect(logged('partition stopped')).toHaveLength(1);
});

test.each([
  ['windowing', 'meta'],
  ['windowing', 'usage:acme'],
  ['month-close', 'books:acme'],
])('a partition of %s that has lost only its %s key stops, until the rest is deleted', async (role, key) => {
  const stack = await afterJanuary();
  await stack.deployment.redis.del(stack.deployment.store(role, 0).prefix + key);
  expect(await alarmInFebruary(stack, role)).toContain('lost some');
  await wipe(stack, [0]);
  await play(stack, [march]);
  await withWorkers(stack);
  expect(await published(stack)).toEqual(await billed());
});

test('a Redis that starts to evict is refused, and under running workers it gives no wrong invoice', async () => {
  const server = await startRedis();
  onTestFinished(server.stop);
  const stack = await open({ METERLINE_REDIS_URL: server.url });
  const { redis } = stack.deployment;
  await withWorkers(stack, async () => {
    await stack.play(january.events, '2026-01-20T00:00:00Z');
    await stack.settle();
    await redis.config('SET', 'maxmemory-policy', 'allkeys-lru');
    // What that policy takes first: settled hours, which are not read again until the close.
    await redis.del(`${stack.deployment.store('windowing', 0).prefix}usage:acme`);
    await stack.tick(january.until);
    expect(await alarmOf(stack, 'windowing')).toContain('such as "usage:acme"');
  });
  expect(await invoicesOf(stack, 0)).toBe(0);
  for (const command of [['init'], ['worker', 'windowing']])
    expect(await stack.run(command)).toMatchObject({ code: 2, stderr: expect.stringContaining('allkeys-lru') });
});

test.each([
  ['is shorter than the position', 0],
  ['has grown past the position again', 50],
])('a log that lost its records and %s stops the partition for good', async (_name, refill) => {
  const stack = await afterJanuary();
  const { kafka, topics } = stack.deployment;
  const { position } = await statusOf(stack, 'windowing', 0);
  const send = (length) => stack.send(Array.from({ length }, () => count(ACCOUNTS[0], '2026-02-05T00:00:00Z')));
  await kafka.deleteTopics([topics.usage]);
  await eventually('the deletion', async () => (await kafka.partitionCount(topics.usage)) === undefined);
  await kafka.createTopics([{ topic: topics.usage, partitions: 2 }]);
  await send(refill);
  await withWorkers(stack, () => alarmOf(stack, 'windowing'));

  // Retention takes the evidence.
  await send(50);
  await kafka.deleteRecords(topics.usage, 0, position);
  const epoch = () => stack.deployment.redis.hget(`${stack.deployment.store('windowing', 0).prefix}meta`, 'epoch');
  const last = await epoch();
  await withWorkers(stack, () => eventually('a claim', async () => (await epoch()) !== last).then(() => sleep(1000)));
  expect(await statusOf(stack, 'windowing', 0)).toMatchObject({ position, alarm: expect.stringContaining('replaced') });
});

test('an output that its topic is too small for raises an alarm, and is published once it fits', async () => {
  const stack = await open();
  const { kafka, topics } = stack.deployment;
  const recreate = async (config) => {
    await kafka.deleteTopics([topics.arrears]);
    await eventually('the deletion', async () => (await kafka.partitionCount(topics.arrears)) === undefined);
    await kafka.createTopics([{ topic: topics.arrears, partitions: 2, config }]);
  };
  await recreate({ 'max.message.bytes': '100' });
  await play(stack, MONTHS);
  await withWorkers(stack, async () => {
    expect(await alarmOf(stack, 'month-close')).toContain('max.message.bytes');
    await recreate({});
    const clear = async (shard) => !(await statusOf(stack, 'month-close', shard)).alarm;
    await eventually('the alarms to clear', async () => (await clear(0)) && clear(1));
    await stack.settle();
  });
  expect(await published(stack)).toEqual(await billed());
});
