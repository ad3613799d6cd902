import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { type Certificate, makeCertificate } from './certificate.ts';
import { freePort, HOST } from './ports.ts';
import { findTool } from './debian.ts';
import { type ServerProcess, supervise } from './supervise.ts';

export interface RedisOptions {
  /** Lines of redis.conf, over the defaults: `{ appendfsync: 'always' }`. */
  settings?: Record<string, string | number>;
  password?: string;
  /** Serve TLS only, with a certificate made for this run. */
  tls?: boolean;
}

export interface RedisServer extends ServerProcess {
  /** Has the password, if any. */
  url: string;
  port: number;
  password?: string;
  /** With `tls`, the certificate for clients to trust. */
  caFile?: string;
}

export interface RedisNode extends RedisServer {
  certificate?: Certificate;
}

/** How a node of a cluster or of a Sentinel group differs from a lone server. */
interface Role {
  certificate?: Certificate;
  /** Makes it a sentinel with these lines of configuration. */
  sentinel?: string[];
}

/** A value in redis.conf, whatever bytes it has. */
export function quote(text: string): string {
  return `"${Buffer.from(text).toString('hex').replace(/../g, '\\x$&')}"`;
}

export function userInfo(password: string | undefined): string {
  return password === undefined ? '' : `:${encodeURIComponent(password)}@`;
}

function tlsLines(port: number, { certFile, keyFile }: Certificate): string[] {
  return [
    ...['port 0', `tls-port ${port}`, 'tls-auth-clients no', 'tls-replication yes', 'tls-cluster yes'],
    ...[`tls-cert-file ${quote(certFile)}`, `tls-key-file ${quote(keyFile)}`, `tls-ca-cert-file ${quote(certFile)}`],
  ];
}

const DATA_LINES = ['appendonly yes', 'save ""', 'maxmemory-policy noeviction', 'repl-diskless-sync-delay 0'];

export async function startRedisNode(options: RedisOptions, role: Role = {}): Promise<RedisNode> {
  const { password, tls } = options;
  const command = await findTool('redis-server');
  const port = await freePort();
  let { certificate } = role;
  const server = await supervise('Redis', async (dataDir) => {
    if (tls) certificate ??= await makeCertificate(dataDir);
    const lines = [
      `bind ${HOST}`,
      ...(certificate ? tlsLines(port, certificate) : [`port ${port}`]),
      ...(password === undefined ? [] : [`requirepass ${quote(password)}`, `masterauth ${quote(password)}`]),
      ...(role.sentinel ?? DATA_LINES),
      ...Object.entries(options.settings ?? {}).map(([name, value]) => `${name} ${value}`),
    ];
    const file = join(dataDir, 'redis.conf');
    await writeFile(file, `${lines.join('\n')}\n`);
    return role.sentinel
      ? { command, args: [file, '--sentinel'], ready: /\+monitor master/ }
      : { command, args: [file], ready: /Ready to accept connections/ };
  });
  const url = `${tls ? 'rediss' : 'redis'}://${userInfo(password)}${HOST}:${port}`;
  return Object.assign(server, { url, port, password, certificate, caFile: certificate?.certFile });
}

/** One Redis server on loopback: append-only, with no eviction. */
export function startRedis(options: RedisOptions = {}): Promise<RedisServer> {
  return startRedisNode(options);
}
