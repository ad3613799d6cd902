import { createHmac } from 'node:crypto';
import { expect, test } from 'vitest';
import { SIGNED_WITH_HEADER, Signer } from './signer.ts';

const signer = (...secrets) => new Signer('test', secrets);
const record = (value, headers) => ({
  value: Buffer.from(value),
  headers: Object.fromEntries(Object.entries(headers).map(([name, text]) => [name, Buffer.from(text)])),
});
const signedBy = (by, value = 'pay 10', forwarded?) => record(value, by.signedWith(value, forwarded));

test('a signature is the plain HMAC that is in existing logs, and any listed secret verifies it', () => {
  const signature = createHmac('sha256', 'first').update('["test","payment","acme"]\npay 10').digest('hex');
  expect(signer('first', 'other').sign(['payment', 'acme'], 'pay 10')).toBe(signature);
  expect(signer('second', 'first').verify(['payment', 'acme'], 'pay 10', signature)).toBe(true);
  expect(signer('second', 'first').verify(['payment', 'bee'], 'pay 10', signature)).toBe(false);
  expect(signer('first').signedWith('pay 10')).toEqual({});
});

test('a record of a secret that is missing halts, unless that secret is given up as lost', () => {
  const signed = signedBy(signer('third', 'second', 'first'));
  expect(() => signer('first', 'third').checkSecretIsKnown(signed)).not.toThrow();
  const [fingerprint] = String(signed.headers[SIGNED_WITH_HEADER]).split(':');
  expect(() => signer('first').checkSecretIsKnown(signed)).toThrow(`METERLINE_LOST_SECRETS=${fingerprint},`);
  expect(() => new Signer('test', ['first'], [fingerprint]).checkSecretIsKnown(signed)).not.toThrow();
});

test('a forwarded record tells of the secrets of both its signer and its forwarder', () => {
  const forwarded = signedBy(signer('second', 'first'), 'pay 10', signedBy(signer('third', 'first')));
  for (const known of ['second', 'third']) expect(() => signer('first', known).checkSecretIsKnown(forwarded)).toThrow();
  expect(() => signer('first', 'second', 'third').checkSecretIsKnown(forwarded)).not.toThrow();
});

test.each([
  ['by secrets of its own', signedBy(signer('guess', 'another guess'))],
  ['with the header of another record', { ...signedBy(signer('second', 'first')), value: Buffer.from('pay 99') }],
  ['for another namespace', signedBy(new Signer('other', ['second', 'first']))],
  ['with an empty header', record('pay 10', { [SIGNED_WITH_HEADER]: '' })],
  ['with a huge header', record('pay 10', { [SIGNED_WITH_HEADER]: 'a:b,'.repeat(100_000) })],
])('a forgery %s halts nothing', (_, forged) => {
  expect(() => signer('first').checkSecretIsKnown(forged)).not.toThrow();
});
