import { startKafka, startRedis } from '@meterline/servers';
import { testEnv } from '@meterline/testing';
import { expect, onTestFinished, test } from 'vitest';
import { apiClient } from './api-support.ts';
import { Stack, count, eventually } from './support/index.ts';
import { withWorkers } from './support/recovery.ts';

test('each route answers 503 while its server is down, and recovers', async () => {
  const [kafka, redis] = await Promise.all([startKafka(), startRedis()]);
  onTestFinished(() => Promise.all([kafka.stop(), redis.stop()]));
  const stack = await Stack.open(
    testEnv({ METERLINE_KAFKA_BROKERS: kafka.brokers, METERLINE_REDIS_URL: redis.url }),
    1,
  );
  onTestFinished(() => stack.close());
  const url = await stack.start(['api']).url();
  const api = apiClient(url);
  const ingest = async () => (await api.call('/events', { body: count('acme', '2026-01-10T10:00:00Z') })).status;
  const read = async () => (await api.call('/accounts/acme')).status;
  const readiness = async () => (await fetch(`${url}/readyz`)).text();
  await eventually('ingest', async () => (await ingest()) === 204);

  await redis.kill();
  await eventually('Redis to be missed', async () => (await readiness()) === 'Redis is not available\n');
  expect([await ingest(), await read()]).toEqual([204, 503]);
  await redis.restart();
  await eventually('readiness', async () => (await readiness()) === 'ready\n');

  // With no state in Redis, only Kafka could tell a new shard from one that was emptied.
  await withWorkers(stack);
  await kafka.kill();
  expect(new Set(await Promise.all(Array.from({ length: 20 }, ingest)))).toEqual(new Set([503]));
  expect(await read()).toBe(200);
  await eventually('Kafka to be missed', async () => (await readiness()) === 'Kafka is not available\n');
  expect((await fetch(`${url}/healthz`)).status).toBe(200);
  await kafka.restart();
  await eventually('ingest', async () => (await ingest()) === 204);
});
