import { createHash } from 'node:crypto';
import { HOUR_SECONDS } from '@meterline/calendar';
import { CLOSED_DAYS, NEWCOMER_DAYS, TRIAL_DAYS } from './config.ts';

interface Tagged {
  dimensions?: Record<string, string>;
}

export interface Workloads {
  account: string;
  /** The hour of the day, in UTC, at which the account is busiest. */
  peakHour: number;
  /** Set where the account is younger than the history. */
  ageDays?: number;
  /** Set where it has used nothing for so long. */
  idleDays?: number;
  /** Reported by their states. One that `sleeps` is stopped for the quiet half of each day. */
  machines: (Tagged & { resource: string; items: Record<string, number>; sleeps?: true })[];
  /** Reported by heartbeats, with a quantity that follows the load. */
  scaled: (Tagged & { resource: string; sku: string; peak: number })[];
  counted: (Tagged & { sku: string; peakPerHour: number })[];
  /** Each runs for a part of every hour that follows the load. */
  functions?: (Tagged & { resource: string; gigabytes: number; peakMs: number })[];
  users?: number;
}

const machine = (vcpu: number, disk: number) => ({ vcpu, ram: vcpu * 4, disk });
const inProject = (project: string, more = {}) => ({ dimensions: { project, ...more } });

export const WORKLOADS: readonly Workloads[] = [
  {
    account: 'harbor-freightworks',
    peakHour: 18,
    machines: [
      { resource: 'app-1', items: { 'app-server': 1 } },
      { resource: 'app-2', items: { 'app-server': 1 } },
      { resource: 'app-3', items: { 'app-server': 1 }, sleeps: true },
      { resource: 'orders-db', items: machine(8, 500), ...inProject('orders') },
    ],
    scaled: [{ resource: 'routing', sku: 'vcpu', peak: 24, ...inProject('routing') }],
    counted: [{ sku: 'api-calls', peakPerHour: 9000 }],
  },
  {
    account: 'lindwurm-ci',
    peakHour: 12,
    machines: [{ resource: 'artifact-store', items: machine(2, 2000), ...inProject('artifacts') }],
    scaled: [{ resource: 'runners', sku: 'vcpu', peak: 64, ...inProject('builds') }],
    counted: [{ sku: 'build-minutes', peakPerHour: 150 }],
    functions: [{ resource: 'scan-images', gigabytes: 10, peakMs: 840_000, ...inProject('artifacts') }],
  },
  {
    account: 'fjord-charts',
    peakHour: 9,
    idleDays: CLOSED_DAYS + 2,
    machines: [{ resource: 'renderer', items: machine(8, 200) }],
    scaled: [],
    counted: [],
  },
  {
    account: 'yeti-maps',
    peakHour: 7,
    machines: [{ resource: 'staging', items: machine(4, 100), sleeps: true, ...inProject('staging') }],
    scaled: [{ resource: 'tile-cache', sku: 'ram', peak: 96, ...inProject('tiles') }],
    counted: [{ sku: 'api-calls', peakPerHour: 30_000 }],
    users: 120,
  },
  {
    account: 'lantern-ai',
    peakHour: 5,
    ageDays: NEWCOMER_DAYS,
    machines: [{ resource: 'datasets', items: machine(4, 4000), ...inProject('research') }],
    scaled: [{ resource: 'inference', sku: 'gpu', peak: 3, ...inProject('assistant') }],
    counted: [
      { sku: 'tokens', peakPerHour: 2_000_000, ...inProject('assistant', { model: 'small' }) },
      { sku: 'tokens', peakPerHour: 150_000, ...inProject('assistant', { model: 'large' }) },
      { sku: 'tokens', peakPerHour: 60_000, ...inProject('research', { model: 'large' }) },
    ],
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
