import { tmpdir } from 'node:os';
import { gzipSync } from 'node:zlib';
import iconv from 'iconv-lite';
import { describe, expect, it } from 'vitest';
import { stringify } from 'yaml';
import { readEventFile } from './read-event-file.ts';
import { entriesOf, eventsOf, withFile } from './testing.ts';

const DIGITS = '12345678901234567890.1234567891';
const event = (id) => ({
  specversion: '1.0',
  id,
  source: 'a "} ], \\',
  type: 'usage.count',
  subject: 'Müller',
  time: '2026-01-15T09:30:00Z',
  data: { sku: 'calls', quantity: 777 },
});
const events = [event('007'), event('008')];
const exact = (text) => text.replaceAll('777', DIGITS);
const [first, second] = events.map((one) => exact(JSON.stringify(one)));
const lines = `${first}\n${second}\n`;
const read = ['007', '008'].map((id) => ({ id, source: event(id).source, account: 'Müller', quantity: DIGITS }));

const formats = {
  'JSON Lines': lines,
  'an array': `[${first},${second}]`,
  'an array with an event on each line': `[\n${first},\n${second}\n]\n`,
  'an array on each line': `[${first}]\n[${second}]\n`,
  'an indented array': exact(JSON.stringify(events, null, 2)),
  'indented objects': exact(events.map((one) => JSON.stringify(one, null, 2)).join('\n')),
  'objects on one line': first + second,
  'a YAML list': `# usage\n${exact(stringify(events)).replaceAll(/"(1\.0|00\d)"/g, '$1')}`,
  'YAML documents': exact(events.map((one) => `---\n${stringify(one)}`).join('')),
};

const savings = {
  'as it is': (text) => text,
  'with a byte-order mark': (text) => `\uFEFF${text}`,
  'with CRLF': (text) => text.replaceAll('\n', '\r\n'),
  'with CR': (text) => text.replaceAll('\n', '\r'),
  'between blank lines': (text) => `\n \n${text}\n\n`,
  'in UTF-16': (text) => iconv.encode(text, 'utf-16le', { addBOM: true }),
  'in UTF-16 with no mark': (text) => iconv.encode(text, 'utf-16be'),
  'in UTF-32': (text) => iconv.encode(text, 'utf-32le', { addBOM: true }),
  'in gzip': (text) => gzipSync(iconv.encode(text, 'utf-16be', { addBOM: true })),
};

describe.each(Object.entries(formats))('%s', (_name, text) => {
  it.each(Object.entries(savings))('keeps every digit %s', async (_how, save) => {
    expect(await eventsOf(save(text))).toMatchObject(read);
  });
});

describe('a long file', () => {
  const many = Array.from({ length: 3000 }, (_, index) => event(`é${index}`));

  it.each([
    ['JSON Lines', many.map((one) => JSON.stringify(one)).join('\r\n'), 3000],
    ['an array on one line', JSON.stringify(many), 1],
    ['an indented array', JSON.stringify(many, null, 1), 2 + 2999 * 12],
    ['YAML', stringify(many), 1 + 2999 * 9],
  ])('loses nothing between chunks of %s', async (_name, text, lastLine) => {
    const entries = await entriesOf(text);
    expect(entries.map(({ json }) => JSON.parse(json).id)).toEqual(many.map(({ id }) => id));
    expect(entries.at(-1).line).toBe(lastLine);
  });

  it('gives its first batch before the rest is read, and reports progress', async () => {
    const progress = [];
    const text = lines.repeat(10_000);
    await withFile(text, async (path) => {
      for await (const batch of readEventFile(path, { onProgress: (...seen) => progress.push(seen) })) {
        expect(batch.length).toBeLessThan(1000);
        break;
      }
    });
    expect(progress).toEqual([[65_536, Buffer.byteLength(text)]]);
  });
});

describe('a bad line', () => {
  it.each([
    [`// usage\n${formats['an indented array']}`, ['1: the event is not valid JSON', ...read]],
    [`// usage\n${formats['an array with an event on each line']}`, ['1: the event is not valid JSON', ...read]],
    [`[1]\n{"id\n${lines}`, ['1: the event must be an object, not a list', '2: the event is not valid JSON', ...read]],
    [`garbage\n${lines}`, ['1: the event is not valid JSON', ...read]],
    [`{"id":\n${lines}`, ['1: the event is not valid JSON', ...read]],
    [`${first}\n\n{"id\n${second}`, [read[0], '3: the event is not valid JSON', read[1]]],
    [
      `[${first},\n7,\n{oops},${second}]`,
      [read[0], '2: the event must be an object, not 7', '3: the event is not valid JSON', read[1]],
    ],
    [
      `${first}\n${'x'.repeat(3e6)}\n${second}`,
      [read[0], '2: the event has 3000000 bytes; the limit is 262144', read[1]],
    ],
  ])('does not stop the rest (%#)', async (text, expected) => {
    expect(await eventsOf(text)).toMatchObject(expected);
  });

  it('keeps its bytes if it is not UTF-8', async () => {
    const original = Buffer.from(first, 'latin1');
    const entries = await entriesOf(Buffer.concat([Buffer.from(lines), original, Buffer.from(`\n${lines}`)]));
    expect(entries).toHaveLength(5);
    expect(entries[2]).toMatchObject({
      line: 3,
      original,
      rejection: { message: expect.stringContaining('--encoding') },
    });
  });
});

it('reads a named code page', async () => {
  expect(await eventsOf(Buffer.from(lines, 'latin1'), { encoding: 'windows-1252' })).toMatchObject(read);
});

it.each(['', '\n\n', '\uFEFF', '[]', 'account,sku,quantity,time\n'])('finds no events in %j', async (text) => {
  expect(await entriesOf(text)).toEqual([]);
});

it.each([
  [`[${first},\n${second}`, {}, /input:1: .*never closed/],
  [`[${first},\n{"id": "7\n}]`, {}, /input:2: a JSON string is not closed/],
  [gzipSync(lines).subarray(0, 60), {}, /gzip data is cut short/],
  [Buffer.from('PK\x03\x04xxxxxxxx'), {}, /Excel workbook/],
  ['Dear customer\n', {}, /input:1: this is none of/],
  ['- specversion: 1.0\n  id: a\n  id: b\n', {}, /input:3: the key "id" appears twice/],
  [Buffer.from('\uFEFF{}\n\uD800{}', 'utf16le'), {}, /input:2: the text is not valid utf-16le/],
  [lines, { encoding: 'klingon' }, /--encoding "klingon" is unknown/],
  [lines, { timeZone: 'Mars' }, /--time-zone "Mars"/],
])('refuses a file that cannot be read (%#)', async (content, options, message) => {
  await expect(entriesOf(content, options)).rejects.toThrow(message);
});

it.each([
  [tmpdir(), /this is a folder/],
  [`${tmpdir()}/meterline-no-such-file`, /there is no such file/],
])('names the cause where %s cannot be opened', async (path, message) => {
  await expect(readEventFile(path)[Symbol.asyncIterator]().next()).rejects.toThrow(message);
});
