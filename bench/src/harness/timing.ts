// The one rule by which every contender is timed.
import { setTimeout as sleep } from 'node:timers/promises';

/** A rising figure, as it stood at some instants. */
export type Series = { atMs: number; value: number }[];

export const nowMs = () => performance.timeOrigin + performance.now();

/** Linear between samples, and level outside them. */
export function valueAt(series: Series, atMs: number): number {
  const index = series.findLastIndex((sample) => sample.atMs <= atMs);
  const [before, after] = [series[index], series[index + 1]];
  if (!before || !after) return (before ?? after)?.value ?? 0;
  return before.value + ((after.value - before.value) * (atMs - before.atMs)) / (after.atMs - before.atMs);
}

/** When the lanes of a contender had together got through the warm-up, and how many events that was. */
export function warmedUp(lanes: readonly Series[], warmUpEvents: number): { atMs: number; events: number } {
  const doneBy = (atMs: number) =>
    lanes.reduce((sum, lane) => sum + (atMs < (lane[0]?.atMs ?? Infinity) ? 0 : valueAt(lane, atMs)), 0);
  const times = lanes.flat().map(({ atMs }) => atMs);
  let [low, high] = [times.reduce((a, b) => Math.min(a, b)), times.reduce((a, b) => Math.max(a, b))];
  while (high - low > 0.01) {
    const middle = (low + high) / 2;
    if (doneBy(middle) >= Math.max(1, warmUpEvents)) high = middle;
    else low = middle;
  }
  return { atMs: high, events: doneBy(high) };
}

const GIVE_UP_MS = 30 * 60_000;

export async function until(what: string, holds: () => boolean | Promise<boolean>, everyMs = 20): Promise<void> {
  for (const startMs = nowMs(); !(await holds()); await sleep(everyMs)) {
    if (nowMs() - startMs > GIVE_UP_MS) throw new Error(`gave up waiting for ${what}`);
  }
}

export async function secondsOf(work: () => Promise<unknown>): Promise<number> {
  const startMs = nowMs();
  await work();
  return (nowMs() - startMs) / 1000;
}

/** By nearest rank. */
export const percentile = (values: readonly number[], share: number) =>
  values.toSorted((a, b) => a - b)[Math.ceil(share * values.length) - 1] ?? NaN;

export function median(values: readonly number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  return ((sorted[(sorted.length - 1) >> 1] ?? NaN) + (sorted[sorted.length >> 1] ?? NaN)) / 2;
}
