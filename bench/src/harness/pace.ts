import { setTimeout as sleep } from 'node:timers/promises';
import { nowMs } from './timing.ts';

export const SLICE_MS = 20;
/** Below this share of the load, the figures would be those of the sender's own queue. */
const MIN_SHARE_SENT = 0.97;

/**
 * Calls `send` on a fixed schedule, while `goesOn` holds. It is told when it was due, and a late one still counts from
 * then, so no stall can hide. Returns the share of the schedule's rate that was kept.
 */
export async function pace(
  send: (nth: number, dueAtMs: number) => Promise<unknown>,
  goesOn: (nth: number) => boolean,
  everyMs = SLICE_MS,
): Promise<number> {
  const startMs = nowMs();
  let nth = 0;
  for (; goesOn(nth); nth++) {
    const dueAtMs = startMs + (nth + 1) * everyMs;
    if (dueAtMs > nowMs()) await sleep(dueAtMs - nowMs());
    await send(nth, dueAtMs);
  }
  return (nth * everyMs) / (nowMs() - startMs);
}

/** The rate that was sent. Throws if it fell short. */
export function sentRate(share: number, eventsPerSecond: number): number {
  if (share >= MIN_SHARE_SENT) return share * eventsPerSecond;
  throw new Error(
    `only ${Math.round(share * eventsPerSecond)} of ${Math.round(eventsPerSecond)} events/s could be sent`,
  );
}
