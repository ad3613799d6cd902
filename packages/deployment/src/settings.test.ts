import { hostname } from 'node:os';
import { readPemFile, SettingsError } from '@meterline/runtime';
import { expect, test } from 'vitest';
import { readSettings } from './settings.ts';

const read = (env) => readSettings(Object.fromEntries(Object.entries(env).map(([k, v]) => [`METERLINE_${k}`, v])));

test('unset and empty variables give the defaults', () => {
  expect(read({ KAFKA_BROKERS: '', PORT: '', SECRET: undefined })).toEqual({
    kafka: { brokers: ['localhost:9092'] },
    topics: {},
    redisUrl: 'redis://localhost:6379',
    namespace: 'meterline',
    clock: 'wall',
    secrets: [],
    lostSecrets: [],
    host: '127.0.0.1',
    sessionTimeoutMs: 15_000,
    checkpointSeconds: 86_400,
    logLevel: 'info',
  });
});

test('lists, numbers and credentials are read', () => {
  const env = {
    KAFKA_BROKERS: 'a:1, [::1]:2',
    KAFKA_TLS_CA_FILE: 'ca.pem',
    SECRET: 'new,est',
    OLD_SECRETS: 'old, older',
    PORT: '0',
    SCHEMA_REGISTRY_URL: 'https://ann:p%40ss@registry:8081/api/',
  };
  expect(read(env)).toMatchObject({
    kafka: { brokers: ['a:1', '[::1]:2'], tls: { caFile: 'ca.pem' } },
    secrets: ['new,est', 'old', 'older'],
    port: 0,
    schemaRegistry: { url: 'https://registry:8081/api', auth: { username: 'ann', password: 'p@ss' } },
  });
});

test('the address that Kubernetes puts in METERLINE_PORT counts as unset', () => {
  expect(read({ PORT: 'tcp://10.96.0.12:8080' })).toEqual(read({}));
});

test('a worker with a port of its own has a name', () => {
  expect(read({ PORT: '8081' }).workerName).toBe(`${hostname()}-8081`);
  expect(read({ PORT: '8081', WORKER_NAME: 'a' }).workerName).toBe('a');
  expect(read({ PORT: '0' }).workerName).toBeUndefined();
});

const OAUTH = { KAFKA_SASL_MECHANISM: 'OAUTHBEARER' };

test.each([
  [OAUTH, 'needs exactly one of'],
  [{ ...OAUTH, KAFKA_OAUTH_TOKEN_FILE: 'a', KAFKA_OAUTH_TOKEN_COMMAND: 'hunter2' }, 'needs exactly one of'],
  [{ ...OAUTH, KAFKA_OAUTH_TOKEN_URL: 'https://hunter2' }, 'METERLINE_KAFKA_SASL_USERNAME must be set'],
  [{ ...OAUTH, KAFKA_OAUTH_EXTENSIONS: 'auth=hunter2' }, 'must be name=value'],
  [{ KAFKA_OAUTH_TOKEN_FILE: 'hunter2' }, 'must be OAUTHBEARER'],
  [{ KAFKA_SASL_MECHANISM: 'plain' }, 'METERLINE_KAFKA_SASL_USERNAME must be set'],
  [{ KAFKA_BROKERS: 'kafka://hunter2' }, 'METERLINE_KAFKA_BROKERS must be host:port'],
  [{ KAFKA_BROKERS: 'a:70000' }, 'METERLINE_KAFKA_BROKERS must be host:port'],
  [{ NAMESPACE: '{hunter2}' }, 'METERLINE_NAMESPACE must be'],
  [{ CLOCK: 'hunter2' }, 'METERLINE_CLOCK must be one of wall, manual'],
  [{ PORT: '80.5' }, 'METERLINE_PORT must be a whole number'],
  [{ SESSION_TIMEOUT_MS: '10' }, 'METERLINE_SESSION_TIMEOUT_MS must be a whole number from 1000'],
  [{ REDIS_URL: ':hunter2@cache' }, 'METERLINE_REDIS_URL must be a Redis URL'],
  [{ SCHEMA_REGISTRY_URL: 'ann:hunter2@registry' }, 'METERLINE_SCHEMA_REGISTRY_URL must be an http'],
  [{ SCHEMA_REGISTRY_URL: 'http://ann:hunter2%@registry' }, 'percent-encoded'],
  [{ KAFKA_SASL_PASSWORD: 'hunter2' }, 'METERLINE_KAFKA_SASL_MECHANISM must be set'],
  [{ KAFKA_TLS_KEY_FILE: 'hunter2' }, 'METERLINE_KAFKA_TLS_CERT_FILE must be set'],
  [{ KAFKA_TLS: 'false', KAFKA_TLS_CA_FILE: 'ca.pem' }, 'METERLINE_KAFKA_TLS is off'],
  [{ OLD_SECRETS: 'hunter2' }, 'METERLINE_SECRET must be set'],
])('%j is refused without showing the value', (env, message) => {
  expect(() => read(env)).toThrow(SettingsError);
  expect(() => read(env)).toThrow(message);
  expect(() => read(env)).not.toThrow('hunter2');
});

test('a certificate file that is missing or not PEM is reported by its variable', () => {
  expect(() => readPemFile('hunter2', 'CA')).toThrow(new SettingsError('CA names a file that cannot be read (ENOENT)'));
  expect(() => readPemFile(import.meta.filename, 'CA')).toThrow('CA must name a PEM file');
});
