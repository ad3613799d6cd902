import { listCheckpoints, requestCheckpoints } from '@meterline/deployment';
import { eventually } from '../support/index.ts';
import type { Member } from './fleet.ts';
import { persistently } from './load.ts';
import { ask } from './redis-faults.ts';
import type { Passage, Trap } from './redis-proxy.ts';
import { holdsSoon, PATIENCE_MS, type Fault, type World } from './world.ts';

const request = ({ stack: { deployment } }: World) =>
  persistently('checkpoints to be asked for', () => requestCheckpoints(deployment, deployment.shardNumbers));

/** Waits until the replica has what the master has now. */
async function replicated({ redis }: World): Promise<void> {
  const offset = async (pattern: RegExp) =>
    Number(pattern.exec(await ask(await redis.currentMaster(), 'INFO', 'replication'))?.[1] ?? -1);
  const wanted = await offset(/master_repl_offset:(\d+)/);
  await eventually('the replica', async () => (await offset(/state=online,offset=(\d+)/)) >= wanted);
}

/** Does what retention would, at its worst: deletes all usage that each shard's latest checkpoint covers. */
async function cutLog(world: World): Promise<void> {
  const { deployment } = world.stack;
  const latestOf = async (shard: number) => (await listCheckpoints(deployment, shard).catch(() => [])).at(-1);
  for (const shard of deployment.shardNumbers) {
    if (!(await latestOf(shard))) await request(world);
    const { windowing } = await eventually(`a checkpoint of shard ${shard}`, () => latestOf(shard), 600_000);
    await persistently('the log to be cut', async () => {
      // After Redis has lost writes, a worker can be behind the checkpoint, and so can a replica that is promoted later.
      // Retention of days never overtakes either.
      const { position = windowing.position } = await deployment.store('windowing', shard).status();
      await replicated(world);
      await deployment.kafka.deleteRecords(deployment.topics.usage, shard, Math.min(position, windowing.position));
    });
  }
}

async function flush({ redis, rollbacksMs }: World): Promise<void> {
  await ask(await redis.currentMaster(), 'FLUSHALL');
  rollbacksMs.push(Date.now());
}

const restored = async ({ fleet }: World) =>
  (await fleet.next(({ msg }) => msg === 'checkpoint restored', 6 * PATIENCE_MS)) !== undefined;

const cutAndFlush: Fault = async (world) => {
  await cutLog(world);
  await flush(world);
  return restored(world);
};

/** Asks for checkpoints, and does `harm` while a worker that has begun to copy its state waits for Redis. */
const inCheckpoint =
  (harm: (world: World, passage: Passage<Member>) => Promise<unknown>): Fault =>
  async (world, role) => {
    let harmed: Promise<unknown> | undefined;
    const trap: Trap<Member> = {
      onCommand(passage) {
        const { client, call } = passage;
        const isCopying = client.role === role && !client.doomed && client.checkpoints > 0 && call.kind === 'scan';
        return isCopying && !harmed ? (harmed = harm(world, passage)) : undefined;
      },
    };
    await world.proxy.withTrap(trap, () => request(world).then(() => holdsSoon(() => harmed !== undefined)));
    await harmed;
    return harmed !== undefined;
  };

const cutAndFlushInCheckpoint: Fault = async (world, role, random) => {
  await cutLog(world);
  return (await inCheckpoint(flush)(world, role, random)) && restored(world);
};

export const killInCheckpoint = inCheckpoint(({ fleet }, { client }) => fleet.end(client));

export const FLUSH_FAULTS = {
  'cut-log-and-flush': cutAndFlush,
  'cut-log-and-flush-in-checkpoint': cutAndFlushInCheckpoint,
} satisfies Record<string, Fault>;
