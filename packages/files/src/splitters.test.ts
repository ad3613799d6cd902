// The splitters against generated files, cut into chunks at random places.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { stringify } from 'yaml';
import { UNHURRIED, check } from '../../testing/src/properties/check.ts';
import { readCsv } from './csv/read-csv.ts';
import { asUtf8 } from './encoding.ts';
import { readJsonLines, readJsonValues } from './json-events.ts';
import { FileError } from './types.ts';
import { readYamlEvents } from './yaml-events.ts';

const cuts = fc.array(fc.integer({ min: 1, max: 40 }), { minLength: 1, maxLength: 6 });
const WHOLE = [Infinity];

async function* chunked(bytes, sizes) {
  for (let at = 0, nth = 0; at < bytes.length;) yield bytes.subarray(at, (at += sizes[nth++ % sizes.length]));
}

/** The entries, or the message of the `FileError` that stopped it. */
async function split(reader, content, sizes) {
  const entries = [];
  try {
    for await (const batch of reader('f', asUtf8('f', chunked(Buffer.from(content), sizes), undefined), {}))
      entries.push(...batch);
  } catch (error) {
    if (error instanceof FileError) return error.message;
    throw error;
  }
  return entries;
}

const tricky = (characters) => fc.string({ unit: fc.constantFrom(...characters), maxLength: 8 });
const text = tricky('a1 "\\{}[],:#-\n\r\té€😀');
const { object } = fc.letrec((tie) => ({
  value: fc.oneof({ maxDepth: 3 }, text, fc.array(tie('value'), { maxLength: 3 }), tie('object')),
  object: fc.dictionary(text, tie('value'), { maxKeys: 3, noNullPrototype: true }),
}));
const objects = fc.array(object, { minLength: 1, maxLength: 5 });
const ending = fc.constantFrom('\n', '\r\n', '\r');
const encoding = fc.constantFrom(
  (plain) => plain,
  (plain) => `\uFEFF${plain}`,
  (plain) => Buffer.from(`\uFEFF${plain}`, 'utf16le'),
);

const FORMATS = [
  [readJsonLines, (all) => all.map((one) => JSON.stringify(one)).join('\n')],
  [readJsonValues, (all) => JSON.stringify(all)],
  [readJsonValues, (all) => JSON.stringify(all, null, 2)],
  [readJsonValues, (all) => all.map((one) => JSON.stringify(one, null, 1)).join('')],
  [readYamlEvents, (all) => stringify(all, { defaultStringType: 'QUOTE_DOUBLE', doubleQuotedAsJSON: true })],
];
const document = fc.tuple(fc.constantFrom(...FORMATS), objects);

test('JSON and YAML give back what was written', UNHURRIED, () =>
  check(fc.tuple(document, ending, encoding, cuts), 300, async ([[[reader, write], all], end, encode, sizes]) => {
    const entries = await split(reader, encode(write(all).replaceAll('\n', end)), sizes);
    expect(entries.map(({ json }) => JSON.parse(json))).toEqual(all);
  }),
);

const T = '2026-01-15T09:30:00Z';
const row = fc.record({ account: tricky('ab "\',;|\\\té😀#').map((name) => `x${name}y`), note: tricky('a ",;\t|\n#') });
const table = fc.record({
  rows: fc.array(row, { minLength: 1, maxLength: 6 }),
  delimiter: fc.constantFrom(',', ';', '\t', '|'),
  quotesAll: fc.boolean(),
});

function csvOf({ rows, delimiter, quotesAll }) {
  const cell = (value) =>
    quotesAll || value.includes(delimiter) || /["\n]/.test(value) ? `"${value.replaceAll('"', '""')}"` : value;
  const lines = rows.map(({ account, note }, index) => [account, note, 's', String(index + 1), T]);
  return [['account', 'note', 'sku', 'quantity', 'time'], ...lines].map((one) => one.map(cell).join(delimiter));
}

test('CSV gives back what was written', UNHURRIED, () =>
  check(fc.tuple(table, ending, encoding, cuts), 300, async ([written, end, encode, sizes]) => {
    const entries = await split(readCsv, encode(csvOf(written).join('\n').replaceAll('\n', end)), sizes);
    const read = entries.map(({ json, rejection }) => rejection ?? JSON.parse(json));
    expect(read).toMatchObject(
      written.rows.map(({ account }, index) => ({ subject: account, data: { quantity: String(index + 1) } })),
    );
  }),
);

const damage = (bytes) => fc.array(fc.tuple(fc.nat(), fc.nat(2), fc.constantFrom(...bytes)), { maxLength: 4 });

function damaged(content, edits) {
  const bytes = [...Buffer.from(content)];
  for (const [place, removed, added] of edits) bytes.splice(place % (bytes.length + 1), removed, added);
  return Buffer.from(bytes);
}

test('a damaged file is read or refused, and where it was cut into chunks changes no entry', UNHURRIED, () => {
  const file = fc.oneof(
    document.map(([[reader, write], all]) => [reader, write(all)]),
    table.map((written) => [readCsv, csvOf(written).join('\n')]),
  );
  const edits = damage([...Buffer.from('"\\{}[],\n\r #-:'), 0, 0xc3, 0xff]);
  return check(fc.tuple(file, edits, cuts), 400, async ([[reader, content], made, sizes]) => {
    const [cut, whole] = await Promise.all([sizes, WHOLE].map((one) => split(reader, damaged(content, made), one)));
    // Of two faults, either may be met first.
    expect(cut).toEqual(typeof whole === 'string' ? expect.any(String) : whole);
  });
});

test('stray quotes cost a CSV row no other row: each is an event or is rejected', UNHURRIED, () => {
  const notes = fc.array(tricky('a" '), { minLength: 2, maxLength: 8 });
  return check(fc.tuple(notes, fc.boolean(), cuts), 400, async ([all, notesFirst, sizes]) => {
    const line = (note, rest) => (notesFirst ? `${note},${rest}` : `${rest},${note}`);
    const lines = [line('note', 'account,sku,quantity,time'), ...all.map((note) => line(note, `a,s,1,${T}`))];
    const entries = await split(readCsv, lines.join('\n'), sizes);
    expect(entries.map((entry) => entry.line)).toEqual(all.map((_, index) => index + 2));
  });
});
