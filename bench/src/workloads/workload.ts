// What is true of each resource at each second. Everything is a pure function of the seed.
export const WORKLOADS = ['a', 'b', 'c'] as const;
export const FORMATS = ['json', 'avro'] as const;
export type WorkloadName = (typeof WORKLOADS)[number];
export type Format = (typeof FORMATS)[number];

export interface Workload {
  name: WorkloadName;
  resources: number;
  start: number;
  end: number;
  /** How often each resource reports. */
  stepSeconds: number;
}

export const HOUR_SECONDS = 3600;
export const DAY_SECONDS = 24 * HOUR_SECONDS;
export const SETTLE_DELAY_SECONDS = 300;
export const COARSE_STEP_SECONDS = 10;
const RESOURCES_PER_ACCOUNT = 10;
const SEED = 0x2545f491;
const MIDDLE = Date.UTC(2026, 0, 15, 12) / 1000;

/** Each with its offset from UTC, less whole hours. */
const ZONES = [
  ['UTC', 0],
  ['UTC+8', 0],
  ['America/New_York', 0],
  ['Europe/Berlin', 0],
  ['Asia/Kolkata', 1800],
  ['Asia/Kathmandu', 2700],
] as const;

/** At least this many events, around a full hour of UTC. */
export function workloadOf(name: WorkloadName, events: number, { resources = 10_000, middle = MIDDLE } = {}): Workload {
  const steps = Math.ceil(events / resources / COARSE_STEP_SECONDS);
  const start = middle - Math.floor(steps / 2) * COARSE_STEP_SECONDS;
  return { name, resources, start, end: start + steps * COARSE_STEP_SECONDS, stepSeconds: 1 };
}

export const distinctEvents = ({ resources, start, end, stepSeconds }: Workload) =>
  (resources * (end - start)) / stepSeconds;

/** By this time every hour of the workload is due, in every zone. */
export const settledBy = ({ end }: Workload) => end + HOUR_SECONDS + SETTLE_DELAY_SECONDS;

export const isoTime = (seconds: number) => new Date(seconds * 1000).toISOString().replace('.000', '');

export function random(resource: number, time: number, salt: number): number {
  let bits = Math.imul(resource ^ SEED, 0x9e3779b1) ^ Math.imul(time, 0x85ebca6b) ^ Math.imul(salt, 0xc2b2ae35);
  bits = Math.imul(bits ^ (bits >>> 16), 0x7feb352d);
  bits = Math.imul(bits ^ (bits >>> 15), 0x846ca68b);
  return (bits ^ (bits >>> 16)) >>> 0;
}

export function quantityAt({ name }: Workload, resource: number, time: number): number {
  if (name === 'a') return 1 + (random(resource, 0, 1) % 64);
  // Odd and even seconds draw from different halves, so that no two neighbours are equal.
  return 1 + 2 * (random(resource, time, 1) % 500) + (time % 2);
}

export const isDuplicated = (resource: number, time: number) => random(resource, time, 2) % 100 === 0;
export const isDelayed = (resource: number, time: number) => random(resource, time, 3) % 100 === 0;

export function ownerOf(resource: number) {
  const number = Math.floor(resource / RESOURCES_PER_ACCOUNT);
  const [timeZone, offsetSeconds] = ZONES[number % ZONES.length] ?? ZONES[0];
  return { account: `account-${number}`, resource: `vm-${resource}`, timeZone, offsetSeconds };
}

export const ownersOf = ({ resources }: Workload) => Array.from({ length: resources }, (_, one) => ownerOf(one));

/** The prices make a record's amount equal to its quantity-seconds, or to its count. */
export const BASE_CONFIG = {
  timeZone: 'UTC',
  settleDelaySeconds: SETTLE_DELAY_SECONDS,
  skus: { cpu: { measure: 'time', price: String(HOUR_SECONDS) }, calls: { measure: 'sum', price: '1' } },
};

export const configOf = (workload: Workload) => ({
  ...BASE_CONFIG,
  accounts: Object.fromEntries(ownersOf(workload).map(({ account, timeZone }) => [account, { timeZone }])),
});
