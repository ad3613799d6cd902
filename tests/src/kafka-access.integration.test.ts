// A broker as a hosted service has it: OAuth or client certificates, ACLs, and a cap on messages.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { startConsumer } from '@meterline/consumer';
import { openConnection } from '@meterline/deployment/client';
import { createProducer } from '@meterline/producer';
import { startSecureKafka, startTokenEndpoint, unsecuredToken } from '@meterline/servers';
import { tempFolder, testEnv } from '@meterline/testing';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { allow } from '../../packages/kafka/src/test-support.ts';
import { Stack, eventually, meterline } from './support/index.ts';
import { CONFIG, MONTHS, billed, play, published, withWorkers } from './support/recovery.ts';

const CAP_BYTES = 8 * 2 ** 20;

let server;
beforeAll(async () => {
  server = await startSecureKafka({
    acls: true,
    maxMessageBytes: CAP_BYTES,
    settings: { 'connections.max.reauth.ms': 600_000 },
  });
});
afterAll(() => server?.stop());

const DOCUMENTED = readFileSync(new URL('../../docs/kafka.md', import.meta.url), 'utf8')
  .split('\n')
  .map((line) => line.split('|').map((cell) => cell.trim().replaceAll('`', '')))
  .filter(([, , resource]) => resource === 'Topic' || resource === 'Group');

/** Grants the rows of the guide's table whose first cell matches. */
function grant(user, who, { METERLINE_NAMESPACE }) {
  const rules = DOCUMENTED.filter(([, label]) => who.test(label)).flatMap(([, , resource, pattern, operations]) => {
    const name = pattern.replace('<namespace>', METERLINE_NAMESPACE).replace('<group>', 'books');
    return operations.split(', ').map((operation) => ({ resource, name, operation }));
  });
  return allow(server.brokers, user, rules);
}

const oauth = (env) => ({
  METERLINE_KAFKA_BROKERS: server.saslTlsBrokers,
  METERLINE_KAFKA_TLS_CA_FILE: server.caFile,
  METERLINE_KAFKA_SASL_MECHANISM: 'OAUTHBEARER',
  ...env,
});

const withToken = (token) => oauth({ METERLINE_KAFKA_OAUTH_TOKEN_COMMAND: `echo ${token}` });

async function provider(options?) {
  const endpoint = await startTokenEndpoint(options);
  onTestFinished(() => endpoint.stop());
  const env = oauth({
    METERLINE_KAFKA_OAUTH_TOKEN_URL: endpoint.url,
    METERLINE_KAFKA_OAUTH_SCOPE: 'kafka',
    METERLINE_KAFKA_SASL_USERNAME: endpoint.clientId,
    METERLINE_KAFKA_SASL_PASSWORD: endpoint.clientSecret,
  });
  return { ...endpoint, env };
}

const certificate = () => ({
  METERLINE_KAFKA_BROKERS: server.mutualTlsBrokers,
  METERLINE_KAFKA_TLS_CA_FILE: server.caFile,
  METERLINE_KAFKA_TLS_CERT_FILE: server.clientCertificate.certFile,
  METERLINE_KAFKA_TLS_KEY_FILE: server.clientCertificate.keyFile,
});

function connect(env) {
  const { kafka } = openConnection({ env });
  onTestFinished(() => kafka.close());
  return kafka;
}

async function open(login) {
  const env = testEnv(login);
  await expect(Stack.open(env)).rejects.toThrow('TOPIC_AUTHORIZATION_FAILED');
  await grant(server.username, /^(init|Services|Workers)/, env);
  const stack = await eventually('the ACLs', () => Stack.open(env).catch(() => undefined));
  onTestFinished(() => stack.close());
  return stack;
}

test.each([
  ['a client certificate', certificate],
  ['a token from an OIDC provider', async () => (await provider()).env],
])('with %s and the documented ACLs alone, the bills are right', async (_, login) => {
  const stack = await open(await login());
  await stack.apply(CONFIG);
  await play(stack, MONTHS);
  await withWorkers(stack);
  expect(await published(stack)).toEqual(await billed());
});

test('a producer and a consumer work with their documented ACLs, and can do no more', async () => {
  const stack = await open(certificate());
  const { METERLINE_NAMESPACE } = stack.env;
  const { topics } = stack.deployment;
  const file = join(tempFolder(), 'token');
  writeFileSync(file, `${unsecuredToken('shop')}\n`);
  const shop = oauth({ METERLINE_NAMESPACE, METERLINE_KAFKA_OAUTH_TOKEN_FILE: file });
  const books = { METERLINE_NAMESPACE, ...withToken(unsecuredToken('books')) };
  await grant('shop', /producer/, shop);
  await grant('books', /consumer/, books);
  await eventually('the ACLs', () =>
    connect(books)
      .partitionCount(topics.invoices)
      .catch(() => 0),
  );

  const producer = createProducer({ env: shop });
  await producer.count({ account: 'acme', sku: 'calls', quantity: 100, time: '2026-01-05T00:00:00Z' });
  await producer.close();
  await stack.apply(CONFIG);
  await stack.tick(MONTHS[0].until);
  await withWorkers(stack);
  const totals = [];
  const handlers = { 'invoice.issued': ({ data }) => totals.push(data.total) };
  const consumer = await startConsumer({ env: books, group: 'books', handlers });
  await eventually('the invoice', () => totals.includes('1.00')).finally(() => consumer.stop());

  const refused = '_AUTHORIZATION_FAILED';
  await expect(connect(shop).reader(topics.usage, 0).fetch(0)).rejects.toThrow(refused);
  await expect(
    connect(books)
      .producer()
      .send([{ topic: topics.invoices, value: 'x' }]),
  ).rejects.toThrow(refused);
});

test('a connection outlives its token', async () => {
  const { topics } = (await open(certificate())).deployment;
  const { env, granted } = await provider({ lifetimeSeconds: 4 });
  const reader = connect(env).reader(topics.invoices, 0);
  while (granted.length < 4) expect((await reader.fetch(0)).records).toEqual([]);
  expect(granted[0].get('scope')).toBe('kafka');
});

test('a token that cannot be had or is refused is named as the cause, and not shown', async () => {
  const expired = unsecuredToken('meterline', -60);
  const wrongSecret = { ...(await provider()).env, METERLINE_KAFKA_SASL_PASSWORD: 'hunter2' };
  for (const [env, reason] of [
    [withToken(expired), 'the broker refused the token'],
    [wrongSecret, 'METERLINE_KAFKA_OAUTH_TOKEN_URL answered 401 (invalid_client)'],
    [oauth({ METERLINE_KAFKA_OAUTH_TOKEN_FILE: '/no/hunter2' }), 'TOKEN_FILE cannot be read (ENOENT)'],
    [oauth({ METERLINE_KAFKA_OAUTH_TOKEN_COMMAND: 'echo hunter2; exit 3' }), 'TOKEN_COMMAND failed (3)'],
    [withToken(''), 'the OAuth token is empty'],
  ]) {
    const { message } = await connect(env)
      .partitionCount('any')
      .catch((error) => error);
    expect(message).toContain(reason);
    for (const secret of [expired, 'hunter2']) expect(message).not.toContain(secret);
  }
});

test("init settles for the size of message that the broker allows, and gives the broker's reason", async () => {
  const env = testEnv({ METERLINE_KAFKA_BROKERS: server.brokers });
  const reason = expect.stringContaining(`is over the limit of ${CAP_BYTES}`);
  const chosen = await meterline(['init', '--shards', '1', '--max-invoice-bytes', '9000000'], { env });
  expect(chosen).toMatchObject({ code: 2, stderr: reason });
  expect(await meterline(['init', '--shards', '1'], { env })).toMatchObject({ code: 0, stderr: reason });
  const config = await connect(env).topicConfig(`${env.METERLINE_NAMESPACE}.invoices`);
  expect(config['max.message.bytes']).toBe(String(CAP_BYTES));
});
