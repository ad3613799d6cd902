import { expect, test } from 'vitest';
import { readApiSettings } from './settings.ts';

const TOKEN = 'hidden-0123456789';
const SECRET = `whsec_hidden${'A'.repeat(38)}`;

test.each([
  [{ METERLINE_ADMIN_TOKENS: 'hidden' }, 'entry 1 of METERLINE_ADMIN_TOKENS must be at least 16'],
  [{ METERLINE_ADMIN_TOKENS: ' ' }, 'entry 1 of METERLINE_ADMIN_TOKENS'],
  [{ METERLINE_INGEST_TOKENS: `${TOKEN}:acme` }, 'only a read token can be tied'],
  [{ METERLINE_READ_TOKENS: `${TOKEN}:` }, 'must have an account'],
  [{ METERLINE_READ_TOKENS: `${TOKEN}:100%` }, 'percent-encoded'],
  [{ METERLINE_READ_TOKENS: `${TOKEN}:a,${TOKEN}:b` }, 'must not be listed again'],
  [{ METERLINE_READ_TOKENS: `${TOKEN}:a`, METERLINE_ADMIN_TOKENS: TOKEN }, 'must not be listed again'],
  [{ METERLINE_WEBHOOK_URL: 'http://localhost/hidden' }, 'must be set together'],
  [
    { METERLINE_WEBHOOK_URL: 'http://a:hidden@localhost', METERLINE_WEBHOOK_SECRET: SECRET },
    'no user name or password',
  ],
  [
    {
      METERLINE_WEBHOOK_URL: 'http://localhost',
      METERLINE_WEBHOOK_SECRET: SECRET,
      METERLINE_WEBHOOK_CONTENT_TYPE: 'text/xml',
    },
    'or application/cloudevents+json',
  ],
  [{ METERLINE_WEBHOOK_URL: 'http://localhost', METERLINE_WEBHOOK_SECRET: 'hidden' }, 'at least 24 bytes'],
])('%j is refused without showing the value', (env, message) => {
  const read = () => readApiSettings({ host: '127.0.0.1' }, env);
  expect(read).toThrow(message);
  expect(read).not.toThrow('hidden');
});

test('only tokens open the API to other machines', () => {
  for (const host of ['0.0.0.0', '::', '127.example'])
    expect(() => readApiSettings({ host }, {})).toThrow('loopback only');
  expect(readApiSettings({ host: '::1' }, {}).port).toBe(8080);
  expect(readApiSettings({ host: '0.0.0.0' }, { METERLINE_READ_TOKENS: `${TOKEN}:a%2Cb:c` }).grants).toMatchObject([
    { scopes: ['read'], account: 'a,b:c' },
  ]);
});

test('a token has the name before its @, or else one that does not give it away', () => {
  const { grants } = readApiSettings({ host: '::1' }, { METERLINE_ADMIN_TOKENS: `ada@example.com@${TOKEN},${TOKEN}x` });
  expect(grants.map(({ name }) => name)).toEqual(['ada@example.com', expect.stringMatching(/^token-[\da-f]{8}$/)]);
});
