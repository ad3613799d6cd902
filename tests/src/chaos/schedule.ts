import type { Role } from '@meterline/store';
import { eventually } from '../support/index.ts';
import { ROLES } from './fleet.ts';
import { Random } from './random.ts';
import { SERVER_FAULTS } from './server-faults.ts';
import { WORKER_FAULTS } from './worker-faults.ts';
import type { World } from './world.ts';

const FAULTS = { ...WORKER_FAULTS, ...SERVER_FAULTS };
export type Kind = keyof typeof FAULTS;
export const KINDS = Object.keys(FAULTS) as Kind[];

/** These take longest, so they are dealt in every fourth hand only. */
const SLOW: Kind[] = ['broker-restart', 'registry-outage'];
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
    for (const kind of random.shuffle(KINDS.filter((one) => hand % 4 === 0 || !SLOW.includes(one)))) {
      const turn = (seed + hand + KINDS.indexOf(kind)) % 2;
      planned.push({ kind, role: turn || WINDOWING_ONLY.includes(kind) ? 'windowing' : 'month-close' });
    }
  }
  return planned.slice(0, count);
}

interface Schedule {
  seed: number;
  planned: Planned[];
  signal: AbortSignal;
  onAttempt(fault: Planned, tookEffect: boolean): void;
}

/** Two faults are under way for each role at a time. Faults of the servers take turns among themselves. */
export async function inflict(world: World, { seed, planned, signal, onAttempt }: Schedule): Promise<void> {
  let servers: Promise<unknown> = Promise.resolve();
  const attempt = async ({ kind, role }: Planned, random: Random): Promise<boolean> => {
    await eventually(`two ${role} workers to own partitions`, () => world.fleet.owners(role).length >= 2, 600_000);
    const run = () => FAULTS[kind](world, role, random);
    return kind in SERVER_FAULTS ? (servers = servers.then(run)).then(Boolean) : run();
  };
  const lane = async (queue: [number, Planned][]) => {
    for (let next = queue.shift(); next; next = queue.shift()) {
      const [index, fault] = next;
      const random = new Random(seed, `fault ${index}`);
      for (let left = ATTEMPTS, done = false; !done && !signal.aborted; left--) {
        if (left === 0) throw new Error(`${fault.kind} had no effect on ${fault.role} in ${ATTEMPTS} attempts`);
        onAttempt(fault, (done = await attempt(fault, random)));
      }
    }
  };
  const queues = ROLES.map((role) => [...planned.entries()].filter(([, fault]) => fault.role === role));
  await Promise.all(queues.flatMap((queue) => [lane(queue), lane(queue)]));
}
