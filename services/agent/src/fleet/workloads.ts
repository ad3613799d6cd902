import { createHash } from 'node:crypto';
import { HOUR_SECONDS } from '@meterline/calendar';
import { TRIAL_DAYS } from './config.ts';

export interface Workloads {
  account: string;
  /** The hour of the day, in UTC, at which the account is busiest. */
  peakHour: number;
  /** Set where the account is younger than the history. */
  ageDays?: number;
  /** Reported by their states. One that `sleeps` is stopped for the quiet half of each day. */
  machines: { resource: string; items: Record<string, number>; sleeps?: true }[];
  /** Reported by heartbeats, with a quantity that follows the load. */
  scaled: { resource: string; sku: string; peak: number }[];
  counted: { sku: string; peakPerHour: number }[];
  users?: number;
}

const machine = (vcpu: number, disk: number) => ({ vcpu, ram: vcpu * 4, disk });

export const WORKLOADS: readonly Workloads[] = [
  {
    account: 'harbor-freightworks',
    peakHour: 18,
    machines: [
      { resource: 'app-1', items: { 'app-server': 1 } },
      { resource: 'app-2', items: { 'app-server': 1 } },
      { resource: 'app-3', items: { 'app-server': 1 }, sleeps: true },
      { resource: 'orders-db', items: machine(8, 500) },
    ],
    scaled: [{ resource: 'routing', sku: 'vcpu', peak: 24 }],
    counted: [{ sku: 'api-calls', peakPerHour: 9000 }],
  },
  {
    account: 'lindwurm-ci',
    peakHour: 12,
    machines: [{ resource: 'artifact-store', items: machine(2, 2000) }],
    scaled: [{ resource: 'runners', sku: 'vcpu', peak: 64 }],
    counted: [{ sku: 'build-minutes', peakPerHour: 150 }],
  },
  {
    account: 'yeti-maps',
    peakHour: 7,
    machines: [{ resource: 'staging', items: machine(4, 100), sleeps: true }],
    scaled: [{ resource: 'tile-cache', sku: 'ram', peak: 96 }],
    counted: [{ sku: 'api-calls', peakPerHour: 30_000 }],
    users: 120,
  },
  {
    account: 'lantern-ai',
    peakHour: 5,
    machines: [{ resource: 'datasets', items: machine(4, 4000) }],
    scaled: [
      { resource: 'inference', sku: 'gpu', peak: 3 },
      { resource: 'inference', sku: 'ram', peak: 192 },
    ],
    counted: [{ sku: 'api-calls', peakPerHour: 4000 }],
  },
  {
    account: 'quokka-games',
    peakHour: 10,
    ageDays: TRIAL_DAYS,
    machines: [{ resource: 'lobby', items: machine(4, 50) }],
    scaled: [{ resource: 'matches', sku: 'vcpu', peak: 12 }],
    counted: [],
  },
];

/** A whole number below `bound` that follows from `parts`, so that a restart tells the same history again. */
export function draw(bound: number, ...parts: (string | number)[]): number {
  return createHash('sha256').update(parts.join('/')).digest().readUInt32BE() % bound;
}

/** From 0 to 12. */
export function hoursFromPeak({ peakHour }: Workloads, time: number): number {
  const after = (Math.floor(time / HOUR_SECONDS) + 24 - peakHour) % 24;
  return Math.min(after, 24 - after);
}

const LOAD_PERCENT = [90, 88, 84, 76, 66, 55, 44, 35, 28, 23, 20, 18, 17];

/** `peak` scaled to the account's load in the hour of `time`, and rounded up. */
export function atLoad(peak: number, workloads: Workloads, time: number, seed: number): number {
  const hour = Math.floor(time / HOUR_SECONDS);
  const dayPercent = 80 + draw(30, seed, workloads.account, 'day', Math.floor(hour / 24));
  const hourPercent = (LOAD_PERCENT[hoursFromPeak(workloads, time)] ?? 0) + draw(14, seed, workloads.account, hour);
  return Math.ceil((peak * dayPercent * hourPercent) / 10_000);
}
