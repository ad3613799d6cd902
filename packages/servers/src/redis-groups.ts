import { readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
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
  /** The node that the sentinel names as master. */
  currentMaster(): Promise<RedisServer>;
  /**
   * Kills or pauses the master, waits for the replica's promotion, and brings the old master back as its replica.
   * With `lossMs`, replication is broken for that long first, so the writes acknowledged in that time are lost.
   */
  failOver(options?: FailoverOptions): Promise<void>;
}

interface FailoverOptions {
  by?: 'kill' | 'pause';
  lossMs?: number;
}

type SentinelNodes = Pick<RedisSentinel, 'master' | 'replica' | 'sentinel'>;

interface SentinelOptions extends RedisOptions {
  sentinelPassword?: string;
  /** How long the master is silent before the replica is promoted. Default: 2000. */
  downAfterMs?: number;
}

const SLOTS = 16_384;
const CLUSTER_NODES = 3;
const MASTER_NAME = 'meterline';

/** One command on a connection of its own, with its answer as text. */
export async function ask({ port, password, caFile }: RedisServer, command: string, ...args: (string | number)[]) {
  const tls = caFile === undefined ? undefined : { ca: readFileSync(caFile) };
  const client = new Redis({ host: HOST, port, password, tls, enableReadyCheck: false, retryStrategy: () => null });
  client.on('error', () => undefined);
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

async function currentMaster({ master, replica, sentinel }: SentinelNodes): Promise<RedisServer> {
  const address = await ask(sentinel, 'sentinel', 'get-master-addr-by-name', MASTER_NAME);
  return address.endsWith(`,${master.port}`) ? master : replica;
}

function untilReplicated(sentinel: RedisServer, replica: RedisServer): Promise<void> {
  const healthy = new RegExp(`port,${replica.port},.*flags,slave,.*master-link-status,ok`);
  return waitUntil('the sentinel to find the replica', async () => {
    const linked = /master_link_status:up/.test(await ask(replica, 'info', 'replication'));
    return linked && healthy.test(await ask(sentinel, 'sentinel', 'replicas', MASTER_NAME));
  });
}

async function failOver(nodes: SentinelNodes, { by = 'kill', lossMs = 0 }: FailoverOptions): Promise<void> {
  const old = await currentMaster(nodes);
  const next = old === nodes.master ? nodes.replica : nodes.master;
  await untilReplicated(nodes.sentinel, next);
  if (lossMs > 0) {
    // As a user that does not exist, the replica cannot connect again.
    await ask(next, 'config', 'set', 'masteruser', 'nobody', 'masterauth', 'none');
    await ask(old, 'client', 'kill', 'type', 'replica');
    await sleep(lossMs);
  }
  await old[by]();
  if (lossMs > 0) await ask(next, 'config', 'set', 'masteruser', '', 'masterauth', next.password ?? '');
  await waitUntil('the failover', async () => (await currentMaster(nodes)) === next);
  await (by === 'kill' ? old.restart() : old.resume());
  await ask(old, 'replicaof', HOST, next.port);
  await ask(old, 'config', 'rewrite');
  // A sentinel does the same when it demotes a node, but waits for some seconds first.
  await ask(old, 'client', 'kill', 'type', 'normal');
  await untilReplicated(nodes.sentinel, old);
}

/** A master, its replica and one sentinel, which promotes the replica when the master falls silent. */
export function startRedisSentinel(options: SentinelOptions = {}): Promise<RedisSentinel> {
  const { password, sentinelPassword, tls, downAfterMs = 2000 } = options;
  return startGroup(async (add) => {
    const master = await add(startRedisNode(options));
    const { certificate, caFile } = master;
    const settings = { ...options.settings, replicaof: `${HOST} ${master.port}` };
    const replica = await add(startRedisNode({ ...options, settings }, { certificate }));
    await waitUntil('the replica to catch up', async () => /master_link_status:up/.test(await ask(replica, 'info')));
    const lines = [
      `sentinel monitor ${MASTER_NAME} ${HOST} ${master.port} 1`,
      `sentinel down-after-milliseconds ${MASTER_NAME} ${downAfterMs}`,
      `sentinel failover-timeout ${MASTER_NAME} 5000`,
      ...(password === undefined ? [] : [`sentinel auth-pass ${MASTER_NAME} ${quote(password)}`]),
    ];
    const sentinel = await add(startRedisNode({ tls, password: sentinelPassword }, { certificate, sentinel: lines }));
    // It looks at its nodes every 10 s, and rests for 30 s after a stall. Redis 6 has no way to shorten either.
    await ask(sentinel, 'sentinel', 'debug', 'info-period', 500, 'tilt-period', 1000).catch(() => undefined);
    await untilReplicated(sentinel, replica);
    const query = sentinelPassword === undefined ? '' : `?sentinelPassword=${encodeURIComponent(sentinelPassword)}`;
    const url = `${groupUrl('sentinel', options, [sentinel])}/${MASTER_NAME}${query}`;
    const nodes = { master, replica, sentinel };
    return {
      ...{ url, caFile, ...nodes },
      currentMaster: () => currentMaster(nodes),
      failOver: (how: FailoverOptions = {}) => failOver(nodes, how),
    };
  });
}
