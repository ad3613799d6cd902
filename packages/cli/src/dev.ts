import { spawn, type ChildProcess } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { fleetConfig, startFleet } from '@meterline/agent';
import { DAY_SECONDS, formatInstant } from '@meterline/calendar';
import { decodeEvent, readConfig, type Config } from '@meterline/contracts';
import { ConfigLog, Deployment, initialize, readSettings, sendEvents, type CheckedEvent } from '@meterline/deployment';
import { createProducer } from '@meterline/producer';
import { createLog, httpUrl } from '@meterline/runtime';
import { freePort, isFree } from '@meterline/servers';
import { print } from './terminal.ts';

type Environment = Record<string, string | undefined>;

const SERVICES = [['worker', 'windowing'], ['worker', 'month-close'], ['api']];

const USUAL_PORT = 8080;

/** Small enough to be spent, so that there are arrears to look at. */
function firstTopUps({ accounts = {} }: Config): CheckedEvent[] {
  const time = formatInstant(Date.now() / 1000 - 5 * DAY_SECONDS);
  const envelope = { specversion: '1.0', id: 'first-top-up', source: 'meterline/dev', type: 'payment.received', time };
  return Object.entries(accounts)
    .filter(([, { payment }]) => payment === 'balance')
    .map(([subject]) => JSON.stringify({ ...envelope, subject, data: { amount: '5' } }))
    .map((json) => ({ json, event: decodeEvent(json) }));
}

async function apiPort(asked: number | undefined): Promise<number> {
  if (asked) return asked;
  return asked === undefined && (await isFree(USUAL_PORT)) ? USUAL_PORT : freePort();
}

async function announce(url: string, api: ChildProcess | undefined): Promise<void> {
  for (; api?.exitCode === null && api.signalCode === null; await sleep(200)) {
    const answer = await fetch(`${url}/healthz`, { method: 'HEAD' }).catch(() => undefined);
    if (answer?.ok) return void (await print(`The dashboard is at ${url}\n`));
  }
}

async function setUp(env: Environment): Promise<void> {
  const settings = readSettings(env);
  const log = createLog('dev', settings.logLevel);
  await initialize(settings, log, undefined);
  const deployment = await Deployment.open(settings, log);
  await new ConfigLog(deployment)
    .apply((current) => current ?? readConfig(fleetConfig()))
    .then(({ config }) => sendEvents(deployment, firstTopUps(config)))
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
  // For the same reason, simulated invoices go to no webhook.
  const local = { METERLINE_CLOCK: 'wall', METERLINE_WEBHOOK_URL: '', METERLINE_WEBHOOK_SECRET: '' };
  const env = { METERLINE_LOG_LEVEL: 'warn', ...process.env, ...own, ...local };
  await setUp(env);
  const producer = createProducer({ env });
  const children: ChildProcess[] = [];
  try {
    const fleet = await startFleet({ producer });
    const settings = readSettings(env);
    const served = await apiPort(settings.port);
    for (const command of SERVICES) {
      const port = { METERLINE_PORT: command[0] === 'api' ? String(served) : '0' };
      children.push(
        spawn(process.execPath, [String(process.argv[1]), ...command], { env: { ...env, ...port }, stdio: 'inherit' }),
      );
    }
    await print('Meterline is running with a simulated fleet. Ctrl-C stops it. To use other commands on it:\n');
    for (const [name, value] of Object.entries(own)) await print(`  export ${name}=${value}`);
    await print('');
    const ended = children.map((child) => once(child, 'exit').then(([code]) => code as number | null));
    void announce(httpUrl(settings.host, served), children.at(-1));
    const code = await Promise.race([stopped, ...ended]);
    await fleet.stop();
    if (code) throw new Error(`a service ended with exit code ${code}`);
  } finally {
    await Promise.all([producer.close(), ...children.map(stopService)]);
  }
}
