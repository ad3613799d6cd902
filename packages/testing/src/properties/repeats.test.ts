import { bill } from '@meterline/engine';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { UNHURRIED, check } from './check.ts';

// A week around a month's end and Lord Howe's 90-minute hour.
const START = Date.parse('2026-03-30T00:00:00Z');
const time = fc
  .oneof(
    fc.nat(7 * 86_400),
    fc.nat(7 * 24).map((hours) => hours * 3600),
  )
  .map((seconds) => START + seconds * 1000);
const iso = (ms) => new Date(ms).toISOString();

const state = fc.record({
  at: time,
  late: fc.option(time, { freq: 2 }),
  expires: fc.option(time, { freq: 2 }),
  resource: fc.constantFrom('a', 'b', 'c'),
  state: fc.constantFrom('running', 'running', 'stopped', 'deleted'),
  items: fc.constantFrom({ vm: '1' }, { vm: '0.37', disk: '20' }, { disk: '5', seats: '2' }, undefined),
});

const scenarios = fc.record({
  states: fc.array(state, { minLength: 1, maxLength: 8 }),
  timeZone: fc.constantFrom('UTC', 'Australia/Lord_Howe', 'Asia/Kathmandu'),
  payment: fc.constantFrom('invoice', 'balance'),
  priceChange: time,
  reservedFrom: time,
});

test('hours that are repeated bill the same as hours that are each worked out', UNHURRIED, () =>
  check(scenarios, 25, async ({ states, timeZone, payment, priceChange, reservedFrom }) => {
    const reservation = {
      type: 'reservation',
      sku: 'vm',
      count: 1,
      rate: '0.5',
      start: iso(reservedFrom).slice(0, 10),
    };
    const config = {
      skus: {
        vm: { price: '1', stoppedPrice: '0.1', roundUp: 'hour' },
        disk: { price: '0.3', per: 'month', changes: [{ from: iso(priceChange), price: '7' }] },
        seats: { measure: 'max', price: '3' },
      },
      accounts: { acme: { timeZone, payment, subscriptions: { reservation } } },
    };
    const ends = ['a', 'b', 'c'].map((resource) => ({ at: START + 8 * 86_400_000, resource, state: 'deleted' }));
    const events = [...states, ...ends].map(({ at, late, expires, ...data }, id) => ({
      ...{ specversion: '1.0', id: String(id), source: 'test', type: 'resource.state', subject: 'acme', time: iso(at) },
      recordedtime: iso(Math.max(at, late ?? 0)),
      data: { ...data, expires: expires > at ? iso(expires) : undefined },
    }));
    const worked = await bill({ config, events, withRecords: true });
    expect(await bill({ config, events })).toEqual(worked.filter(({ type }) => type !== 'period.settled'));
  }),
);
