import { spawn } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { expect, onTestFinished, test } from 'vitest';
import { readAgentConfig } from './config.ts';
import { meterHost } from './meter-host.ts';

const eventually = (read) => expect.poll(read, { timeout: 60_000 });

/** Fills 200 MiB, burns a second of CPU, says what it has used in all, and idles. */
const WORKLOAD = `
  globalThis.held = Buffer.alloc(200 * 2 ** 20, 1);
  const micros = () => process.cpuUsage().user + process.cpuUsage().system;
  while (micros() < 1e6);
  process.on('message', () => process.send({ micros: micros(), bytes: process.memoryUsage.rss() }));
  process.send('idle');`;

test("a real process's CPU and memory are metered as it counts them itself, until it ends", async () => {
  const mark = randomUUID();
  const usage = [];
  const config = readAgentConfig({ memoryUnit: 'B', processes: [{ command: ` ${mark}$`, account: 'acme' }] });
  const meter = meterHost(config, (interval) => void usage.push(interval), { warn() {} });
  onTestFinished(() => meter.stop());
  const afterNextSamples = () => eventually(() => meter.sampledAt).toBeGreaterThan(Date.now() / 1000 + 1);

  const child = spawn(process.execPath, ['-e', WORKLOAD, mark], { stdio: ['ignore', 'inherit', 'inherit', 'ipc'] });
  onTestFinished(() => child.kill());
  await once(child, 'message');
  await afterNextSamples();
  child.send('report');
  const [own] = await once(child, 'message');
  child.kill();
  await once(child, 'exit');
  const endedAt = new Date();
  await afterNextSamples();

  const of = (wanted) => usage.filter(({ sku }) => sku === wanted);
  const micros = of('cpu').reduce((sum, { quantity, start, end }) => sum + quantity * (end - start) * 1000, 0);
  expect(Math.abs(micros - own.micros)).toBeLessThan(100_000);
  const memory = of('memory');
  expect(Math.abs(memory.at(-1).quantity - own.bytes)).toBeLessThan(own.bytes / 10);
  expect(memory.slice(1).map(({ start }) => start)).toEqual(memory.slice(0, -1).map(({ end }) => end));
  expect(usage.filter(({ end }) => end > endedAt)).toEqual([]);
  expect(meter.counts).toEqual({ intervals: usage.length, failures: 0 });
});
