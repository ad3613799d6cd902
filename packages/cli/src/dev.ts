import { spawn, type ChildProcess } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { fleetConfig, startFleet } from '@meterline/agent';
import { readConfig } from '@meterline/contracts';
import { createProducer } from '@meterline/producer';
import { ConfigLog, Deployment, createLog, initialize, readSettings } from '@meterline/stream';
import { print } from './terminal.ts';

type Environment = Record<string, string | undefined>;

const SERVICES = [
  ['worker', 'windowing'],
  ['worker', 'month-close'],
];

async function setUp(env: Environment): Promise<void> {
  const settings = readSettings(env);
  const log = createLog('dev', settings.logLevel);
  await initialize(settings, log, undefined);
  const deployment = await Deployment.open(settings, log);
  await new ConfigLog(deployment)
    .apply((current) => current ?? readConfig(fleetConfig()))
    .finally(() => deployment.close());
}

async function stopService(child: ChildProcess): Promise<void> {
  if (child.exitCode === null && child.signalCode === null && child.kill('SIGTERM')) await once(child, 'exit');
}

/** Runs the services and a simulated fleet on servers that are up, until `stopped` or until a service ends. */
export async function runDemo(servers: Environment, stopped: Promise<void>): Promise<void> {
  // A namespace of its own, since the environment may name servers that hold real bills.
  const own = {
    ...servers,
    METERLINE_NAMESPACE: `dev-${randomBytes(3).toString('hex')}`,
    METERLINE_SECRET: randomBytes(16).toString('hex'),
  };
  const env = { METERLINE_LOG_LEVEL: 'warn', ...process.env, ...own, METERLINE_CLOCK: 'wall' };
  await setUp(env);
  const producer = createProducer({ env });
  const children: ChildProcess[] = [];
  try {
    const fleet = await startFleet({ producer });
    for (const command of SERVICES) {
      const port = command[0] === 'worker' ? { METERLINE_PORT: '0' } : {};
      children.push(
        spawn(process.execPath, [String(process.argv[1]), ...command], { env: { ...env, ...port }, stdio: 'inherit' }),
      );
    }
    await print('Meterline is running with a simulated fleet. Ctrl-C stops it. To use other commands on it:\n');
    for (const [name, value] of Object.entries(own)) await print(`  export ${name}=${value}`);
    await print('');
    const ended = children.map((child) => once(child, 'exit').then(([code]) => code as number | null));
    const code = await Promise.race([stopped, ...ended]);
    await fleet.stop();
    if (code) throw new Error(`a service ended with exit code ${code}`);
  } finally {
    await Promise.all([producer.close(), ...children.map(stopService)]);
  }
}
