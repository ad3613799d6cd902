// A layout is learned from a random event, and then shown others of that shape, with other values and with damage.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseEventJson } from './json.ts';
import { Layouts } from './layouts.ts';
import { readEvent } from './read-event.ts';

const { METERLINE_PROPERTY_SCALE: scale = 1, METERLINE_PROPERTY_SEED: seed = 1 } = process.env;
const LAYOUTS = Math.ceil(300 * Number(scale));
const EVENTS_PER_LAYOUT = 30;

// Values are JSON text, so that every way to spell one can be tried.
const texts = (...values) => values.map((value) => JSON.stringify(value));
const NAMES = texts('a', 'web 1', 'é😀', '{}', 'a,b', '1');
const NUMBERS = ['0', '7', '1.50', '1e3', '2E-2', '9007199254740993', '0.10000000000000000001', '2147483648'];
const TIMES = texts('2026-01-01T00:00:00Z', '2026-01-01T08:00:00.250+08:00');
const ODD = [
  ...texts('', ' ', '-1', '1.0', 'usage.count', 'a"b', 'a\\', '\n', '\u2028', 'x'.repeat(600), null, true, [], {
    a: 1,
  }),
  ...[
    '"\\u0061"',
    '"\\ud800"',
    '"\ud800"',
    '"\t"',
    '"\x7f"',
    '-0',
    '-1',
    '01',
    '1.',
    '.5',
    '1e',
    '+1',
    '1e400',
    '1.0',
    'NaN',
  ],
];

/** The usual values of each key: those that an event needs, and then those that it may have. */
const ENVELOPE = [
  {
    specversion: ['"1.0"'],
    id: NAMES,
    source: NAMES,
    subject: NAMES,
    time: TIMES,
    type: texts('usage.count', 'usage.interval'),
  },
  { recordedtime: TIMES, seq: NUMBERS, quantity: NUMBERS, sku: NAMES, Type: NAMES, 'data.sku': NAMES, id: NAMES },
];
const DATA = [
  { resource: NAMES, sku: NAMES, end: texts('2026-01-01T00:00:01Z', '2026-01-02T00:00:00.5Z') },
  {
    ...{
      quantity: [...NUMBERS, ...texts(...NUMBERS)],
      key: NAMES,
      revision: ['0', '2', '"3"'],
      state: texts('stopped'),
    },
    ...{ qty: NUMBERS, Quantity: NUMBERS, type: NAMES, time: TIMES, data: NAMES, constructor: NAMES, sku: NAMES },
    dimensions: [...texts({ model: 'a' }, { b: '1', a: 'é' }, { n: 1 }, {}), '{"n":1.50}', '"flat"'],
  },
];

function shapeOf([needed, optional], also = []) {
  const extras = fc.subarray(Object.entries(optional), { maxLength: 2 });
  return fc.tuple(extras, fc.nat(3)).chain(([chosen, roll]) => {
    const members = [...Object.entries(needed), ...chosen, ...(roll > 0 ? also : [])];
    return fc.shuffledSubarray(members, { minLength: members.length });
  });
}

function objectOf(members, space, oddness) {
  const valueOf = (usual) =>
    Array.isArray(usual)
      ? fc.oneof(
          { arbitrary: fc.constantFrom(...usual), weight: 40 },
          { arbitrary: fc.constantFrom(...ODD), weight: oddness },
        )
      : objectOf(usual.members, space, oddness);
  return fc
    .tuple(...members.map(([, usual]) => valueOf(usual)))
    .map((values) => `{${values.map((value, at) => `"${members[at][0]}":${space}${value}`).join(`,${space}`)}}`);
}

const SCRAPS = ['', ...'"\\{}[]:,.-+eE019 \n\r\tx\0é\uFEFF', '\\u0041', '","id":"', ',"quantity":2', '}{'];
const damage = fc.record({ at: fc.nat(400), cut: fc.nat(2), put: fc.constantFrom(...SCRAPS) });
const damaged = (json, edits) =>
  edits.reduce((text, { at, cut, put }) => text.slice(0, at) + put + text.slice(at + cut), json);

const streams = fc
  .tuple(shapeOf(ENVELOPE), shapeOf(DATA, [['quantity', DATA[1].quantity]]), fc.nat(6), fc.constantFrom('', ' '))
  .chain(([envelope, data, place, space]) => {
    const members = envelope.toSpliced(place, 0, ['data', { members: data }]);
    const other = fc.tuple(objectOf(members, space, 2), fc.option(fc.array(damage, { maxLength: 2 }), { freq: 2 }));
    const others = fc.array(
      other.map(([json, edits]) => damaged(json, edits ?? [])),
      { minLength: EVENTS_PER_LAYOUT, maxLength: EVENTS_PER_LAYOUT },
    );
    return fc.tuple(objectOf(members, space, 0), others);
  });

function outcome(fields) {
  try {
    return readEvent(fields);
  } catch (error) {
    return `${error.code}: ${error.message}`;
  }
}

test('whatever a layout reads is valid JSON, and is the same event or the same rejection', { timeout: 0 }, () => {
  const seen = { accepted: 0, rejected: 0 };
  const holds = ([first, others]) => {
    const layouts = new Layouts();
    layouts.learn(first);
    for (const json of [first, ...others]) {
      const fields = layouts.read(json);
      if (!fields) continue;
      const quick = outcome(fields);
      expect(quick, json).toEqual(outcome(parseEventJson(json)));
      seen[typeof quick === 'string' ? 'rejected' : 'accepted']++;
    }
  };
  fc.assert(fc.property(streams, holds), { seed: Number(seed), numRuns: LAYOUTS, endOnFailure: true });
  expect(seen.accepted).toBeGreaterThan(LAYOUTS);
  expect(seen.rejected).toBeGreaterThan(LAYOUTS / 10);
});
