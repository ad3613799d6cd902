import { EventWriter } from '@meterline/producer/events';
import { afterEach, expect, test, vi } from 'vitest';
import { startFleet } from './fleet.ts';

afterEach(() => vi.useRealTimers());

async function simulate(now, options = {}) {
  vi.useFakeTimers({ now: new Date(now) });
  const writer = new EventWriter('fleet');
  const events = [];
  const call = (kind) => async (usage) => void events.push(writer[kind](usage).json);
  const producer = { interval: call('interval'), state: call('state'), count: call('count'), flush: async () => {} };
  const fleet = await startFleet({ producer, now: Date.parse(now) / 1000, ...options });
  const history = events.splice(0);
  await vi.advanceTimersByTimeAsync(3000);
  await fleet.stop();
  await vi.advanceTimersByTimeAsync(3000);
  vi.useRealTimers();
  return { history, live: events.map((json) => JSON.parse(json)) };
}

test('heartbeats go on where the history ends, until the fleet is stopped', async () => {
  const { live } = await simulate('2026-05-05T09:59:58Z', { historyDays: 1 });
  const spans = live.filter(({ data }) => data.resource === 'runners').map(({ time, data }) => [time, data.end]);
  expect(spans.map((span) => span.map((time) => time.slice(11, 19)).join('-'))).toEqual([
    '09:59:58-09:59:59',
    '09:59:59-10:00:00',
    '10:00:00-10:00:01',
  ]);
});

test('the seed decides the usage', async () => {
  const usage = async (seed) => {
    const { history } = await simulate('2026-05-05T10:00:00Z', { seed, historyDays: 2 });
    return history.map((json) => JSON.parse(json).data);
  };
  expect(await usage(7)).toEqual(await usage(7));
  expect(await usage(7)).not.toEqual(await usage(8));
});
