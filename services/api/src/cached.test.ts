import { expect, test } from 'vitest';
import { cached } from './cached.ts';

function counter(takesMs) {
  const state = { nowMs: 0, loads: 0, broken: false };
  const load = async () => {
    state.nowMs += takesMs;
    if (state.broken) throw new Error('down');
    return ++state.loads;
  };
  return [state, cached(load, () => state.nowMs)];
}

test('callers share a quick load for a second', async () => {
  const [state, read] = counter(1);
  expect([...(await Promise.all([read(), read()])), await read()]).toEqual([1, 1, 1]);
  state.nowMs += 1000;
  expect(await read()).toBe(2);
});

test('a slow load is renewed while the last is served, but a failure does not stay hidden', async () => {
  const [state, read] = counter(2000);
  await read();
  state.nowMs += 21_000;
  expect(await read()).toBe(1);
  await expect.poll(read).toBe(2);
  Object.assign(state, { broken: true, nowMs: state.nowMs + 60_000 });
  await expect(read()).rejects.toThrow('down');
});
