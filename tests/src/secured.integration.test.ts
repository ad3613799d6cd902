import { randomBytes } from 'node:crypto';
import { startRedis, startRedisSentinel, startSecureKafka } from '@meterline/servers';
import { startTestRegistry, testEnv } from '@meterline/testing';
import { expect, onTestFinished, test } from 'vitest';
import { Stack, eventually, jsonLines, meterline } from './support/index.ts';
import { CONFIG, MONTHS, billed, play, published } from './support/recovery.ts';

const [january, ...later] = MONTHS;
const newPassword = () => `${randomBytes(8).toString('hex')}/@:#%`;

async function own(starting) {
  const server = await starting;
  onTestFinished(() => server.stop());
  return server;
}

async function open(env) {
  const stack = await Stack.open(env);
  onTestFinished(() => stack.close());
  await stack.apply(CONFIG);
  return stack;
}

const reconnected = ({ deployment }) => eventually('Redis', () => deployment.redis.ping().catch(() => false));

/** The forms in which a client might print a secret. A password is also looked for without its punctuation. */
const spellings = (secret) => [
  secret.slice(0, 16),
  ...['base64', 'hex'].map((encoding) => Buffer.from(secret.slice(0, 15)).toString(encoding)),
  [...Buffer.from(secret.slice(0, 16))].join(),
];

test('the workers follow a Sentinel failover to the right invoices', async () => {
  const passwords = { password: newPassword(), sentinelPassword: newPassword() };
  const group = await own(startRedisSentinel(passwords));
  const stack = await open(testEnv({ METERLINE_REDIS_URL: group.url, METERLINE_LOG_LEVEL: 'trace' }));
  stack.startWorkers();
  await play(stack, [january]);
  await stack.settle();

  await play(stack, later.slice(0, 1));
  await group.master.kill();
  const master = () => stack.deployment.redis.info('server').catch(() => '');
  await eventually('the failover', async () => (await master()).includes(`tcp_port:${group.replica.port}`));
  await play(stack, later.slice(1));
  await stack.settle();

  expect(await published(stack)).toEqual(await billed());
  const log = stack.services.flatMap(({ lines }) => lines).join('\n');
  expect(log).toContain('Redis is reachable again');
  for (const text of Object.values(passwords).flatMap(spellings)) expect(log).not.toContain(text);
});

test('with TLS and passwords on every server the bills are right, and no secret is logged, even when refused', async () => {
  const auth = { username: 'meterline', password: newPassword() };
  const [kafka, redis, registry] = await Promise.all([
    own(startSecureKafka()),
    own(startRedis({ tls: true, password: newPassword() })),
    own(startTestRegistry({ auth })),
  ]);
  const env = testEnv({
    METERLINE_KAFKA_BROKERS: kafka.saslTlsBrokers,
    METERLINE_KAFKA_TLS_CA_FILE: kafka.caFile,
    METERLINE_KAFKA_SASL_MECHANISM: 'scram-sha-512',
    METERLINE_KAFKA_SASL_USERNAME: kafka.username,
    METERLINE_KAFKA_SASL_PASSWORD: kafka.password,
    METERLINE_REDIS_URL: redis.url,
    METERLINE_REDIS_TLS_CA_FILE: redis.caFile,
    METERLINE_SCHEMA_REGISTRY_URL: registry.url,
    METERLINE_SCHEMA_REGISTRY_USERNAME: auth.username,
    METERLINE_SCHEMA_REGISTRY_PASSWORD: auth.password,
    METERLINE_OLD_SECRETS: newPassword(),
    METERLINE_LOG_LEVEL: 'trace',
  });
  const stack = await open(env);
  stack.start(['worker', 'windowing']);
  stack.start(['worker', 'month-close'], { METERLINE_KAFKA_SASL_MECHANISM: 'plain' });
  const sent = await stack.run(['send', '-'], jsonLines(january.events));
  expect(sent.code).toBe(0);
  await stack.tick(january.until);
  await stack.settle();
  await redis.restart();
  await reconnected(stack);
  await play(stack, later);
  await stack.settle();
  expect(await published(stack)).toEqual(await billed());

  const wrong = newPassword();
  const refusals = await Promise.all(
    [
      { METERLINE_KAFKA_SASL_PASSWORD: wrong },
      { METERLINE_KAFKA_SASL_PASSWORD: wrong, METERLINE_KAFKA_SASL_MECHANISM: 'plain' },
      { METERLINE_REDIS_URL: redis.url.replace(/:[^:]*@/, () => `:${encodeURIComponent(wrong)}@`) },
      { METERLINE_SCHEMA_REGISTRY_PASSWORD: wrong },
      { METERLINE_SECRET: wrong },
    ].map((change) => meterline(['init'], { env: { ...stack.env, ...change } })),
  );
  expect(refusals.map(({ code }) => code)).toEqual([2, 2, 2, 2, 2]);

  const printed = [sent, ...refusals].flatMap(({ stdout, stderr }) => [stdout, stderr]);
  const log = [...printed, ...stack.services.flatMap(({ lines }) => lines)].join('\n');
  expect(log).toContain('"level":"trace"');
  const secrets = [
    kafka.password,
    redis.password,
    auth.password,
    env.METERLINE_SECRET,
    env.METERLINE_OLD_SECRETS,
    wrong,
  ];
  const basic = [auth.password, wrong].map((password) => btoa(`${auth.username}:${password}`));
  for (const text of [...secrets.flatMap(spellings), ...basic]) expect(log).not.toContain(text);
});
