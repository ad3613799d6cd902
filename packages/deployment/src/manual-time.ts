// Where a manual clock stands. It never goes back, so one that is ahead of real time would find all usage too late.
import { formatInstant } from '@meterline/calendar';
import { CONTROL_HEADER, readControl } from './control.ts';
import type { Deployment } from './deployment.ts';

/** Hosts' clocks differ, and so small a lead harms nothing. */
const LEEWAY_SECONDS = 300;

export const isAheadOfRealTime = (clock: number) => clock > Date.now() / 1000 + LEEWAY_SECONDS;

export const cannotGoLive = (clock: number) =>
  `the clock was set to ${formatInstant(clock)}, which is ahead of real time, so the namespace cannot run on the wall clock before then. Keep METERLINE_CLOCK=manual, or load the history into a new namespace`;

/**
 * The latest time that the clock was set to, whether or not a worker has read that tick; 0 before the first. Undefined
 * once the namespace runs on the wall clock. Every shard gets every manual tick, so the first shard tells.
 */
export async function readManualClock(deployment: Deployment): Promise<number | undefined> {
  const { kafka, topics, signer } = deployment;
  const { position = 0, figures } = await deployment.store('windowing', 0).status();
  if (figures.live) return undefined;
  let clock = figures.clock ?? 0;
  const { start = 0, end = 0 } = (await kafka.offsets(topics.usage))[0] ?? {};
  for await (const records of kafka.readRange(topics.usage, 0, Math.max(start, position), end)) {
    for (const record of records) {
      const control = record.headers?.[CONTROL_HEADER] && readControl(signer, topics.usage, 0, record);
      if (control?.type === 'wall-tick') return undefined;
      if (control?.type === 'manual-tick') clock = Math.max(clock, control.to);
    }
  }
  return clock;
}
