import type { Range } from '@meterline/calendar';
import { NEVER } from '@meterline/contracts';

/** The key that holds every account's head. */
export const HEADS = 'accounts';

export interface PeriodHead {
  start: number;
  /** From its first settled hour to its last. */
  settled: Range;
  /** The first few SKUs with unpriced usage. While there are any, the period does not expire. */
  unpriced: string[];
  /** Whether its totals changed since month-close was last sent them. */
  unsent: boolean;
}

/** The little that a worker keeps in memory about an account: enough to know when it next has work. */
export interface Head {
  /** The end of the latest settled hour. */
  settledThrough: number;
  /** The end of the latest closed period; 0 before the first. */
  closedThrough: number;
  firstActivity: number;
  /** Until when resources accrue by their states alone. */
  accruesUntil: number;
  /** Settled time that must be settled again. */
  stale: Range[];
  /** While an hour has made an earlier one stale: when that happened, which is when the earlier one is due. */
  staleAt?: number;
  /** In order: the starts of levels' stretches whose hours are still to be settled, even if they have no usage. */
  stretchStarts?: number[];
  /** How many times an hour has been settled after its period closed. */
  lateHours?: number;
  /** The configuration version that the settled hours reflect. */
  termsVersion: number;
  /** The periods whose hours are still stored. */
  periods: PeriodHead[];
  /** The configured SKUs that it has used. */
  skus: string[];
  stateBlocks: number[];
  hasStates: boolean;
  /** How many resources its last hour had, to size a step of a tick. */
  resources: number;
  /** Whether the configuration lists it. Left out, no edit has named it since format 3. */
  isConfigured?: boolean;
  /** When it was last discarded. Usage from before that no longer counts. */
  discardedAt?: number;
  /** Set from then until its name is used again. Meanwhile it has no work. */
  isDiscarded?: true;
  /** No new event can lie before this. */
  expiredBefore?: number;
  /** Settled hours whose result rests on the second after them. */
  provisional?: Range[];
  /** What it was warned of on one day of the clock. */
  warned?: { day: number; keys: string[] };
  /** For an account with alerts: when its last outlook was made, under which configuration, and when the next is due. */
  outlook?: { madeAt: number; version: number; due: number };
}

export const newHead = (): Head => ({
  settledThrough: 0,
  closedThrough: 0,
  firstActivity: NEVER,
  accruesUntil: 0,
  stale: [],
  termsVersion: 0,
  periods: [],
  skus: [],
  stateBlocks: [],
  hasStates: false,
  resources: 0,
});

export const startsStretchIn = ({ stretchStarts }: Head, hour: Range) => (stretchStarts?.[0] ?? NEVER) < hour.end;

/** Notes that an hour of a period is settled. */
export function listPeriod({ periods }: Head, { start }: Range, hour: Range): PeriodHead {
  let listed = periods.find((period) => period.start === start);
  if (!listed) {
    periods.push((listed = { start, settled: hour, unpriced: [], unsent: false }));
    periods.sort((a, b) => a.start - b.start);
  }
  listed.settled = { start: Math.min(listed.settled.start, hour.start), end: Math.max(listed.settled.end, hour.end) };
  return listed;
}
