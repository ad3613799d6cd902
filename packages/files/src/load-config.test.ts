import { gzipSync } from 'node:zlib';
import iconv from 'iconv-lite';
import { expect, it } from 'vitest';
import { loadConfig, parseConfigText } from './load-config.ts';
import { withFile } from './testing.ts';

const DIGITS = '12345678901234567890.1234567891';
const yaml = `timeZone: +05:45
skus:
  007: { price: ${DIGITS}, unit: € }
accounts:
  __proto__:
  1e3: &usual
    billingDay: 010
    dueDays: 7
    subscriptions:
      no: { type: pool, sku: 007, count: 2, start: 2026-01-01 }
  "null": { dueDays: 9, <<: *usual }
`;
const config = parseConfigText(yaml, 'a.yaml');
const json = JSON.stringify(config, null, '\t').replace(`"${DIGITS}"`, DIGITS);

it('keeps digits, dates and names as they were written', () => {
  expect(config).toMatchObject({ timeZone: '+05:45', skus: { '007': { price: DIGITS } } });
  expect(Object.keys(config.accounts)).toEqual(['__proto__', '1e3', 'null']);
  expect(config.accounts.null).toMatchObject({
    billingDay: 10,
    dueDays: 9,
    subscriptions: { no: { sku: '007', start: '2026-01-01' } },
  });
});

it.each([
  ['JSON', json],
  ['JSON with a trailing comma', json.replace(/\n\}$/, ',\n}')],
  ['a byte-order mark and CRLF', `\uFEFF${yaml.replaceAll('\n', '\r\n')}`],
  ['UTF-16', iconv.encode(json, 'utf-16le', { addBOM: true })],
  ['gzip', gzipSync(`---\n${yaml}---\n`)],
  ['a named code page', iconv.encode(yaml, 'windows-1252'), 'windows-1252'],
  ['UTF-8 while the events have a code page', yaml, 'windows-1252'],
])('reads %s', async (_name, content, encoding) => {
  expect(await withFile(content, (path) => loadConfig(path, { encoding }))).toEqual(config);
});

const bomb = Array.from({ length: 12 }, (_, n) => `k${n + 1}: &k${n + 1} [${`*k${n},`.repeat(9)}]`).join('\n');

it.each([
  ['skus:\n  ram:\n    prise: 1\n', 'input:3: skus.ram.prise is not a known key; the nearest valid key is "price"'],
  ['skus:\n  ram:\n    changes:\n      - price: 1\n', 'input:4: skus.ram.changes[0].from is missing'],
  [
    '{"skus": {"a": {"changes": [\n{"from": "2026-01-01", "price": 1},\n{"price": 1}]}}}',
    'input:3: skus.a.changes[1].from',
  ],
  ['skus:\n  ram:\n    price: 1,5\n', 'input:3: skus.ram.price is "1,5", which is not a decimal number'],
  ['skus:\n  7: {}\n  "7": {}\n', 'input:3: the key "7" appears twice'],
  ['{"skus": {"a": {},\n"\\u0061": {}}}', 'input:2: the key "a" appears twice'],
  ['skus:\n\tram: {}\n', 'input:2: this is not valid YAML or JSON: the line is indented with a tab'],
  ['currency:\u00a0USD\nskus: {}\n', 'input:1: this is not valid YAML or JSON: the line has a no-break space'],
  ['```yaml\nskus: {}\n```\n', 'remove the Markdown fence'],
  ['// prices\n{\n  "skus": {}\n}\n', 'a comment must start with #'],
  ['{"skus": {\n', 'this is not valid YAML or JSON'],
  ['skus:\n---\nplans:\n', 'input:3: a second document'],
  ['# nothing\n', 'the configuration is empty'],
  [`k0: &k0 x\n${bomb}`, 'aliases repeat far more values'],
  ['skus: &loop { a: *loop }', 'has no finished anchor'],
  [`a: ${'['.repeat(100)}${']'.repeat(100)}`, 'nested more than 64 levels'],
  [iconv.encode(yaml, 'windows-1252'), 'input:3: the text is not UTF-8'],
])('says where and why it refuses a file (%#)', async (content, message) => {
  await expect(withFile(content, loadConfig)).rejects.toThrow(message);
});
