import { readdir, stat, truncate } from 'node:fs/promises';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { eventually } from '../support/index.ts';
import { ROLES, type Line } from './fleet.ts';
import { persistently } from './load.ts';
import { PATIENCE_MS, type Fault, type World } from './world.ts';

const ask = ({ stack }: World, command: string, ...args: string[]) =>
  persistently(`Redis to take ${command}`, () => stack.deployment.redis.call(command, ...args));

/** The sum of every partition's input position. */
function progress({ stack: { deployment } }: World): Promise<number> {
  const stores = ROLES.flatMap((role) => deployment.shardNumbers.map((shard) => deployment.store(role, shard)));
  return persistently('the positions', async () => {
    const statuses = await Promise.all(stores.map((store) => store.status()));
    return statuses.reduce((sum, { position = 0 }) => sum + position, 0);
  });
}

/** Has Redis begin a new append-only file, so that only recent writes can be cut off. */
async function newAppendFile(world: World): Promise<string> {
  await ask(world, 'BGREWRITEAOF');
  const idle = /aof_rewrite_in_progress:0\s+aof_rewrite_scheduled:0/;
  await eventually('the rewrite', async () => idle.test(String(await ask(world, 'INFO', 'persistence'))));
  const folder = join(world.redis.dataDir, 'appendonlydir');
  const names = (await readdir(folder)).filter((name) => name.endsWith('.incr.aof'));
  return join(folder, names.sort((a, b) => a.localeCompare(b, 'en', { numeric: true })).at(-1) ?? '');
}

/** As after a power cut: Redis is killed, and its file ends at an arbitrary byte, before commits that were published. */
const losingWrites =
  (dropsConnections: boolean): Fault =>
  async (world, _role, random) => {
    const { redis, proxy, fleet } = world;
    const file = await newAppendFile(world);
    for (let left = random.int(4, 16); left > 0; left--) await fleet.next(({ msg }) => msg === 'published', 2000);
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

const complains = (pattern: RegExp) => (line: Line) => pattern.test(line.reason ?? '');

const outOfMemory: Fault = async (world, _role, random) => {
  const refused = world.fleet.next(complains(/OOM/), PATIENCE_MS);
  await ask(world, 'CONFIG', 'SET', 'maxmemory', '1');
  await refused;
  await sleep(random.int(200, 1500));
  await ask(world, 'CONFIG', 'SET', 'maxmemory', '0');
  return (await refused) !== undefined;
};

const restartBroker: Fault = async ({ kafka, fleet }) => {
  const noticed = fleet.next(complains(/Kafka at/), 3 * PATIENCE_MS);
  await kafka.restart();
  await fleet.next(({ msg }) => msg === 'published', 3 * PATIENCE_MS);
  return (await noticed) !== undefined;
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

export const SERVER_FAULTS = {
  'redis-loses-writes': losingWrites(true),
  'redis-loses-writes-unnoticed': losingWrites(false),
  'redis-out-of-memory': outOfMemory,
  'registry-outage': registryOutage,
  'broker-restart': restartBroker,
} satisfies Record<string, Fault>;
