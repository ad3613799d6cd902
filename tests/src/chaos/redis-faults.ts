import { readdir, stat, truncate } from 'node:fs/promises';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { askRedis, type RedisServer } from '@meterline/servers';
import { eventually } from '../support/index.ts';
import { ROLES, complains } from './fleet.ts';
import { persistently } from './load.ts';
import { PATIENCE_MS, type Fault, type World } from './world.ts';

export const ask = (node: RedisServer, command: string, ...args: string[]) =>
  persistently(`Redis to take ${command}`, () => askRedis(node, command, ...args));

/** The sum of every partition's input position. */
function progress({ stack: { deployment } }: World): Promise<number> {
  const stores = ROLES.flatMap((role) => deployment.shardNumbers.map((shard) => deployment.store(role, shard)));
  return persistently('the positions', async () => {
    const statuses = await Promise.all(stores.map((store) => store.status()));
    return statuses.reduce((sum, { position = 0 }) => sum + position, 0);
  });
}

/** Has Redis begin a new append-only file, so that only recent writes can be cut off. */
async function newAppendFile(node: RedisServer): Promise<string> {
  await ask(node, 'BGREWRITEAOF');
  const idle = /aof_rewrite_in_progress:0\s+aof_rewrite_scheduled:0/;
  await eventually('the rewrite', async () => idle.test(await ask(node, 'INFO', 'persistence')));
  const folder = join(node.dataDir, 'appendonlydir');
  const names = (await readdir(folder)).filter((name) => name.endsWith('.incr.aof'));
  return join(folder, names.sort((a, b) => a.localeCompare(b, 'en', { numeric: true })).at(-1) ?? '');
}

/** As after a power cut: Redis is killed, and its file ends at an arbitrary byte, before commits that were published. */
const losingWrites =
  (dropsConnections: boolean): Fault =>
  async (world, _role, random) => {
    const { proxy, fleet } = world;
    const redis = await world.redis.currentMaster();
    const file = await newAppendFile(redis);
    for (let left = random.int(4, 16); left > 0; left--) await fleet.next(({ msg }) => msg === 'published', 1000);
    return proxy.whileQuiet(async () => {
      const before = await progress(world);
      await redis.kill();
      await truncate(file, random.int(0, (await stat(file)).size >> 1));
      await redis.restart();
      world.rollbacksMs.push(Date.now());
      const after = await progress(world);
      if (dropsConnections) proxy.cutAll();
      return after < before;
    });
  };

const outOfMemory: Fault = async ({ redis, fleet }, _role, random) => {
  const master = await redis.currentMaster();
  const refused = fleet.next(complains(/OOM/), PATIENCE_MS);
  await ask(master, 'CONFIG', 'SET', 'maxmemory', '1');
  await refused;
  await sleep(random.int(200, 1500));
  await ask(master, 'CONFIG', 'SET', 'maxmemory', '0');
  return (await refused) !== undefined;
};

/** Replication is broken first, so the replica is promoted without the latest commits. */
const failover: Fault = async ({ redis, fleet }, _role, random) => {
  const noticed = fleet.next(complains(/position has moved|Redis/), 3 * PATIENCE_MS);
  await redis.failOver({ by: random.pick(['kill', 'pause'] as const), lossMs: random.int(200, 1500) });
  return (await noticed) !== undefined;
};

/** The proxy follows the master, as the address of a managed Redis does. */
export async function followMaster({ redis, proxy, rollbacksMs }: World): Promise<never> {
  for (;;) {
    await sleep(200);
    const { port } = await persistently('the sentinel', () => redis.currentMaster());
    if (port === proxy.redisPort) continue;
    proxy.redisPort = port;
    proxy.cutAll();
    rollbacksMs.push(Date.now());
  }
}

export const REDIS_FAULTS = {
  'redis-loses-writes': losingWrites(true),
  'redis-loses-writes-unnoticed': losingWrites(false),
  'redis-out-of-memory': outOfMemory,
  'redis-failover': failover,
} satisfies Record<string, Fault>;
