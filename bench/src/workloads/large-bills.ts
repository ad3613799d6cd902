import { DAY_SECONDS } from './workload.ts';

export interface LargeBill {
  events: number;
  counts?: boolean;
  shuffled?: boolean;
  piped?: boolean;
  /** With no ids. */
  csv?: boolean;
}

export const MACHINES = 100;
const DAY = MACHINES * DAY_SECONDS;

export const LARGE_BILLS: Record<string, LargeBill> = {
  '400k': { events: 400_000 },
  '4m': { events: 4_000_000 },
  day: { events: DAY },
  'day-shuffled-piped': { events: DAY, shuffled: true, piped: true },
  'day-csv': { events: DAY, csv: true },
  'counts-shuffled-piped': { events: DAY, counts: true, shuffled: true, piped: true },
  'counts-csv': { events: DAY, counts: true, csv: true },
};
