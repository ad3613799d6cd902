// Three brokers, of which the first that is listed fails.
import { initialize, readPipelineStatus, readSettings } from '@meterline/deployment';
import { openConnection } from '@meterline/deployment/client';
import { createProducer } from '@meterline/producer';
import { createLog } from '@meterline/runtime';
import { startKafkaCluster } from '@meterline/servers';
import { testEnv } from '@meterline/testing';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { Stack, eventually } from './support/index.ts';
import { CONFIG, MONTHS, billed, play, published, withWorkers } from './support/recovery.ts';

const [january, february, march] = MONTHS;
/** So that every broker leads a partition of each topic. */
const SHARDS = 3;

let cluster, first;
beforeAll(async () => {
  cluster = await startKafkaCluster();
  [first] = cluster.nodes;
});
afterAll(() => cluster?.stop());

const newEnv = (more?) => testEnv({ METERLINE_KAFKA_BROKERS: cluster.brokers, ...more });

function connect(env) {
  const { kafka } = openConnection({ env });
  onTestFinished(() => kafka.close());
  return kafka;
}

const brokersUp = (kafka, count) =>
  eventually(`${count} brokers`, async () => (await kafka.describe('any')).brokerCount === count);

async function open() {
  await brokersUp(connect(newEnv()), 3);
  const stack = await Stack.open(newEnv(), SHARDS);
  onTestFinished(() => stack.close());
  const { layout } = await stack.deployment.kafka.describe(stack.deployment.topics.usage);
  const led = layout.findIndex(({ leader }) => `${leader.host}:${leader.port}` === first.address);
  expect(led).not.toBe(-1);
  await stack.apply(CONFIG);
  return { stack, led };
}

test('a leader that is cut off from the controller freezes nothing and raises no alarm', async () => {
  const { stack, led } = await open();
  const { kafka, topics } = stack.deployment;
  await play(stack, [january]);
  await withWorkers(stack, async () => {
    await stack.settle();
    first.cut();
    onTestFinished(() => first.heal());
    await brokersUp(connect(newEnv()), 2);
    await play(stack, [february]);
    await stack.settle();
  });

  // New clients know only the broker that is behind, which lacks what the workers have read since.
  const env = { ...stack.env, METERLINE_KAFKA_BROKERS: first.address };
  expect(await connect(env).endOffset(topics.usage, led)).toBe(await kafka.endOffset(topics.usage, led));
  const workers = stack.startWorkers(env);
  await play(stack, [march]);
  await stack.settle();
  expect(await published(stack)).toEqual(await billed());
  expect(
    Object.values(workers)
      .flatMap(({ lines }) => lines)
      .join(),
  ).not.toContain('partition stopped');
  expect((await readPipelineStatus(stack.deployment)).healthy).toBe(true);
});

test('the producer library and the commands get past a broker that hangs', async () => {
  const { stack } = await open();
  const errors = [];
  const producer = createProducer({ env: stack.env, onError: (error) => errors.push(error) });
  const sendToAll = async () => {
    for (let index = 0; index < 30; index++) await producer.count({ account: `a${index}`, sku: 'calls' });
    await producer.flush();
  };
  await sendToAll();
  first.pause();
  onTestFinished(() => first.resume());
  const [status] = await Promise.all([stack.run(['status', '--format', 'json']), sendToAll()]);
  await producer.close();
  expect(errors).toEqual([]);
  expect(JSON.parse(status.stdout).partitions).toHaveLength(2 * SHARDS);
  await withWorkers(stack);
  expect((await readPipelineStatus(stack.deployment)).totals).toMatchObject({ accepted: 60, duplicate: 0 });
});

test('a command outlasts a failover, and init makes three replicas while a broker is down', async () => {
  const { stack } = await open();
  await first.kill();
  onTestFinished(() => first.restart());
  await stack.tick(january.until);

  const env = newEnv();
  const kafka = connect(env);
  await brokersUp(kafka, 2);
  const { topics, warnings } = await initialize(readSettings(env), createLog('test', 'silent'), 1);
  expect(warnings).toEqual([]);
  for (const topic of topics) {
    expect((await kafka.describe(topic)).layout).toMatchObject([{ replicaCount: 3 }]);
    expect(await kafka.topicConfig(topic)).toMatchObject({ 'min.insync.replicas': '2' });
  }
});

test('replicas can be chosen, and init warns of existing topics that have too few', async () => {
  const env = newEnv();
  await brokersUp(connect(env), 3);
  const init = async (chosen) =>
    (await initialize(readSettings({ ...env, ...chosen }), createLog('test', 'silent'), 1)).warnings.join('\n');
  await expect(init({ METERLINE_TOPIC_REPLICAS: '4' })).rejects.toThrow(/only 3 broker.*--replicas/);
  await expect(init({ METERLINE_TOPIC_MIN_IN_SYNC: '4' })).rejects.toThrow('4 replicas cannot be in sync');
  await connect(env).createTopics([{ topic: `${env.METERLINE_NAMESPACE}.feed`, partitions: 1, replicas: 3 }]);
  expect(await init({ METERLINE_TOPIC_REPLICAS: '2' })).toMatch(/^\S+feed has min.insync.replicas=1[^\n]*$/);
  expect(await init({})).toContain('usage has 2 of 3 replicas');
});

test('an alarm of lost records is lifted once the leader has them', async () => {
  const { stack } = await open();
  await play(stack, [january]);
  await withWorkers(stack);
  const store = stack.deployment.store('windowing', 0);
  const alarm = 'Kafka has lost or replaced records of the usage topic';
  await stack.deployment.redis.hset(`${store.prefix}meta`, { alarm, alarmIsFinal: '1' });
  await play(stack, [february, march]);
  await withWorkers(stack, async () => {
    await eventually('the alarm to be lifted', async () => !(await store.status()).alarm);
    await stack.settle();
  });
  expect(await published(stack)).toEqual(await billed());
});
