import { format } from 'date-fns-tz/format';
import { DAY_SECONDS } from './ranges.ts';

/** A stretch of time over which a zone keeps one offset from UTC. Neighbours may have the same offset. */
export interface OffsetRun {
  start: number;
  end: number;
  offsetSeconds: number;
}

export type OffsetSource = (instant: number) => OffsetRun;

const CHUNK_SECONDS = 32 * DAY_SECONDS;
const FIXED = /^(?:UTC|GMT)?([+-])(\d\d?)(?::?([0-5]\d))?$/;

/** Reads "UTC+8" and "+05:45". Both lie east of Greenwich. */
function fixedOffset(name: string): number | undefined {
  const match = FIXED.exec(name);
  if (!match || Number(match[2]) > 14) return undefined;
  return (match[1] === '-' ? -60 : 60) * (Number(match[2]) * 60 + Number(match[3] ?? 0));
}

/** Formatting the offset of an instant is the one date-fns-tz call that neither transitions nor the host's zone upset. */
function lookUp(timeZone: string, instant: number): number {
  const text = format(new Date(instant * 1000), 'xxx', { timeZone });
  return (text[0] === '-' ? -60 : 60) * (Number(text.slice(1, 3)) * 60 + Number(text.slice(4)));
}

/** Samples each day and bisects where the offset moved. No zone has changed and changed back within a day. */
function findRuns(timeZone: string, start: number): OffsetRun[] {
  const end = start + CHUNK_SECONDS;
  let run = { start, end, offsetSeconds: lookUp(timeZone, start) };
  const runs = [run];
  for (let day = start + DAY_SECONDS; day <= end; day += DAY_SECONDS) {
    if (lookUp(timeZone, day) === run.offsetSeconds) continue;
    let [before, after] = [day - DAY_SECONDS, day];
    while (after - before > 1) {
      const middle = Math.floor((before + after) / 2);
      if (lookUp(timeZone, middle) === run.offsetSeconds) before = middle;
      else after = middle;
    }
    run.end = after;
    run = { start: after, end, offsetSeconds: lookUp(timeZone, after) };
    runs.push(run);
  }
  return runs;
}

function isIanaName(timeZone: string): boolean {
  try {
    new Intl.DateTimeFormat('en-US', { timeZone });
    return /^[A-Za-z]/.test(timeZone);
  } catch {
    return false;
  }
}

/** Undefined for a name that is no zone. */
export function offsetSource(name: string): OffsetSource | undefined {
  const offsetSeconds = fixedOffset(name);
  if (offsetSeconds !== undefined) {
    const always = { start: -Infinity, end: Infinity, offsetSeconds };
    return () => always;
  }
  if (!isIanaName(name)) return undefined;
  const chunks = new Map<number, OffsetRun[]>();
  return (instant) => {
    const chunk = Math.floor(instant / CHUNK_SECONDS);
    let runs = chunks.get(chunk);
    if (!runs) chunks.set(chunk, (runs = findRuns(name, chunk * CHUNK_SECONDS)));
    for (const run of runs) if (instant < run.end) return run;
    throw new RangeError(`${instant} is not an instant`);
  };
}
