import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseEventJson } from './json.ts';
import { Layouts } from './layouts.ts';
import { readEvent } from './read-event.ts';

const envelope = '"specversion":"1.0","id":"e1","source":"s","subject":"acme","time":"2026-01-01T00:00:00Z"';
const SAMPLES = [
  `{${envelope},"type":"usage.interval","data":{"resource":"a","sku":"vm","quantity":"1.5","end":"2026-01-01T00:00:01Z"}}`,
  `{"type":"usage.interval","seq":7,${envelope},"data":{"end":"2026-01-02T00:00:00Z","revision":2,"state":"stopped","quantity":1.00000000000000000001,"sku":"vm","resource":"é"}}`,
  `{${envelope},"type":"usage.count","recordedtime":"2026-01-03T00:00:00Z","data":{"sku":"calls","quantity":12,"key":"u","note":"x"}}`,
  '{"specversion": "1.0", "id": "e1", "source": "s", "subject": "acme", "time": "2026-01-01T00:00:00Z", "type": "usage.count", "data": {"sku": "calls"}}\r\n',
];

function outcome(parse) {
  try {
    return readEvent(parse());
  } catch (error) {
    return error.message;
  }
}

test.each(SAMPLES)('whatever a learned layout reads, JSON.parse reads alike: %#', (sample) => {
  const layouts = new Layouts();
  expect(layouts.read(sample)).toBeUndefined();
  layouts.learn(sample);
  expect(readEvent(layouts.read(sample))).toEqual(readEvent(parseEventJson(sample)));

  const edit = fc.tuple(
    fc.nat(sample.length),
    fc.nat(2),
    fc.constantFrom('', ...'"\\{}[]:,.-+eE019 \n\tx\0é', '\\u0041', '","id":"'),
  );
  let read = 0;
  fc.assert(
    fc.property(fc.array(edit, { minLength: 1, maxLength: 2 }), (edits) => {
      const json = edits.reduce((text, [at, cut, put]) => text.slice(0, at) + put + text.slice(at + cut), sample);
      const quick = layouts.read(json);
      if (!quick) return;
      read++;
      expect(outcome(() => quick)).toEqual(outcome(() => parseEventJson(json)));
    }),
    { seed: 1, numRuns: 8000 },
  );
  expect(read).toBeGreaterThan(200);
});

test('other types, and numbers where names belong, are left to JSON.parse', () => {
  for (const json of [SAMPLES[0].replace('usage.interval', 'payment.received'), SAMPLES[0].replace('"e1"', '1')]) {
    const layouts = new Layouts();
    layouts.learn(json);
    expect(layouts.read(json)).toBeUndefined();
  }
});
