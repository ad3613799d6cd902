import { expect, it } from 'vitest';
import { readRetryAfter } from './post.ts';
import { ReceiverHealth } from './receiver-health.ts';

const refusal = { reason: '400', isOutage: false, retryAfterMs: 0 };
const outage = { reason: '503', isOutage: true, retryAfterMs: 0 };

function start() {
  const clock = { ms: 0 };
  const health = new ReceiverHealth(100_000, () => clock.ms);
  const fail = (id, failure) => {
    health.record(failure);
    return health.shouldSetAside(id, failure);
  };
  return { clock, health, fail };
}

it('sets a refused event aside at its third failure, or at once if it is to wait', () => {
  const { health, fail } = start();
  expect([fail('a', refusal), fail('a', refusal), fail('a', refusal)]).toEqual([false, false, true]);
  health.record(undefined);
  expect([fail('b', { ...refusal, retryAfterMs: 9000 }), health.pauseMs]).toEqual([true, 0]);
});

it.each([
  [outage, 0],
  [refusal, 17],
])('sets few accounts aside in a day in which every event fails with %o', (failure, expected) => {
  const { clock, fail } = start();
  let accounts = 0;
  for (; clock.ms < 86_400_000; clock.ms += 1000) if (fail(`event-${accounts}`, failure)) accounts++;
  expect(accounts).toBe(expected);
});

it('takes what looks like an outage for a refusal while other events get through', () => {
  const { health, fail } = start();
  fail('a', outage);
  health.record(undefined);
  expect([fail('a', outage), fail('a', outage)]).toEqual([false, false]);
  health.record(undefined);
  expect(fail('a', outage)).toBe(true);
});

it('pauses everything for an outage with Retry-After, and counts the pause as blocked', () => {
  const { clock, health, fail } = start();
  expect(fail('a', { ...outage, retryAfterMs: 600_000 })).toBe(false);
  clock.ms = 500_000;
  expect([health.pauseMs, health.blockedMs]).toEqual([100_000, 500_000]);
  clock.ms = 800_000;
  expect([health.pauseMs, health.blockedMs]).toEqual([0, 0]);
});

it.each([
  ['120', 120_000],
  ['Thu, 15 Jan 2026 09:30:30 GMT', 30_000],
  ['Thu, 15 Jan 2026 09:00:00 GMT', 0],
  ['999999', 3_600_000],
  ['soon', 0],
  [null, 0],
])('reads Retry-After %j', (header, waitMs) => {
  expect(readRetryAfter(header, Date.parse('2026-01-15T09:30:00Z'))).toBe(waitMs);
});
