import { setTimeout as sleep } from 'node:timers/promises';
import { ConfigLog, proposeAccount } from '@meterline/deployment';
import { eventually, type Stack } from '../support/index.ts';
import type { Arrivals } from './expected.ts';
import { iso } from './events.ts';
import type { Round, Scenario } from './scenario.ts';

const ROUND_EVERY_MS = 800;
/** Faults wait for the load, and the load for the workers, so that events are processed among the faults. */
const MAX_ROUNDS_AHEAD = 10;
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
        proposeAccount(name, () => account),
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

/** The time that every shard's windowing has reached. */
async function slowestClock({ deployment }: Stack): Promise<number> {
  const statuses = deployment.shardNumbers.map((shard) => deployment.store('windowing', shard).status());
  const clocks = (await Promise.all(statuses)).map(({ figures }) => figures.clock ?? 0);
  return Math.min(...clocks);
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
  let unreached: number[] = [];
  const mayGoOn = async () => {
    const reached = unreached.length < MAX_ROUNDS_AHEAD ? 0 : await slowestClock(stack).catch(() => 0);
    unreached = unreached.filter((clock) => clock > reached);
    return signal.aborted || unreached.length < MAX_ROUNDS_AHEAD;
  };
  for (let afterStrays = false; !signal.aborted;) {
    const round = scenario.next(Math.min(MAX_BULK, due() - arrivals.count));
    arrivals.add(round.events, iso(round.clock));
    await Promise.all([send(stack, configLog, round, afterStrays), sleep(ROUND_EVERY_MS)]);
    afterStrays = round.keyless.length > 0;
    unreached.push(round.clock);
    await eventually('windowing to keep up', mayGoOn, 600_000);
  }
}
