import type { Role } from '@meterline/store';
import { eventually } from '../support/index.ts';
import { ROLES } from './fleet.ts';
import { KAFKA_FAULTS } from './kafka-faults.ts';
import { Random } from './random.ts';
import { REDIS_FAULTS } from './redis-faults.ts';
import { WORKER_FAULTS } from './worker-faults.ts';
import type { World } from './world.ts';

const FAULTS = { ...WORKER_FAULTS, ...REDIS_FAULTS, ...KAFKA_FAULTS };
export type Kind = keyof typeof FAULTS;
export const KINDS = Object.keys(FAULTS) as Kind[];

/** These stop everything for longest, so they are dealt in only one of so many hands. */
const RARITY: Partial<Record<Kind, number>> = {
  'broker-kill': 5,
  'broker-pause': 5,
  'broker-cut': 5,
  'all-brokers-kill': 20,
  'redis-failover': 3,
  'redis-out-of-memory': 3,
  'redis-loses-writes': 2,
  'redis-loses-writes-unnoticed': 2,
  'registry-outage': 8,
};
/** Only windowing has ticks of many steps at this size, and only it reads the registry. */
const WINDOWING_ONLY: Kind[] = ['kill-within-tick', 'registry-outage'];
const ATTEMPTS = 20;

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
  onAttempt(fault: Planned, tookEffect: boolean, tookMs: number): void;
}

/** Two faults are under way for each role at a time. Those of one server take turns among themselves. */
export async function inflict(world: World, { seed, planned, signal, onAttempt }: Schedule): Promise<void> {
  const turns = new Map<object, Promise<unknown>>();
  const attempt = async ({ kind, role }: Planned, random: Random): Promise<boolean> => {
    await eventually(`two ${role} workers to own partitions`, () => world.fleet.owners(role).length >= 2, 600_000);
    const run = () => FAULTS[kind](world, role, random);
    const server = [REDIS_FAULTS, KAFKA_FAULTS].find((faults) => kind in faults);
    if (!server) return run();
    const done = (turns.get(server) ?? Promise.resolve()).then(run);
    turns.set(server, done);
    return done;
  };
  const lane = async (queue: [number, Planned][]) => {
    for (let next = queue.shift(); next; next = queue.shift()) {
      const [index, fault] = next;
      const random = new Random(seed, `fault ${index}`);
      for (let left = ATTEMPTS, done = false; !done && !signal.aborted; left--) {
        if (left === 0) throw new Error(`${fault.kind} had no effect on ${fault.role} in ${ATTEMPTS} attempts`);
        const startMs = Date.now();
        done = await attempt(fault, random);
        onAttempt(fault, done, Date.now() - startMs);
      }
    }
  };
  const queues = ROLES.map((role) => [...planned.entries()].filter(([, fault]) => fault.role === role));
  await Promise.all(queues.flatMap((queue) => [lane(queue), lane(queue)]));
}
