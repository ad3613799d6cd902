import { bill } from '@meterline/engine';
import { expect, test } from 'vitest';
import { checkTotals, knownAnswer, settledTotals } from './answer.ts';
import { arrivals, toJson } from './events.ts';
import { configOf, distinctEvents, isoTime, settledBy, workloadOf } from './workload.ts';

const small = (name) => workloadOf(name, 6000, { resources: 60 });
const sum = (totals) => [...totals.values()].reduce((a, b) => a + b);

test.each([small('a'), small('b'), small('c'), { ...small('a'), stepSeconds: 10 }])(
  'bill comes to the known answer of ($name), reported every $stepSeconds s',
  async (workload) => {
    const events = [...arrivals(workload)].flat();
    const until = isoTime(settledBy(workload));
    const outputs = await bill({ config: configOf(workload), events: events.map(toJson), until, withRecords: true });
    const answer = knownAnswer(workload);
    expect(new Set(outputs.map(({ type }) => type))).toEqual(new Set(['period.settled']));
    expect(settledTotals(outputs)).toEqual(answer.once);
    expect(events).toHaveLength(answer.events);
    expect(new Set(events.map(({ id }) => id)).size).toBe(distinctEvents(workload));
    const units = events.map(({ data }) => BigInt(data.quantity) * BigInt(workload.stepSeconds));
    expect(sum(answer.withRepeats)).toBe(sum(units));
    expect(events.map(toJson)).toEqual(events.map((event) => JSON.stringify(event)));
  },
);

test('about 1% of the events are repeats, and about 1% come out of order', () => {
  const events = [...arrivals(workloadOf('a', 100_000, { resources: 500 }))].flat();
  const firsts = [...new Set(events)];
  const latest = new Map();
  const stragglers = firsts.filter(({ time, data }) => {
    if (time < (latest.get(data.resource) ?? '')) return true;
    latest.set(data.resource, time);
    return false;
  });
  expect((events.length - firsts.length) / 1000).toBeCloseTo(1, 0);
  expect(stragglers.length / 1000).toBeCloseTo(1, 0);
});

test('a wrong, missing or extra total fails the check', () => {
  const expected = new Map([['k', 1n]]);
  expect(() => checkTotals('it', new Map([['k', 2n]]), expected)).toThrow('k is 2, not 1');
  expect(() => checkTotals('it', new Map(), expected)).toThrow('k is undefined');
  expect(() => checkTotals('it', new Map([...expected, ['x', 1n]]), expected)).toThrow('x is 1');
});
