import { SettingsError } from '@meterline/runtime';
import type { Cluster, Redis } from 'ioredis';
import { mastersOf } from './masters.ts';

const OLDEST_VERSION = [6, 2] as const;

function isTooOld(version: string): boolean {
  const [major = 0, minor = 0] = version.split('.').map(Number);
  return (major - OLDEST_VERSION[0] || minor - OLDEST_VERSION[1]) < 0;
}

const fieldOf = (info: string, name: string) => new RegExp(`^${name}:(\\S+)`, 'm').exec(info)?.[1];

/** The problems that a server's INFO shows. A field that it withholds is no problem. */
export function problemsInInfo(info: string): string[] {
  const field = (name: string) => fieldOf(info, name);
  const version = field('redis_version');
  return [
    version && isTooOld(version) && `is version ${version}; ${OLDEST_VERSION.join('.')} or newer is needed.`,
    field('aof_enabled') === '0' && 'has appendonly off, so a restart loses recent state; set it to yes.',
    field('role') === 'slave' && 'is a replica, which takes no writes; name its master.',
  ].filter((problem) => typeof problem === 'string');
}

/** Each master's name and INFO, which hosted servers allow where they forbid CONFIG. Undefined where it is forbidden too. */
function readInfos(
  client: Redis | Cluster,
  section = 'default',
): Promise<{ name: string; info: string | undefined }[]> {
  const read = async (node: Redis) => ({
    name: client.isCluster ? `Redis node ${node.options.host}:${node.options.port}` : 'Redis',
    info: await node
      .info(section)
      .catch((error: Error) => (error.name === 'ReplyError' ? undefined : Promise.reject(error))),
  });
  return Promise.all(mastersOf(client).map(read));
}

/** What puts billing state at risk in this Redis, a sentence each. */
export async function checkRedis(client: Redis | Cluster): Promise<string[]> {
  const unknown = ['does not allow INFO, so its version, maxmemory-policy and appendonly could not be checked.'];
  return (await readInfos(client)).flatMap(({ name, info }) =>
    (info === undefined ? unknown : problemsInInfo(info)).map((problem) => `${name} ${problem}`),
  );
}

/** The largest share of its `maxmemory` that a master uses. It is 0 without a limit, or if INFO is forbidden. */
export async function memoryUsed(client: Redis | Cluster): Promise<number> {
  const shares = (await readInfos(client, 'memory')).map(({ info = '' }) => {
    const bytes = (name: string) => Number(fieldOf(info, name) ?? 0);
    const limit = bytes('maxmemory');
    return limit > 0 ? (bytes('used_memory') - bytes('mem_not_counted_for_evict')) / limit : 0;
  });
  return Math.max(0, ...shares);
}

/** Throws if Redis may evict Meterline's keys. None of them expires, so the `volatile` policies leave them alone. */
export async function refuseEviction(client: Redis | Cluster): Promise<void> {
  for (const { name, info = '' } of await readInfos(client)) {
    const policy = fieldOf(info, 'maxmemory_policy');
    if (!policy?.startsWith('allkeys')) continue;
    throw new SettingsError(
      `${name} has maxmemory-policy ${policy}, which drops billing state when memory is short: set it to noeviction`,
    );
  }
}
