import { setTimeout as sleep } from 'node:timers/promises';
import { inspect } from 'node:util';
import { freePort, startRedis, startRedisCluster, startRedisSentinel } from '@meterline/servers';
import { Redis } from 'ioredis';
import { pino } from 'pino';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { checkRedis, refuseEviction } from './connect-check.ts';
import { connectRedis } from './connect.ts';

const password = 'hunter2 "/@#%';

async function own(starting) {
  const server = await starting;
  onTestFinished(server.stop);
  return server;
}

async function connect(url, options?) {
  const client = await connectRedis(url, options);
  onTestFinished(() => client.disconnect());
  return client;
}

const eventually = (attempt) => vi.waitFor(attempt, { timeout: 60_000, interval: 100 });
const withUser = (url, userInfo) => url.replace(/\/\/.*@/, `//${userInfo}`);
const keys = Array.from({ length: 30 }, (_, index) => `key-${index}`);

async function expectRefusal(url, cause, options?) {
  const error = await connect(url, options).catch((thrown) => thrown);
  expect(error.message).toMatch(cause);
  expect(inspect(error, { depth: 9 })).not.toContain('hunter');
}

describe('one server', () => {
  test('names why the first connection failed, without the password', async () => {
    const { url, port } = await own(startRedis({ password }));
    await expectRefusal(withUser(url, ''), /needs a password/);
    await expectRefusal(withUser(url, ':hunter3@'), /refused the user name or password/);
    await expectRefusal(`${url}/99`, /DB index is out of range/);
    await expectRefusal(url.replace(`:${port}`, `:${await freePort()}`), /at 127\.0\.0\.1:\d+: .*ECONNREFUSED/);
    await expectRefusal(url.replace('redis:', 'redis+cluster:'), /cluster support disabled/);
  });

  test('takes a user and a database over TLS, and checks the certificate', async () => {
    const settings = { user: 'ann on >secret ~* +@all' };
    const { url, caFile } = await own(startRedis({ password, tls: true, settings }));
    const client = await connect(`${withUser(url, 'ann:secret@')}/2`, { tlsCaFile: caFile });
    expect(await client.call('client', 'info')).toMatch(/db=2 .*user=ann/);
    await expectRefusal(url, /self.signed certificate/);
    await expectRefusal(url, /CA file.*ENOENT/, { tlsCaFile: `${caFile}.absent` });
  });

  test('fails commands during an outage, never runs them later, and logs it without the password', async () => {
    const server = await own(startRedis({ password, settings: { appendfsync: 'always' } }));
    const lines = [];
    const client = await connect(server.url, { log: pino({}, { write: (line) => lines.push(line) }) });
    await client.set('kept', 'yes');
    await server.kill();
    await expect(client.incr('lost')).rejects.toThrow();
    await expect(client.incr('lost')).rejects.toThrow();
    await server.restart();
    expect(await eventually(() => client.mget('kept', 'lost'))).toEqual(['yes', null]);

    const admin = await connect(server.url);
    await admin.config('SET', 'requirepass', 'rotated');
    await admin.call('client', 'kill', 'type', 'normal');
    await eventually(() => expect(lines.join()).toContain('refused the user name or password'));
    await admin.config('SET', 'requirepass', password);
    expect(await eventually(() => client.get('kept'))).toBe('yes');
    expect(lines.join()).toContain('reachable again');
    expect(lines.join()).not.toContain('hunter');
  });

  test('a reply owed by a closed connection does not time out the next one', async () => {
    const server = await own(startRedis());
    const [client, admin] = [await connect(server.url, { replyTimeoutMs: 2000 }), await connect(server.url)];
    const blocked = expect(client.blpop('never', 0)).rejects.toThrow();
    await eventually(async () => expect(await admin.info('clients')).toContain('blocked_clients:1'));
    await admin.call('client', 'kill', 'type', 'normal');
    await blocked;
    const id = await eventually(() => client.call('client', 'id'));
    await sleep(2200);
    expect(await client.call('client', 'id')).toBe(id);
  });
});

describe.each([
  ['one server', () => startRedis()],
  ['a cluster', () => startRedisCluster()],
])('%s that stops answering', (_name, start) => {
  test('fails the command in flight and does not send it again', async () => {
    const server = await own(start());
    const signal = (name) => (server.nodes ?? [server]).forEach(({ pid }) => process.kill(pid, name));
    const client = await connect(server.url, { replyTimeoutMs: 1000 });
    await client.set('count', 0);
    signal('SIGSTOP');
    await expect(client.incr('count')).rejects.toThrow();
    signal('SIGCONT');
    // The first copy was waiting in the server's socket.
    await eventually(async () => expect(await client.get('count')).not.toBe('0'));
    expect(await client.get('count')).toBe('1');
  });
});

describe('Cluster', () => {
  test('is reached by its own URL or by one node, with TLS and a password', async () => {
    const { url, nodes, caFile } = await own(startRedisCluster({ password, tls: true }));
    const tls = { tlsCaFile: caFile };
    const [bySeeds, byNode] = [await connect(url, tls), await connect(nodes[1].url, tls)];
    await Promise.all(keys.map((key) => bySeeds.set(key, key)));
    expect(await Promise.all(keys.map((key) => byNode.get(key)))).toEqual(keys);
    const sizes = await Promise.all(byNode.nodes('master').map((node) => node.dbsize()));
    expect(sizes.filter((size) => size > 0)).toHaveLength(3);
    await expectRefusal(withUser(url, ':hunter3@'), /refused the user name or password/, tls);
    await expectRefusal(withUser(url, ''), /needs a password/, tls);
    await expectRefusal(`${url}/1`, /only database 0/, tls);
  });

  test('fails commands while nodes are down, and recovers from losing one or all', async () => {
    const { url, nodes } = await own(startRedisCluster());
    const client = await connect(url);
    const readAll = () => Promise.all(keys.map((key) => client.get(key)));
    // Otherwise a node may put off writing its last second, and lose it when it is killed.
    await Promise.all(client.nodes('master').map((node) => node.config('SET', 'appendfsync', 'always')));
    await Promise.all(keys.map((key) => client.set(key, key)));
    for (const lost of [nodes.slice(0, 1), nodes]) {
      await Promise.all(lost.map((node) => node.kill()));
      for (let attempt = 0; attempt < 3; attempt++) await expect(readAll()).rejects.toThrow();
      await Promise.all(lost.map((node) => node.restart()));
      expect(await eventually(readAll)).toEqual(keys);
    }
    await client.nodes('master')[0].config('SET', 'appendonly', 'no');
    expect(await checkRedis(client)).toEqual([
      expect.stringMatching(/^Redis node 127\.0\.0\.1:\d+ has appendonly off/),
    ]);
  });
});

describe('Sentinel', () => {
  test('follows a failover, with TLS and two passwords', async () => {
    const group = await own(startRedisSentinel({ password, sentinelPassword: 'hunter4&+', tls: true }));
    const tls = { tlsCaFile: group.caFile };
    await expectRefusal(group.url.replace(/\?.*/, ''), /needs a password/, tls);
    await expectRefusal(group.url.replace('/meterline', '/other'), /No such master/, tls);
    await expectRefusal(group.sentinel.url, /is a sentinel/, tls);

    const client = await connect(group.url, tls);
    await client.set('kept', 'yes');
    expect(await client.wait(1, 10_000)).toBe(1);
    await group.master.kill();
    await eventually(() => client.set('new', 'too'));
    const promoted = await connect(group.replica.url, tls);
    expect(await promoted.mget('kept', 'new')).toEqual(['yes', 'too']);
  });

  test('leaves a live master that was replaced, and stays closed once closed', async () => {
    const { url, sentinel, master, replica } = await own(startRedisSentinel());
    const client = await connect(url);
    const admin = new Redis(sentinel.url);
    await admin.call('sentinel', 'failover', 'meterline').finally(() => admin.disconnect());
    await eventually(async () => expect(await client.info()).toContain(`tcp_port:${replica.port}`));

    await Promise.all([sentinel, master, replica].map((server) => server.kill()));
    await eventually(() => expect(client.status).toBe('connecting'));
    client.disconnect();
    await eventually(() => expect(client.status).toBe('end'));
  });
});

describe('checkRedis', () => {
  test('finds eviction and missing persistence, also where CONFIG is forbidden', async () => {
    const settings = { appendonly: 'no', 'maxmemory-policy': 'allkeys-lru', 'rename-command': 'CONFIG ""' };
    const client = await connect((await own(startRedis({ settings }))).url);
    expect(await checkRedis(client)).toEqual([expect.stringContaining('appendonly off')]);
    await expect(refuseEviction(client)).rejects.toThrow('maxmemory-policy allkeys-lru');
  });

  test('passes a fit server, and says when it may not look', async () => {
    const client = await connect((await own(startRedis({ settings: { 'maxmemory-policy': 'volatile-lru' } }))).url);
    await refuseEviction(client);
    expect(await checkRedis(client)).toEqual([]);
    await client.call('acl', 'setuser', 'default', '-info');
    expect(await checkRedis(client)).toEqual([expect.stringContaining('could not be checked')]);
  });
});
