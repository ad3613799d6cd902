import type { Cluster, Redis } from 'ioredis';
import { mastersOf } from './masters.ts';

const OLDEST_VERSION = [6, 2] as const;

function isTooOld(version: string): boolean {
  const [major = 0, minor = 0] = version.split('.').map(Number);
  return (major - OLDEST_VERSION[0] || minor - OLDEST_VERSION[1]) < 0;
}

/** The problems that a server's INFO shows. A field that it withholds is no problem. */
export function problemsInInfo(info: string): string[] {
  const field = (name: string) => new RegExp(`^${name}:(\\S+)`, 'm').exec(info)?.[1];
  const [version, policy] = [field('redis_version'), field('maxmemory_policy')];
  return [
    version && isTooOld(version) && `is version ${version}; ${OLDEST_VERSION.join('.')} or newer is needed.`,
    policy &&
      policy !== 'noeviction' &&
      `has maxmemory-policy ${policy}, which drops billing state when memory is short; set it to noeviction.`,
    field('aof_enabled') === '0' && 'has appendonly off, so a restart loses recent state; set it to yes.',
    field('role') === 'slave' && 'is a replica, which takes no writes; name its master.',
  ].filter((problem) => typeof problem === 'string');
}

async function checkNode(node: Redis): Promise<string[]> {
  try {
    return problemsInInfo(await node.info());
  } catch (error) {
    if (!(error instanceof Error) || error.name !== 'ReplyError') throw error;
    return ['does not allow INFO, so its version, maxmemory-policy and appendonly could not be checked.'];
  }
}

/** What makes this Redis unfit for billing state, a sentence each. Reads INFO, since hosted servers forbid CONFIG. */
export async function checkRedis(client: Redis | Cluster): Promise<string[]> {
  const problems = mastersOf(client).map(async (node) => {
    const name = client.isCluster ? `Redis node ${node.options.host}:${node.options.port}` : 'Redis';
    return (await checkNode(node)).map((problem) => `${name} ${problem}`);
  });
  return (await Promise.all(problems)).flat();
}
