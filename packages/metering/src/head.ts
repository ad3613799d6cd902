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
