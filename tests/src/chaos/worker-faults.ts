import { setTimeout as sleep } from 'node:timers/promises';
import type { Role } from '@meterline/store';
import { eventually } from '../support/index.ts';
import type { Call } from './calls.ts';
import { killInCheckpoint } from './checkpoint-faults.ts';
import { complains, type Line, type Member } from './fleet.ts';
import type { Passage, Trap } from './redis-proxy.ts';
import { holdsSoon, PATIENCE_MS, type Fault, type World } from './world.ts';

const hasOutputs = (call: Call) => call.kind === 'commit' && call.hasOutputs;

interface Aim {
  /** On its way to Redis, or once Redis has carried it out. */
  at: 'command' | 'reply';
  matches(call: Call): boolean;
  kills: boolean;
}

/** Cuts the connection at the first call that matches. */
function strike({ proxy, fleet }: World, role: Role, { at, matches, kills }: Aim): Promise<boolean> {
  let struck = false;
  const spring = ({ client, call, cut }: Passage<Member>) => {
    if (struck || client.role !== role || client.doomed || !matches(call)) return;
    struck = true;
    if (kills) void fleet.end(client);
    cut();
  };
  const trap: Trap<Member> =
    at === 'command' ? { onCommand: spring } : { onReply: (passage, isOk) => isOk && spring(passage) };
  return proxy.withTrap(trap, () => holdsSoon(() => struck));
}

const aimed =
  (aim: Aim): Fault =>
  (world, role) =>
    strike(world, role, aim);

/** Another fault may have just taken the last owner. */
const onOwner =
  (harm: (world: World, victim: Member) => Promise<boolean>): Fault =>
  async (world, role, random) => {
    await sleep(random.int(0, 700));
    const owners = world.fleet.owners(role);
    return owners.length > 0 && harm(world, random.pick(owners));
  };

const killWhilePublishing: Fault = async ({ fleet }, role) => {
  const line = await fleet.next(
    ({ worker, msg, outputs }) => worker.role === role && msg === 'committed' && outputs,
    PATIENCE_MS,
  );
  return line !== undefined && !line.worker.doomed && (await fleet.end(line.worker)) === null;
};

/** Slow reads make even a short tick last long enough to be committed in steps. */
const killWithinTick: Fault = (world, role) => {
  const slow: Trap<Member> = {
    onCommand: ({ client, call }) => (client.role === role && call.kind === 'read' ? sleep(200) : undefined),
  };
  const matches = (call: Call) => call.kind === 'commit' && call.hasOutputs && call.isStep;
  return world.proxy.withTrap(slow, () => strike(world, role, { at: 'reply', matches, kills: true }));
};

/** Stops a worker until another has logged `awaited` for one of its partitions, and lets it carry on unawares. */
async function stall({ fleet }: World, victim: Member, awaited: string): Promise<boolean> {
  const { role, partitions = [] } = victim;
  const { child, exited } = victim.process;
  const about = (line: Line) => line.worker.role === role && partitions.includes(line.partition ?? -1);
  child.kill('SIGSTOP');
  const unlessKilled = (next: Promise<Line | undefined>) => Promise.race([next, exited.then(() => undefined)]);
  const isTaken = (line: Line) => about(line) && line.worker !== victim && line.msg === awaited;
  const taken = await unlessKilled(fleet.next(isTaken, PATIENCE_MS));
  const ends = ['committed', 'assigned', 'partition interrupted; reloading it'];
  const awake = unlessKilled(fleet.next(({ worker, msg }) => worker === victim && ends.includes(msg), PATIENCE_MS));
  child.kill('SIGCONT');
  return !victim.doomed && (await awake) !== undefined && taken !== undefined;
}

/** The new owner has claimed, but its commits are held back: the position is unchanged, and only the fence is left. */
function stallUntilClaimed(world: World, victim: Member): Promise<boolean> {
  const { role } = victim;
  const earlier = new Set(world.fleet.lines.filter(({ msg }) => msg === 'claimed').map(({ epoch }) => epoch));
  const stalled = stall(world, victim, 'claimed');
  const over = stalled.then(() => sleep(300));
  const hold: Trap<Member> = {
    onCommand: ({ client, call }) =>
      client.role === role && call.kind === 'commit' && !earlier.has(call.epoch) ? over : undefined,
  };
  return world.proxy.withTrap(hold, () => stalled);
}

const join: Fault = async ({ fleet, stack }, role) => {
  // Room is made first, since a worker beyond the shard count gets no partition.
  for (const spare of fleet.living(role).slice(stack.deployment.shards - 1)) await fleet.end(spare, 'SIGTERM');
  const member = await fleet.add(role);
  const { child } = member.process;
  await eventually('a new worker to join', () => member.partitions ?? (member.doomed || child.exitCode !== null));
  return Boolean(member.partitions?.length);
};

/** Only a worker that has not yet met the schema needs the registry, so one is replaced meanwhile. */
const registryOutage: Fault = async ({ registry, fleet }, _role, random) => {
  registry.isOpen = false;
  const noticed = fleet.next(complains(/schema registry .* is unavailable/), 2 * PATIENCE_MS);
  await fleet.end(random.pick(fleet.living('windowing')), 'SIGTERM');
  await noticed;
  await sleep(random.int(200, 1500));
  registry.isOpen = true;
  return (await noticed) !== undefined;
};

export const WORKER_FAULTS = {
  'kill-at-random': onOwner(async ({ fleet }, victim) => (await fleet.end(victim)) === null),
  'kill-before-commit': aimed({ at: 'command', matches: hasOutputs, kills: true }),
  'kill-after-commit': aimed({ at: 'reply', matches: hasOutputs, kills: true }),
  'kill-while-publishing': killWhilePublishing,
  'kill-after-publish': aimed({ at: 'command', matches: ({ kind }) => kind === 'acknowledge', kills: true }),
  'kill-within-tick': killWithinTick,
  'kill-in-checkpoint': killInCheckpoint,
  'lost-commit-reply': aimed({ at: 'reply', matches: hasOutputs, kills: false }),
  'stall-until-claimed': onOwner(stallUntilClaimed),
  'stall-until-replaced': onOwner((world, victim) => stall(world, victim, 'committed')),
  leave: onOwner(async ({ fleet }, victim) => (await fleet.end(victim, 'SIGTERM')) === 0),
  join,
  'registry-outage': registryOutage,
} satisfies Record<string, Fault>;
