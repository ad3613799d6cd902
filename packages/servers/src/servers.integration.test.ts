import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { mkdir, mkdtemp, readdir, rm, writeFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import { connect } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { build } from 'esbuild';
import { afterEach, beforeEach, expect, onTestFinished, test, vi } from 'vitest';
import { cached } from './cache.ts';
import { dockerAnswers } from './docker-engine.ts';
import { startGroup } from './group.ts';
import { mavenClasspath, startKafka, startRedis, startServers } from './index.ts';

let dir;
beforeEach(async () => {
  dir = await mkdtemp(join(tmpdir(), 'servers-test-'));
});
afterEach(async () => {
  vi.unstubAllEnvs();
  await rm(dir, { recursive: true });
});

async function ping(url) {
  const socket = connect(Number(new URL(url).port), '127.0.0.1').end('PING\r\n');
  return String(await once(socket, 'data')).trim();
}

/** A stand-in for a Docker engine, which answers pings and nothing else. */
async function pingOnlyEngine(status) {
  const path = join(dir, `${status}.sock`);
  const server = createServer((_request, response) => response.writeHead(status).end());
  await once(server.listen(path), 'listening');
  onTestFinished(() => void server.close());
  return `unix://${path}`;
}

test('uses the servers that the environment names, and leaves them running', async () => {
  const { url, stop } = await startRedis();
  onTestFinished(stop);
  const env = { METERLINE_KAFKA_BROKERS: process.env.METERLINE_KAFKA_BROKERS, METERLINE_REDIS_URL: url };
  const servers = await startServers({ env });
  expect(servers.env).toEqual(env);
  await servers.stop();
  expect(await ping(url)).toBe('+PONG');
});

test('takes only a good answer for a Docker engine', async () => {
  expect(await dockerAnswers({ DOCKER_HOST: await pingOnlyEngine(200) })).toBe(true);
  expect(await dockerAnswers({ DOCKER_HOST: await pingOnlyEngine(500) })).toBe(false);
  expect(await dockerAnswers({ DOCKER_HOST: `unix://${dir}/absent.sock` })).toBe(false);
});

test('a bundle without testcontainers starts native servers, which end when it gets SIGKILL', async () => {
  const { metafile } = await build({
    stdin: {
      contents: "require('./index.ts').startServers().then((servers) => console.log(servers.redisUrl));",
      resolveDir: import.meta.dirname,
    },
    ...{ bundle: true, platform: 'node', outfile: join(dir, 'parent.cjs'), metafile: true },
  });
  expect(Object.keys(metafile.inputs).join()).not.toContain('testcontainers');
  const data = join(dir, 'data');
  await mkdir(data);
  const env = {
    TMPDIR: data,
    DOCKER_HOST: await pingOnlyEngine(200),
    METERLINE_REDIS_URL: '',
    METERLINE_SERVERS: '',
    NODE_PATH: '',
  };
  const parent = spawn(process.execPath, [join(dir, 'parent.cjs')], {
    env: { ...process.env, ...env },
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  onTestFinished(() => void parent.kill());
  const url = String(await once(parent.stdout, 'data')).trim();
  expect(await ping(url)).toBe('+PONG');
  expect(await readdir(data)).toHaveLength(1);

  parent.kill('SIGKILL');
  await vi.waitFor(async () => expect(await readdir(data)).toEqual([]), 30_000);
  await expect(ping(url)).rejects.toThrow('ECONNREFUSED');
});

test("a failed start gives the server's own words, and stops the rest of its group", async () => {
  let first;
  const starting = startGroup(async (add) => {
    first = await add(startRedis());
    return add(startRedis({ settings: { 'no-such-setting': 1 } }));
  });
  await expect(starting).rejects.toThrow(/Redis ended while starting[^]*no-such-setting/);
  expect(existsSync(first.dataDir)).toBe(false);
  await expect(ping(first.url)).rejects.toThrow('ECONNREFUSED');
});

test('says what to install or correct', async () => {
  await expect(startServers({ env: { METERLINE_SERVERS: 'podman' } })).rejects.toThrow('auto, native or docker');
  for (const name of ['PATH', 'JAVA_HOME', 'METERLINE_CACHE_DIR']) vi.stubEnv(name, dir);
  await expect(startKafka()).rejects.toThrow(/java is not on PATH.*Java 17/);
  await expect(mavenClasspath(['a:b:1'])).rejects.toThrow(/mvn is not on PATH.*install maven/);
  await expect(mavenClasspath(['a:<b>:1'])).rejects.toThrow('group:name:version');
  await expect(startRedis()).rejects.toThrow(/apt-get is not on PATH.*redis-server cannot be fetched/);
  await writeFile(join(dir, 'java'), `#!/bin/sh\necho 'openjdk version "11.0.2"' >&2`, { mode: 0o755 });
  await expect(startKafka()).rejects.toThrow(/version 11\.0\.2.*Java 17/);
});

test('the cache fills an entry once for concurrent callers, and keeps nothing of a failed fetch', async () => {
  vi.stubEnv('METERLINE_CACHE_DIR', dir);
  await expect(cached('source', 'entry', () => Promise.reject(new Error('offline')))).rejects.toThrow('offline');
  expect(await readdir(join(dir, 'source'))).toEqual([]);
  const fill = vi.fn((partial) => sleep(100).then(() => writeFile(join(partial, 'file'), '')));
  const read = async () => readdir(await cached('source', 'entry', fill));
  expect(await Promise.all([read(), read(), read()])).toEqual([['file'], ['file'], ['file']]);
  expect(fill).toHaveBeenCalledOnce();
});
