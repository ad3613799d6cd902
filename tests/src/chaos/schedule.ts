import type { Role } from '@meterline/store';
import { eventually } from '../support/index.ts';
import { FLUSH_FAULTS } from './checkpoint-faults.ts';
import { ROLES } from './fleet.ts';
import { KAFKA_FAULTS } from './kafka-faults.ts';
import { Random } from './random.ts';
import { REDIS_FAULTS } from './redis-faults.ts';
import { WORKER_FAULTS } from './worker-faults.ts';
import type { World } from './world.ts';

const FAULTS = { ...WORKER_FAULTS, ...REDIS_FAULTS, ...FLUSH_FAULTS, ...KAFKA_FAULTS };
export type Kind = keyof typeof FAULTS;
export const KINDS = Object.keys(FAULTS) as Kind[];

/** These take longest, so they are dealt in only one of so many hands. */
const RARITY: Partial<Record<Kind, number>> = {
  'broker-kill': 8,
  'broker-pause': 8,
  'broker-cut': 8,
  'all-brokers-kill': 30,
  'redis-failover': 5,
  'redis-out-of-memory': 5,
  'redis-loses-writes': 5,
  'redis-loses-writes-unnoticed': 5,
  'cut-log-and-flush': 12,
  'cut-log-and-flush-in-checkpoint': 12,
  'kill-in-checkpoint': 4,
  'kill-within-tick': 2,
  'stall-until-replaced': 2,
  join: 2,
  'registry-outage': 16,
};
/** Only windowing has ticks of many steps at this size, and only it reads the registry. */
const WINDOWING_ONLY: Kind[] = ['kill-within-tick', 'registry-outage'];
const ATTEMPTS = 20;
/** No lane gets further ahead in the plan than this, so that the kinds stay mixed. */
const LOOK_AHEAD = 60;

export interface Planned {
  kind: Kind;
  role: Role;
}

/** Deals shuffled hands of all kinds, so that the first hand has each kind once. */
export function plan(seed: number, count: number): Planned[] {
  const random = new Random(seed, 'plan');
  const planned: Planned[] = [];
  for (let hand = 0; planned.length < count; hand++) {
    const isDealt = (kind: Kind, index: number) => hand === 0 || (hand + index) % (RARITY[kind] ?? 1) === 0;
    for (const kind of random.shuffle(KINDS.filter(isDealt))) {
      const turn = planned.length % 2;
      planned.push({ kind, role: turn || WINDOWING_ONLY.includes(kind) ? 'windowing' : 'month-close' });
    }
  }
  return planned.slice(0, count);
}

interface Schedule {
  seed: number;
  planned: Planned[];
  signal: AbortSignal;
  /** Whether the load has got far enough for the fault at this place in the plan. */
  isLoaded(index: number): boolean;
  onAttempt(fault: Planned, tookEffect: boolean, tookMs: number): void;
}

const laneOf = ({ kind, role }: Planned) => (kind in KAFKA_FAULTS ? 'kafka' : kind in WORKER_FAULTS ? role : 'redis');

/** One fault of Kafka, one of Redis and three for each kind of worker are under way at a time. */
export async function inflict(world: World, { seed, planned, signal, isLoaded, onAttempt }: Schedule): Promise<void> {
  let done = 0;
  const persist = async (index: number, fault: Planned) => {
    const { kind, role } = fault;
    const random = new Random(seed, `fault ${index}`);
    const isReady = () => index <= done + LOOK_AHEAD && isLoaded(index) && world.fleet.owners(role).length >= 2;
    for (let left = ATTEMPTS; left > 0; left--) {
      await eventually(`the turn of ${kind}`, () => signal.aborted || isReady(), 600_000);
      if (signal.aborted) return;
      const startMs = Date.now();
      const tookEffect = await FAULTS[kind](world, role, random);
      onAttempt(fault, tookEffect, Date.now() - startMs);
      if (tookEffect) return void done++;
    }
    throw new Error(`${kind} had no effect on ${role} in ${ATTEMPTS} attempts`);
  };
  const work = async (queue: [number, Planned][]) => {
    for (let next = queue.shift(); next; next = queue.shift()) await persist(...next);
  };
  const queueOf = (lane: string) => [...planned.entries()].filter(([, fault]) => laneOf(fault) === lane);
  const queues = [queueOf('kafka'), queueOf('redis'), ...ROLES.map(queueOf).flatMap((queue) => [queue, queue, queue])];
  await Promise.all(queues.map(work));
}
