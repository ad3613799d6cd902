import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { decodeEvent } from '@meterline/contracts';
import { openConnection } from '@meterline/deployment/client';
import { freePort } from '@meterline/servers';
import { testEnv } from '@meterline/testing';
import { expect, onTestFinished, test } from 'vitest';

const BIN = fileURLToPath(new URL('../../../../bin/meterline.js', import.meta.url));
const eventually = (read) => expect.poll(read, { timeout: 60_000 });

/** The built command, metering its own process. */
function startAgent(env, ...flags) {
  const dir = mkdtempSync(join(tmpdir(), 'meterline-agent-'));
  const file = join(dir, 'agent.json');
  writeFileSync(file, JSON.stringify({ host: 'h', processes: [{ command: dir, account: 'acme', resource: 'agent' }] }));
  const child = spawn(process.execPath, [BIN, 'agent', '--config', file, ...flags], {
    env: { ...env, METERLINE_PORT: '0' },
  });
  onTestFinished(() => rmSync(dir, { recursive: true }));
  onTestFinished(() => child.kill('SIGKILL'));
  const output = { stdout: '', stderr: '' };
  for (const name of Object.keys(output)) child[name].on('data', (chunk) => (output[name] += chunk));
  const exited = once(child, 'close').then(([code]) => code);
  return {
    output,
    exited,
    printed: () =>
      output.stdout
        .split('\n')
        .slice(0, -1)
        .map((json) => decodeEvent(json)),
    get: (path) => fetch(`${/"url":"([^"]+)"/.exec(output.stderr)?.[1]}${path}`),
    stop: () => (child.kill('SIGTERM'), exited),
  };
}

const metric = async (agent, name) =>
  Number(new RegExp(`^meterline_agent_${name} (\\d+)`, 'm').exec(await (await agent.get('/metrics')).text())[1]);

function expectUnbrokenMemory(events) {
  const memory = events.filter(({ sku }) => sku === 'memory');
  expect(memory.length).toBeGreaterThan(1);
  expect(memory[0]).toMatchObject({ kind: 'interval', account: 'acme', resource: 'h/agent' });
  expect(memory.slice(1).map(({ time }) => time)).toEqual(memory.slice(0, -1).map(({ end }) => end));
}

test('the agent sends heartbeats, serves its state and stops cleanly', async () => {
  const env = testEnv({ METERLINE_SCHEMA_REGISTRY_URL: '', METERLINE_SECRET: '' });
  const { kafka } = openConnection({ env });
  onTestFinished(() => kafka.close());
  const topic = `${env.METERLINE_NAMESPACE}.usage`;
  await kafka.createTopics([{ topic, partitions: 1 }]);
  const agent = startAgent(env);
  await eventually(() => metric(agent, 'intervals_total')).toBeGreaterThan(3);
  await eventually(async () => (await agent.get('/readyz')).status).toBe(200);
  expect(await agent.stop()).toBe(0);
  const events = [];
  for await (const records of kafka.readRange(topic, 0, 0))
    events.push(...records.map(({ value }) => decodeEvent(value)));
  expectUnbrokenMemory(events);
});

test('without its topic the agent says what to run', async () => {
  const agent = startAgent(testEnv());
  expect(await agent.exited).toBe(2);
  expect(agent.output.stderr).toContain('Run `meterline init`');
});

test('with Kafka down the agent meters all the same, is not ready, and prints what it could not send', async () => {
  const agent = startAgent(testEnv({ METERLINE_KAFKA_BROKERS: `127.0.0.1:${await freePort()}` }));
  await eventually(() => metric(agent, 'pending_events')).toBeGreaterThan(3);
  expect((await agent.get('/readyz')).status).toBe(503);
  expect(await agent.stop()).toBe(2);
  expectUnbrokenMemory(agent.printed());
});

test('a dry run prints the events', async () => {
  const agent = startAgent(testEnv(), '--dry-run');
  await eventually(() => agent.printed().length).toBeGreaterThan(3);
  expect(await agent.stop()).toBe(0);
  expectUnbrokenMemory(agent.printed());
});
