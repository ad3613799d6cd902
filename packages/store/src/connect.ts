import { readFile } from 'node:fs/promises';
import { isIP } from 'node:net';
import type { ConnectionOptions } from 'node:tls';
import { Cluster, Redis, type RedisOptions } from 'ioredis';
import type { Logger } from 'pino';
import { parseRedisUrl, type RedisAddress } from './connect-url.ts';

export interface ConnectRedisOptions {
  log?: Logger;
  /** PEM file of the authorities to trust for rediss://, instead of Node's. */
  tlsCaFile?: string;
  /** A connection that owes a reply and is silent this long is dropped, and its commands fail. Default 20 s. */
  replyTimeoutMs?: number;
}

const CONNECT_TIMEOUT_MS = 5000;
const FIRST_READY_TIMEOUT_MS = 15_000;

interface Plan {
  address: RedisAddress;
  /** For each connection to a data node. */
  node: RedisOptions;
  log?: Logger;
}

type Retry = (attempt: number) => number | null;

async function tlsOptions(address: RedisAddress, caFile: string | undefined): Promise<ConnectionOptions | undefined> {
  if (!address.tls) return undefined;
  const { host } = address.nodes[0];
  const servername = address.kind === 'server' && !isIP(host) ? host : undefined;
  try {
    return { servername, ca: caFile ? await readFile(caFile) : undefined };
  } catch (cause) {
    throw new Error(`Cannot read the CA file for Redis: ${(cause as Error).message}`, { cause });
  }
}

/** ioredis leaves `socketTimeout` running after a close, where it would drop the next connection or delay the exit. */
function endReplyTimerOnClose(client: Redis): Redis {
  const internals = client as unknown as { socketTimeoutTimer?: NodeJS.Timeout };
  return client.on('close', () => {
    clearTimeout(internals.socketTimeoutTimer);
    internals.socketTimeoutTimer = undefined;
  });
}

/** ioredis gives up for good when Sentinel announces a failover just while it is asking for the master. */
function surviveFailoverRace(client: Redis): Redis {
  const internals = client as unknown as { manuallyClosing?: boolean };
  return client.on('error', (error: Error) => {
    if (client.status !== 'connecting' || error.message !== 'Connection is closed.') return;
    client.once('end', () => {
      if (!internals.manuallyClosing) client.connect().catch(() => undefined);
    });
  });
}

function createCluster({ address, node }: Plan, retry: Retry): Cluster {
  if (address.db !== 0) throw new Error('A Redis Cluster has only database 0: take the number out of the Redis URL.');
  const cluster = new Cluster(address.nodes, {
    lazyConnect: true,
    clusterRetryStrategy: retry,
    // Above 0, a command whose connection closed is sent again.
    retryDelayOnFailover: 0,
    slotsRefreshTimeout: CONNECT_TIMEOUT_MS,
    slotsRefreshInterval: 5000,
    // Certificates name hosts, not the addresses they resolve to.
    dnsLookup: (host, done) => done(null, host),
    // A node that is loading refuses commands, where the ready check would hold them.
    redisOptions: { ...node, enableReadyCheck: false },
  });
  // Nodes connect on first use, and commands must wait for that one attempt. With no node left they must not.
  Object.defineProperty(cluster.options, 'enableOfflineQueue', { get: () => cluster.status === 'ready' });
  return cluster.on('+node', endReplyTimerOnClose);
}

function createClient(plan: Plan, retry: Retry): Redis | Cluster {
  const { address, node } = plan;
  if (address.kind === 'cluster') return createCluster(plan, retry);
  const options: RedisOptions = {
    ...node,
    db: address.db,
    lazyConnect: true,
    enableOfflineQueue: false,
    retryStrategy: retry,
    // A master that became a replica: find the new one. `true` fails the command, and does not resend it.
    reconnectOnError: (error) => error.message.includes('READONLY'),
  };
  if (address.kind === 'server') return endReplyTimerOnClose(new Redis({ ...options, ...address.nodes[0] }));
  return surviveFailoverRace(endReplyTimerOnClose(new Redis({ ...options, ...sentinelOptions(plan, retry) })));
}

function sentinelOptions({ address, node }: Plan, retry: Retry): RedisOptions {
  return {
    sentinels: [...address.nodes],
    name: address.masterName,
    sentinelUsername: address.sentinelUsername,
    sentinelPassword: address.sentinelPassword,
    sentinelTLS: node.tls,
    enableTLSForSentinelMode: address.tls,
    sentinelRetryStrategy: retry,
    sentinelCommandTimeout: CONNECT_TIMEOUT_MS,
    failoverDetector: true,
  };
}

function explain(error: Error): string {
  const { lastNodeError, errors } = error as { lastNodeError?: Error; errors?: Error[] };
  const message = (lastNodeError ?? errors?.[0] ?? error).message.trim();
  if (message.includes('NOAUTH')) return `it needs a password, and the URL has none for it (${message})`;
  return message.includes('WRONGPASS') ? `it refused the user name or password (${message})` : message;
}

function describe({ nodes }: RedisAddress): string {
  return nodes.map(({ host, port }) => `${isIP(host) === 6 ? `[${host}]` : host}:${port}`).join();
}

/** Calls `listener` with each failure of a connection, less the command that ioredis attaches: AUTH has the password. */
function onFailure(client: Redis | Cluster, listener: (error: Error) => void): void {
  for (const event of ['error', 'node error']) {
    client.on(event, (error: Error & { command?: unknown }) => {
      delete error.command;
      listener(error);
    });
  }
}

/** Logs each cause of an outage once, and its end. */
function logOutages(client: Redis | Cluster, { address, log }: Plan): void {
  const redis = describe(address);
  const reported = new Set<string>();
  const report = (reason: string) => {
    if (!reported.has(reason)) log?.warn({ redis, reason }, 'Redis is unreachable; reconnecting');
    reported.add(reason);
  };
  onFailure(client, (error) => report(explain(error)));
  client.on('reconnecting', () => reported.size === 0 && report('the connection closed'));
  const recovered = () => {
    if (reported.size > 0) log?.info({ redis }, 'Redis is reachable again');
    reported.clear();
  };
  client.on('ready', recovered);
  client.on('+node', (node: Redis) => node.once('ready', recovered));
}

async function open(plan: Plan): Promise<Redis | Cluster> {
  let opened = false;
  const client = createClient(plan, (attempt) => (opened ? Math.min(attempt * 100, 1000) : null));
  let failure: Error | undefined;
  onFailure(client, (error) => (failure ??= error));
  let timer: NodeJS.Timeout | undefined;
  try {
    await new Promise<void>((resolve, reject) => {
      const late = `it was not ready in ${FIRST_READY_TIMEOUT_MS / 1000} s: it is silent, loading, or missing cluster slots`;
      timer = setTimeout(() => reject(new Error(late)), FIRST_READY_TIMEOUT_MS);
      client.connect().then(resolve, reject);
    });
    // ioredis only reports a refused SELECT, and carries on in database 0.
    if (failure?.name === 'ReplyError' && !client.isCluster) throw failure;
  } catch (error) {
    if (client.status !== 'end') client.disconnect();
    throw new Error(`Cannot connect to Redis at ${describe(plan.address)}: ${explain(failure ?? (error as Error))}`);
  } finally {
    clearTimeout(timer);
  }
  opened = true;
  logOutages(client, plan);
  return client;
}

/** `standalone`, `cluster` or `sentinel`. Undefined where INFO is forbidden. */
async function serverMode(client: Redis | Cluster): Promise<string | undefined> {
  const info = await client.info().catch(() => '');
  return /^cluster_enabled:1/m.test(info) ? 'cluster' : /^(?:redis|server)_mode:(\w+)/m.exec(info)?.[1];
}

/**
 * Connects to a server, a Cluster or a Sentinel group, or fails at once. From then on it reconnects for ever.
 * Meanwhile commands fail: none is queued, and none is sent twice, so one that failed may or may not have run.
 */
export async function connectRedis(url: string, options: ConnectRedisOptions = {}): Promise<Redis | Cluster> {
  const address = parseRedisUrl(url);
  const node: RedisOptions = {
    username: address.username,
    password: address.password,
    tls: await tlsOptions(address, options.tlsCaFile),
    connectTimeout: CONNECT_TIMEOUT_MS,
    socketTimeout: options.replyTimeoutMs ?? 20_000,
    keepAlive: 10_000,
    autoResendUnfulfilledCommands: false,
    // Fails the commands in flight when their connection closes; they would never settle otherwise.
    maxRetriesPerRequest: 0,
  };
  const client = await open({ address, node, log: options.log });
  const mode = address.kind === 'server' ? await serverMode(client) : undefined;
  if (mode !== 'cluster' && mode !== 'sentinel') return client;
  client.disconnect();
  if (mode === 'cluster') return open({ address: { ...address, kind: 'cluster' }, node, log: options.log });
  throw new Error(`Redis at ${describe(address)} is a sentinel: write its URL as redis+sentinel://HOST:PORT/MASTER.`);
}
