// What needs a broker of its own: TLS, SASL and a restart.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createLog } from '@meterline/runtime';
import { freePort, makeCertificate, startSecureKafka } from '@meterline/servers';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { KafkaError } from './errors.ts';
import { testKafka, valuesOf } from './test-support.ts';

const eventually = (read) => expect.poll(read, { timeout: 120_000 });

const dir = mkdtempSync(join(tmpdir(), 'meterline-client-'));
let server, certificate;
beforeAll(async () => {
  certificate = await makeCertificate(dir);
  const settings = {
    'listener.name.ssl.ssl.client.auth': 'required',
    'ssl.truststore.type': 'PEM',
    'ssl.truststore.location': certificate.certFile,
  };
  server = await startSecureKafka({ settings });
});
afterAll(async () => {
  await server?.stop();
  rmSync(dir, { recursive: true });
});

function connect(brokers, env = {}) {
  const client = testKafka({ METERLINE_KAFKA_BROKERS: brokers, ...env });
  onTestFinished(() => client.kafka.close());
  return client;
}

const trust = () => ({ METERLINE_KAFKA_TLS_CA_FILE: server.caFile });
const identity = () => ({
  METERLINE_KAFKA_TLS_CERT_FILE: certificate.certFile,
  METERLINE_KAFKA_TLS_KEY_FILE: certificate.keyFile,
});
const login = (mechanism, password = server.password) => ({
  METERLINE_KAFKA_SASL_MECHANISM: mechanism,
  METERLINE_KAFKA_SASL_USERNAME: server.username,
  METERLINE_KAFKA_SASL_PASSWORD: password,
});

test.each([
  ['TLS and a client certificate', () => connect(server.tlsBrokers, { ...trust(), ...identity() })],
  ['SASL PLAIN', () => connect(server.saslBrokers, login('PLAIN'))],
  ['SCRAM-SHA-256', () => connect(server.saslBrokers, login('SCRAM-SHA-256'))],
  ['SCRAM-SHA-512 over TLS', () => connect(server.saslTlsBrokers, { ...trust(), ...login('SCRAM-SHA-512') })],
  ['a list whose first broker is down', async () => connect(`127.0.0.1:${await freePort()},${server.brokers}`)],
])('writing, reading and joining work with %s', async (_, open) => {
  const { kafka, newTopic, readAll, logLines } = await open();
  const topic = await newTopic();
  let owned;
  kafka.joinGroup({ groupId: topic, topic, sessionTimeoutMs: 30_000, onAssigned: (all) => (owned = all) });
  await eventually(() => kafka.producer().send([{ topic, value: 'x' }])).toHaveLength(1);
  expect(valuesOf(await readAll(topic))).toEqual(['x']);
  await eventually(() => owned).toEqual([0]);
  expect(logLines.join()).not.toContain(server.password);
});

test.each(['PLAIN', 'SCRAM-SHA-512'])('a wrong %s password is named as the cause, and never shown', async (name) => {
  const { kafka, logLines } = connect(server.saslBrokers, login(name, `${server.password}-wrong`));
  const err = await kafka.partitionCount('any').catch((error) => error);
  expect(err.message).toMatch(/authentication failed/i);
  createLog('test', 'info', { write: (line) => logLines.push(line) }).error({ err }, 'failed');
  expect(logLines.join()).toMatch(/authentication failed/i);
  expect(logLines.join()).not.toContain(server.password);
});

test('TLS fails when either side cannot trust the other', async () => {
  const ask = (env) => connect(server.tlsBrokers, env).kafka.partitionCount('any');
  await Promise.all([
    expect(ask(identity())).rejects.toThrow(/self.signed certificate/),
    expect(ask(trust())).rejects.toThrow(KafkaError),
  ]);
});

test('a reader, a producer and a member outlive the broker', async () => {
  const { kafka, newTopic } = connect(server.brokers);
  const topic = await newTopic();
  const [reader, producer] = [kafka.reader(topic, 0), kafka.producer()];
  let owned;
  const onAssigned = (all) => (owned = all);
  const member = kafka.joinGroup({ groupId: topic, topic, sessionTimeoutMs: 10_000, onAssigned });
  await producer.send([{ topic, value: 'before' }]);
  await eventually(() => owned).toEqual([0]);
  expect((await reader.fetch(0)).nextOffset).toBe(1);

  const waiting = expect(reader.fetch(1, { maxWaitMs: 3_600_000 })).rejects.toThrow(KafkaError);
  await server.kill();
  member.commit(0, 1);
  await expect(producer.send([{ topic, value: 'refused' }])).rejects.toThrow(/ECONNREFUSED.*Kafka at 127/);
  await waiting;
  await server.restart();

  await eventually(() => kafka.endOffset(topic, 0)).toBe(1);
  await eventually(() => producer.send([{ topic, value: 'after' }])).toEqual([{ topic, partition: 0, baseOffset: 1 }]);
  expect(valuesOf((await reader.fetch(0)).records)).toEqual(['before', 'after']);
  await eventually(() => kafka.groupOffsets(topic, topic)).toEqual([{ partition: 0, offset: 1 }]);
  await kafka.addPartitions(topic, 2);
  await eventually(() => owned).toEqual([0, 1]);
});
