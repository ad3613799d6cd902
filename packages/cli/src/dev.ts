import { spawn, type ChildProcess } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { fleetConfig, fleetLedger, startFleet } from '@meterline/agent';
import { decodeEvent, readConfig } from '@meterline/contracts';
import { ConfigLog, Deployment, initialize, readSettings, sendEvents, type CheckedEvent } from '@meterline/deployment';
import { createProducer } from '@meterline/producer';
import { createLog, httpUrl } from '@meterline/runtime';
import { freePort, isFree } from '@meterline/servers';
import { print } from './terminal.ts';

type Environment = Record<string, string | undefined>;

const SERVICES = [['worker', 'windowing'], ['worker', 'month-close'], ['api']];

const USUAL_PORT = 8080;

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

async function setUp(env: Environment, now: number): Promise<Deployment> {
  const settings = readSettings(env);
  const log = createLog('dev', settings.logLevel);
  await initialize(settings, log, undefined);
  const deployment = await Deployment.open(settings, log);
  await new ConfigLog(deployment)
    .apply(() => readConfig(fleetConfig(now)))
    .catch(async (error: unknown) => {
      await deployment.close();
      throw error;
    });
  return deployment;
}

async function isIssued(deployment: Deployment, account: string, number: number): Promise<boolean> {
  for await (const { data } of deployment.readOutputs('invoice.issued', { account }))
    if (data.number === number) return true;
  return false;
}

/** An invoice can be credited only once the workers have issued it. */
async function sendCredits(deployment: Deployment, ledger: CheckedEvent[], signal: AbortSignal): Promise<void> {
  for (const { json, event } of ledger) {
    if (event.kind !== 'credit') continue;
    while (!(await isIssued(deployment, event.account, event.invoice))) await sleep(1000, undefined, { signal });
    await sendEvents(deployment, [{ json, event }]);
  }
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
  const now = Math.floor(Date.now() / 1000);
  const deployment = await setUp(env, now);
  const ending = new AbortController();
  const producer = createProducer({ env });
  const children: ChildProcess[] = [];
  try {
    const ledger = (await fleetLedger(now)).map((json) => ({ json, event: decodeEvent(json) }));
    await sendEvents(
      deployment,
      ledger.filter(({ event }) => event.kind !== 'credit'),
    );
    const fleet = await startFleet({ producer, now });
    const settings = readSettings(env);
    const served = await apiPort(settings.port);
    for (const command of SERVICES) {
      const port = { METERLINE_PORT: command[0] === 'api' ? String(served) : '0' };
      children.push(
        spawn(process.execPath, [String(process.argv[1]), ...command], { env: { ...env, ...port }, stdio: 'inherit' }),
      );
    }
    await print(
      'Meterline is running with a simulated fleet. Its past months fill in over the next minute.\nCtrl-C stops it. To use other commands on it:\n',
    );
    for (const [name, value] of Object.entries(own)) await print(`  export ${name}=${value}`);
    await print('');
    const ended = children.map((child) => once(child, 'exit').then(([code]) => code as number | null));
    void announce(httpUrl(settings.host, served), children.at(-1));
    sendCredits(deployment, ledger, ending.signal).catch((error: Error) => {
      if (!ending.signal.aborted) deployment.log.warn({ reason: error.message }, 'the credit notes were not asked for');
    });
    const code = await Promise.race([stopped, ...ended]);
    await fleet.stop();
    if (code) throw new Error(`a service ended with exit code ${code}`);
  } finally {
    ending.abort();
    await Promise.all([producer.close(), deployment.close(), ...children.map(stopService)]);
  }
}
