import { existsSync, readFileSync } from 'node:fs';
import kafkajs from 'kafkajs';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { startSecureKafka } from './kafka.ts';

let server;
beforeAll(async () => {
  server = await startSecureKafka({ settings: { 'num.partitions': 3 } });
});
afterAll(() => server?.stop());

async function withAdmin(brokers, config, use) {
  const admin = new kafkajs.Kafka({ brokers: [brokers], logLevel: kafkajs.logLevel.NOTHING, ...config }).admin();
  try {
    await admin.connect();
    return await use(admin);
  } finally {
    await admin.disconnect();
  }
}

test.each([
  ['tlsBrokers', undefined],
  ['saslBrokers', 'plain'],
  ['saslBrokers', 'scram-sha-256'],
  ['saslTlsBrokers', 'plain'],
  ['saslTlsBrokers', 'scram-sha-512'],
])('serves %s with mechanism %s', async (listener, mechanism) => {
  const { username, password, caFile } = server;
  const ssl = /tls/i.test(listener) && { ca: readFileSync(caFile) };
  const describe = (config) => withAdmin(server[listener], config, (admin) => admin.describeCluster());
  const { brokers } = await describe({ ssl, sasl: mechanism && { mechanism, username, password } });
  expect(brokers.map(({ host, port }) => `${host}:${port}`)).toEqual([server[listener]]);

  const wrong = mechanism ? { ssl, sasl: { mechanism, username, password: 'wrong' } } : { ssl: true };
  await expect(describe({ ...wrong, retry: { retries: 0 } })).rejects.toThrow(/authentication failed|self.signed/i);
});

test('keeps its topics over SIGKILL, and leaves nothing after stop', async () => {
  await withAdmin(server.brokers, {}, (admin) =>
    admin.createTopics({ topics: [{ topic: 'kept' }], waitForLeaders: false }),
  );
  await server.kill();
  await expect(withAdmin(server.brokers, { retry: { retries: 0 } }, () => 0)).rejects.toThrow('ECONNREFUSED');
  await server.restart();
  const { topics } = await withAdmin(server.brokers, {}, (admin) => admin.fetchTopicMetadata({ topics: ['kept'] }));
  expect(topics[0].partitions).toHaveLength(3);

  const { pid } = server;
  await server.stop();
  expect(() => process.kill(pid, 0)).toThrow('ESRCH');
  expect(existsSync(server.dataDir)).toBe(false);
  await expect(server.restart()).rejects.toThrow('was stopped');
});
