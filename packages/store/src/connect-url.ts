export interface RedisNode {
  host: string;
  port: number;
}

export interface RedisAddress {
  kind: 'server' | 'cluster' | 'sentinel';
  tls: boolean;
  nodes: [RedisNode, ...RedisNode[]];
  username?: string;
  password?: string;
  db: number;
  masterName?: string;
  sentinelUsername?: string;
  sentinelPassword?: string;
}

const URL_PARTS = /^(rediss?)(?:\+(cluster|sentinel))?:\/\/(?:([^/?#]*)@)?([^/?#@]*)(?:\/([^?#@]*))?(?:\?([^#]*))?$/i;
const NODE = /^(?:\[([\da-f:.]+)\]|([\w.-]+))(?::(\d+))?$/i;
const ESCAPE_ADVICE = 'In a user name or password, percent-encode % / ? and #';

/** Never quotes the URL: in a malformed one, any part may be the password. */
function invalid(why: string): Error {
  return new Error(`The Redis URL is not valid: ${why}.`);
}

function decode(text: string | undefined): string | undefined {
  try {
    return text ? decodeURIComponent(text) : undefined;
  } catch {
    throw invalid(`it has a broken % escape. ${ESCAPE_ADVICE}`);
  }
}

function parseNode(text: string, defaultPort: number): RedisNode {
  const [, ipv6, name, digits] = NODE.exec(text) ?? [];
  const host = ipv6 ?? name;
  const port = Number(digits ?? defaultPort);
  if (!host || port < 1 || port > 65_535) throw invalid('each server is HOST or HOST:PORT, with a port of 1 to 65535');
  return { host, port };
}

function parseQuery(query: string, kind: RedisAddress['kind']) {
  const found: Pick<RedisAddress, 'sentinelUsername' | 'sentinelPassword'> = {};
  for (const pair of query.split('&').filter(Boolean)) {
    const [name, ...value] = pair.split('=');
    if (kind !== 'sentinel' || (name !== 'sentinelUsername' && name !== 'sentinelPassword')) {
      throw invalid('the only parameters are sentinelUsername and sentinelPassword, for redis+sentinel://');
    }
    found[name] = decode(value.join('='));
  }
  return found;
}

function parsePath(path: string, kind: RedisAddress['kind']): Pick<RedisAddress, 'db' | 'masterName'> {
  const segments = path.split('/').filter(Boolean);
  const masterName = kind === 'sentinel' ? decode(segments.shift()) : undefined;
  if (kind === 'sentinel' && !masterName)
    throw invalid('Sentinel needs a master name: redis+sentinel://HOST:PORT/NAME');
  if (!/^\d{0,9}$/.test(segments.join('/'))) throw invalid('its database is not a number');
  return { masterName, db: Number(segments[0] ?? 0) };
}

/** Reads `redis[s][+cluster|+sentinel]://[user:password@]host[:port][,...][/master][/db]`. */
export function parseRedisUrl(url: string): RedisAddress {
  const match = URL_PARTS.exec(url.trim());
  if (!match) throw invalid(`expected redis[s][+cluster|+sentinel]://[USER:PASSWORD@]HOST[:PORT]. ${ESCAPE_ADVICE}`);
  const [, scheme = '', suffix, userInfo = '', hosts = '', path = '', query = ''] = match;
  const kind = (suffix?.toLowerCase() ?? 'server') as RedisAddress['kind'];
  const [first = '', ...others] = hosts.split(',');
  if (kind === 'server' && others.length > 0)
    throw invalid('several servers need redis+cluster:// or redis+sentinel://');
  const node = (text: string) => parseNode(text, kind === 'sentinel' ? 26_379 : 6379);
  const [username, ...password] = userInfo.split(':');
  if (username && password.length === 0) throw invalid('credentials are written USER:PASSWORD@ or :PASSWORD@');
  return {
    kind,
    tls: scheme.toLowerCase() === 'rediss',
    nodes: [node(first), ...others.map(node)],
    username: decode(username),
    password: decode(password.join(':')),
    ...parsePath(path, kind),
    ...parseQuery(query, kind),
  };
}
