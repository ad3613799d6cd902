import { existsSync, readFileSync } from 'node:fs';
import kafkajs from 'kafkajs';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { startSecureKafka, startTokenEndpoint, unsecuredToken } from './index.ts';

let server;
beforeAll(async () => {
  server = await startSecureKafka({ acls: true, maxMessageBytes: 8_388_608, settings: { 'num.partitions': 3 } });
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

const listTopics = (listener, config) =>
  withAdmin(server[listener], { ...config, retry: { retries: 0 } }, (admin) => admin.listTopics());

test("takes the token endpoint's tokens, and none that has expired", async () => {
  const { url, clientId, clientSecret, stop } = await startTokenEndpoint();
  onTestFinished(stop);
  const ask = (secret) => {
    const form = { grant_type: 'client_credentials', client_id: clientId, client_secret: secret };
    return fetch(url, { method: 'POST', body: new URLSearchParams(form) });
  };
  const use = (value) =>
    listTopics('saslBrokers', { sasl: { mechanism: 'oauthbearer', oauthBearerProvider: async () => ({ value }) } });
  expect((await ask('wrong')).status).toBe(401);
  expect(await use((await (await ask(clientSecret)).json()).access_token)).toEqual([]);
  await expect(use(unsecuredToken(clientId, -60))).rejects.toThrow();
});

test('asks for a client certificate, whose owner sees only what ACLs allow', async () => {
  const { caFile, clientCertificate, username } = server;
  const [ca, cert, key] = [caFile, clientCertificate.certFile, clientCertificate.keyFile].map((f) => readFileSync(f));
  const { AclResourceTypes, AclOperationTypes, AclPermissionTypes, ResourcePatternTypes } = kafkajs;
  const acl = {
    ...{
      resourceType: AclResourceTypes.TOPIC,
      resourceName: 'open',
      resourcePatternType: ResourcePatternTypes.LITERAL,
    },
    ...{ principal: `User:${username}`, host: '*' },
    ...{ operation: AclOperationTypes.DESCRIBE, permissionType: AclPermissionTypes.ALLOW },
  };
  await withAdmin(server.brokers, {}, async (admin) => {
    await admin.createTopics({ topics: [{ topic: 'open' }, { topic: 'closed' }], waitForLeaders: false });
    await admin.createAcls({ acl: [acl] });
  });
  await expect
    .poll(() => listTopics('mutualTlsBrokers', { ssl: { ca, cert, key } }), { timeout: 30_000 })
    .toEqual(['open']);
  await expect(listTopics('mutualTlsBrokers', { ssl: { ca } })).rejects.toThrow();
});

test('refuses a topic that would allow messages over the cap', async () => {
  const create = (value) => {
    const topics = [{ topic: 'capped', configEntries: [{ name: 'max.message.bytes', value }] }];
    return withAdmin(server.brokers, {}, (admin) => admin.createTopics({ topics, waitForLeaders: false }));
  };
  await expect(create('8388609')).rejects.toMatchObject({ errors: [{ type: 'POLICY_VIOLATION' }] });
  expect(await create('8388608')).toBe(true);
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
