import { join } from 'node:path';
import { awaitWorkers } from '@meterline/deployment';
import { startKafkaCluster, startRedisSentinel, startRegistry } from '@meterline/servers';
import { Stack } from '../support/index.ts';
import type { Guard } from './calls.ts';
import { iso } from './events.ts';
import { Arrivals } from './expected.ts';
import { Fleet, type Member } from './fleet.ts';
import { startGate } from './gate.ts';
import { judge, type Judgement } from './judge.ts';
import { persistently, runLoad } from './load.ts';
import { followMaster } from './redis-faults.ts';
import { RedisProxy } from './redis-proxy.ts';
import { Scenario } from './scenario.ts';
import { inflict, plan, type Planned } from './schedule.ts';
import type { World } from './world.ts';

export interface RunOptions {
  seed: number;
  faults: number;
  /** At least so many are sent while the faults go on. */
  events: number;
  /** For the events and the configuration, as `bill` reads them. */
  folder: string;
  without: Guard | undefined;
  /** Ends the faults early. What happened until then is still judged. */
  signal: AbortSignal;
  onAttempt(fault: Planned, tookEffect: boolean, tookMs: number): void;
  onLogLine(text: string): void;
}

const SHARDS = 5;
/** Failovers are quick, and a broker that is back soon leads again. */
const KAFKA_SETTINGS = { 'broker.session.timeout.ms': 3000, 'leader.imbalance.check.interval.seconds': 5 };
/** The last tick closes a period of every account, so that all late usage is corrected. */
const LAST_TICK_SECONDS = 33 * 86_400;
const STUCK_AFTER_MS = 120_000;

/** The servers are this run's own, whatever the environment names, and end with this process. */
async function createWorld({ seed, without, folder, onLogLine }: RunOptions): Promise<World> {
  const [kafka, redis, { url: registryUrl }] = await Promise.all([
    startKafkaCluster({ settings: KAFKA_SETTINGS }),
    startRedisSentinel({ settings: { 'auto-aof-rewrite-percentage': 0 } }),
    startRegistry(),
  ]);
  const env = {
    METERLINE_KAFKA_BROKERS: kafka.brokers,
    METERLINE_REDIS_URL: redis.url,
    METERLINE_SCHEMA_REGISTRY_URL: registryUrl,
    METERLINE_NAMESPACE: 'chaos',
    METERLINE_SECRET: `the secret of seed ${seed}`,
    METERLINE_SESSION_TIMEOUT_MS: '2000',
    METERLINE_CHECKPOINT_SECONDS: '60',
    METERLINE_LOG_LEVEL: 'trace',
    // From Node 22 on, this shortens the start of every worker.
    NODE_COMPILE_CACHE: join(folder, 'compiled'),
  };
  const stack = await persistently('init', () => Stack.open(env, SHARDS));
  const [proxy, registry] = [new RedisProxy<Member>(redis.master.port, without), await startGate(registryUrl)];
  const fleet = new Fleet({ ...stack.env, METERLINE_SCHEMA_REGISTRY_URL: registry.url }, proxy, onLogLine);
  return { kafka, redis, registry, proxy, fleet, stack, rollbacksMs: [] };
}

/** Fails only if the workers make no progress, however slow the machine is. */
async function catchUp({ stack, fleet }: World, until: string): Promise<void> {
  await persistently('the last tick', () => stack.tick(until));
  const startMs = Date.now();
  await awaitWorkers(stack.deployment, (role, records) => {
    const lastMs = fleet.lines.findLast(({ msg }) => msg === 'published')?.timeMs ?? 0;
    if (Date.now() - Math.max(startMs, lastMs) > STUCK_AFTER_MS)
      throw new Error(`${role} hangs ${records} records behind`);
  });
}

export async function run(options: RunOptions): Promise<Judgement> {
  const { seed, faults, events, onAttempt } = options;
  const arrivals = new Arrivals(options.folder);
  let due = 0;
  const share = (count: number) => events * Math.min(1, count / faults);
  // The load keeps a little ahead, and the last fault waits for the last of the events.
  const isLoaded = (index: number) => {
    due = Math.max(due, share(index + 15));
    return arrivals.count >= share(index + 1);
  };
  const world = await createWorld(options);
  const scenario = new Scenario(seed, SHARDS);
  const ending = new AbortController();
  const signal = AbortSignal.any([ending.signal, options.signal]);
  const troubles: string[] = [];
  const attempt = (work: Promise<void>) =>
    work.catch((error: Error) => troubles.push(error.message)).finally(() => ending.abort());

  void attempt(followMaster(world));
  world.fleet.fill();
  // Nothing here warrants an alarm, and the remaining faults would wait in vain for a partition that has stopped.
  void world.fleet.next(({ msg }) => msg === 'partition stopped', 2 ** 31 - 1).then(() => ending.abort());
  await Promise.all([
    attempt(runLoad(world.stack, { scenario, arrivals, due: () => due, signal })),
    attempt(inflict(world, { seed, planned: plan(seed, faults), signal, isLoaded, onAttempt })),
  ]);
  const until = iso(scenario.clock + LAST_TICK_SECONDS);
  const billing = arrivals.bill(scenario.config, until);
  billing.catch(() => undefined); // It is reported by the judge.
  await attempt(catchUp(world, until));
  world.fleet.close();
  const { figures, checks } = await judge(world, billing);
  return {
    figures: { 'events sent': arrivals.count, ...scenario.figures, ...figures },
    checks: { 'the workers catch up after every fault': troubles, ...checks },
  };
}
