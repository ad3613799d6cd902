import { readFileSync } from 'node:fs';
import { Redis } from 'ioredis';
import { startGroup, waitUntil } from './group.ts';
import { freePort, HOST } from './ports.ts';
import { quote, type RedisOptions, type RedisServer, startRedisNode, userInfo } from './redis.ts';

interface RedisGroup {
  /** For METERLINE_REDIS_URL. */
  url: string;
  caFile?: string;
  stop(): Promise<void>;
}

export interface RedisCluster extends RedisGroup {
  nodes: RedisServer[];
}

export interface RedisSentinel extends RedisGroup {
  /** The roles at the start. A failover swaps the first two. */
  master: RedisServer;
  replica: RedisServer;
  sentinel: RedisServer;
}

const SLOTS = 16_384;
const CLUSTER_NODES = 3;
const MASTER_NAME = 'meterline';

async function ask({ port, password, caFile }: RedisServer, command: string, ...args: (string | number)[]) {
  const tls = caFile === undefined ? undefined : { ca: readFileSync(caFile) };
  const client = new Redis({ host: HOST, port, password, tls, enableReadyCheck: false, retryStrategy: () => null });
  try {
    return String(await client.call(command, ...args));
  } finally {
    client.disconnect();
  }
}

function groupUrl(kind: string, { tls, password }: RedisOptions, nodes: RedisServer[]): string {
  return `${tls ? 'rediss' : 'redis'}+${kind}://${userInfo(password)}${nodes.map(({ port }) => `${HOST}:${port}`).join()}`;
}

/** A Redis Cluster of three masters with a third of the slots each. */
export function startRedisCluster(options: RedisOptions = {}): Promise<RedisCluster> {
  return startGroup(async (add) => {
    const nodes: Awaited<ReturnType<typeof startRedisNode>>[] = [];
    const firstSlot = (index: number) => Math.floor((SLOTS * index) / CLUSTER_NODES);
    for (let index = 0; index < CLUSTER_NODES; index++) {
      const bus = await freePort();
      const settings = { 'cluster-enabled': 'yes', 'cluster-port': bus, 'cluster-announce-ip': HOST };
      const own = { ...options, settings: { ...settings, ...options.settings } };
      const node = await add(startRedisNode(own, { certificate: nodes[0]?.certificate }));
      await ask(node, 'cluster', 'set-config-epoch', index + 1);
      await ask(node, 'cluster', 'addslotsrange', firstSlot(index), firstSlot(index + 1) - 1);
      for (const earlier of nodes) await ask(earlier, 'cluster', 'meet', HOST, node.port, bus);
      nodes.push(node);
    }
    for (const node of nodes) {
      await waitUntil('the Redis Cluster to form', async () =>
        /cluster_state:ok/.test(await ask(node, 'cluster', 'info')),
      );
    }
    return { url: groupUrl('cluster', options, nodes), caFile: nodes[0]?.caFile, nodes };
  });
}

/** A master, its replica and one sentinel, which promotes the replica two seconds after the master falls silent. */
export function startRedisSentinel(options: RedisOptions & { sentinelPassword?: string } = {}): Promise<RedisSentinel> {
  const { password, sentinelPassword, tls } = options;
  return startGroup(async (add) => {
    const master = await add(startRedisNode(options));
    const { certificate, caFile } = master;
    const settings = { ...options.settings, replicaof: `${HOST} ${master.port}` };
    const replica = await add(startRedisNode({ ...options, settings }, { certificate }));
    await waitUntil('the replica to catch up', async () => /master_link_status:up/.test(await ask(replica, 'info')));
    const lines = [
      `sentinel monitor ${MASTER_NAME} ${HOST} ${master.port} 1`,
      `sentinel down-after-milliseconds ${MASTER_NAME} 2000`,
      `sentinel failover-timeout ${MASTER_NAME} 5000`,
      ...(password === undefined ? [] : [`sentinel auth-pass ${MASTER_NAME} ${quote(password)}`]),
    ];
    const sentinel = await add(startRedisNode({ tls, password: sentinelPassword }, { certificate, sentinel: lines }));
    await waitUntil('the sentinel to find the replica', async () =>
      /master-link-status,ok/.test(await ask(sentinel, 'sentinel', 'replicas', MASTER_NAME)),
    );
    const query = sentinelPassword === undefined ? '' : `?sentinelPassword=${encodeURIComponent(sentinelPassword)}`;
    const url = `${groupUrl('sentinel', options, [sentinel])}/${MASTER_NAME}${query}`;
    return { url, caFile, master, replica, sentinel };
  });
}
