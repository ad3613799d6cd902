import { setTimeout as sleep } from 'node:timers/promises';
import { ConfigLog, planAccount, readBacklog } from '@meterline/deployment';
import { eventually, type Stack } from '../support/index.ts';
import type { Arrivals } from './expected.ts';
import { iso } from './events.ts';
import type { Round, Scenario } from './scenario.ts';

const ROUND_EVERY_MS = 800;
/** Beyond this backlog the rounds slow down, so that a slow machine is not buried. */
const MAX_LAG_RECORDS = 20_000;
const MAX_BULK = 4000;

/** Repeats what an outage has interrupted, as a producer would. */
export async function persistently<T>(what: string, attempt: () => Promise<T>): Promise<T> {
  let failure = '';
  const boxed = () =>
    attempt().then(
      (value) => ({ value }),
      (error: Error) => void (failure = error.message),
    );
  const done = await eventually(what, boxed, 300_000).catch((error: Error) => {
    throw new Error(`${error.message}: ${failure}`);
  });
  return done.value;
}

async function send(stack: Stack, configLog: ConfigLog, round: Round, afterStrays: boolean): Promise<void> {
  const { clock, edits, money, json, avro, keyless } = round;
  const { deployment } = stack;
  const { producer, topics } = deployment;
  const strays = keyless.map(([partition, event]) => ({
    topic: topics.usage,
    partition,
    value: JSON.stringify(event),
  }));
  // The whole of `meterline tick` needs Redis and reads the backlog, which only strays call for.
  const tick = (to: number) => deployment.sendControl(() => [{ type: 'manual-tick', to, sentAtMs: Date.now() }]);
  for (const [name, account] of edits) {
    await persistently('an edit', () =>
      configLog.write(
        planAccount(name, () => account),
        'chaos',
      ),
    );
  }
  await persistently('a tick to be sent', () => (afterStrays ? stack.tick(iso(clock - 1)) : tick(clock - 1)));
  await persistently('money events to be sent', () => stack.send(money));
  await persistently('a tick to be sent', () => tick(clock));
  await Promise.all([
    persistently('JSON events to be sent', () => stack.send(json)),
    persistently('Avro events to be sent', () => stack.send(avro, true)),
    persistently('keyless events to be sent', () => producer.send(strays)),
  ]);
}

async function lag({ deployment }: Stack): Promise<number> {
  const backlog = await readBacklog(deployment, 'windowing').catch(() => []);
  return backlog.reduce((sum, { end, published }) => sum + end - published, 0);
}

interface Load {
  scenario: Scenario;
  arrivals: Arrivals;
  /** How many events should have been sent by now. */
  due(): number;
  signal: AbortSignal;
}

/** Sends round after round until the signal is aborted. */
export async function runLoad(stack: Stack, { scenario, arrivals, due, signal }: Load): Promise<void> {
  await stack.deployment.avro?.register(stack.deployment.topics.usage);
  await stack.apply(scenario.config);
  const configLog = new ConfigLog(stack.deployment);
  let behind = 0;
  for (let afterStrays = false; !signal.aborted;) {
    const round = scenario.next(Math.min(MAX_BULK, due() - arrivals.count));
    arrivals.add(round.events, iso(round.clock));
    await Promise.all([send(stack, configLog, round, afterStrays), sleep(ROUND_EVERY_MS)]);
    afterStrays = round.keyless.length > 0;
    if (afterStrays) behind = await lag(stack);
    if (behind > MAX_LAG_RECORDS) await sleep(2 * ROUND_EVERY_MS);
  }
}
