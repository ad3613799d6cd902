import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { startGauge } from './gauge.ts';

const ZERO = Date.parse('2026-01-15T09:30:00Z');
const sleep = (ms) => new Promise((resolve) => setTimeout(resolve, ms));
const run = (ms) => vi.advanceTimersByTimeAsync(ms);
const jump = (ms) => vi.setSystemTime(Date.now() + ms);

beforeEach(() => vi.useFakeTimers({ now: ZERO + 400 }));
afterEach(() => vi.useRealTimers());

function gauge(read, options = {}) {
  const [spans, errors] = [[], []];
  let calls = 0;
  const send = ({ start, end, quantity }) => spans.push(`${(start - ZERO) / 1000}-${(end - ZERO) / 1000}:${quantity}`);
  const named = { account: 'acme', resource: 'vm', sku: 'ram', read: () => read(++calls), ...options };
  return { spans, errors, ...startGauge(named, send, (error) => errors.push(error)) };
}

test('each whole second gets one heartbeat, and none follows the stop', async () => {
  const { spans, stop } = gauge((call) => (call === 3 ? undefined : call));
  await run(4000);
  await stop();
  await run(3000);
  expect(spans).toEqual(['0-1:1', '1-2:2', '3-4:4']);
  expect(vi.getTimerCount()).toBe(0);
});

test('a reading that throws is reported, and the next covers its second', async () => {
  const { spans, errors } = gauge((call) => (call === 2 ? Promise.reject(new Error('busy')) : call));
  await run(4000);
  expect(spans).toEqual(['0-1:1', '1-3:3', '3-4:4']);
  expect(errors.map(String)).toEqual(['Error: The gauge of ram on vm failed: busy']);
});

test('slow readings leave no gap', async () => {
  const { spans } = gauge((call) => sleep(2500).then(() => call));
  await run(8500);
  expect(spans).toEqual(['0-1:1', '1-3:2', '3-6:3']);
});

test('a short pause is covered, and a long one is reported but not billed', async () => {
  const { spans, errors } = gauge(() => 5);
  jump(3000);
  await run(600);
  jump(3_600_000);
  await run(2000);
  expect(spans).toEqual(['0-4:5', '3604-3605:5', '3605-3606:5']);
  expect(errors).toMatchObject([{ code: 'gauge_gap', message: expect.stringMatching(/09:30:04.* to .*10:30:04/) }]);
});

test('a clock set back repeats no second', async () => {
  const { spans } = gauge(() => 5);
  await run(2000);
  jump(-5000);
  await run(7000);
  expect(spans).toEqual(['0-1:5', '1-2:5', '2-3:5', '3-4:5']);
});

test('a reading that never answers is given up', async () => {
  const { spans, errors } = gauge((call) => (call === 1 ? new Promise(() => {}) : 7), { maxGapSeconds: 2 });
  await run(4000);
  expect(spans).toEqual(['2-3:7', '3-4:7']);
  expect(errors.map(String)).toEqual([expect.stringMatching(/no answer in 2 s/), expect.stringMatching(/no reading/)]);
});

test('stopping sends the second that a late timer had not', async () => {
  const { spans, stop } = gauge(() => 5);
  jump(1000);
  await stop();
  expect(spans).toEqual(['0-1:5']);
});

test('a wrong name throws at the call', () => {
  expect(() => gauge(() => 1, { sku: '' })).toThrow(/^sku must be/);
});
