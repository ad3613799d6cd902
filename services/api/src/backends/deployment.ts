import { ConfigLog, readPipelineStatus, sendEvents, type CheckedEvent, type Deployment } from '@meterline/deployment';
import { Views } from '@meterline/engine';
import { Counter, Registry } from 'prom-client';
import { cached } from '../cached.ts';
import { grouped } from '../ingest/grouped.ts';
import { Problem } from '../problem.ts';
import { within } from '../within.ts';
import type { Backend, Notice, NoticeType, Writer } from './backend.ts';
import { followNotices, readRecent } from './recent.ts';

const PROBE_MS = 2000;

function writerFor(deployment: Deployment, configs: () => ConfigLog, metrics: Registry): Writer {
  const sent = new Counter({
    name: 'meterline_ingested_events_total',
    help: 'Events that came over HTTP and that Kafka has acknowledged.',
    registers: [metrics],
  });
  return {
    wallClock: deployment.settings.clock === 'wall',
    send: grouped(async (events: CheckedEvent[]) => {
      await sendEvents(deployment, events);
      sent.inc(events.length);
    }),
    configure: (planner, by) => configs().write(planner, by),
  };
}

async function watchAccounts(stores: readonly ReturnType<Deployment['store']>[]) {
  let seen = await Promise.all(stores.map((store) => store.changedSince(Infinity)));
  return async () => {
    seen = await Promise.all(stores.map((store, shard) => store.changedSince(seen[shard]?.nowMs ?? 0)));
    return seen.flatMap(({ accounts }) => accounts);
  };
}

function probe(server: string, ask: () => Promise<unknown>): () => Promise<string[]> {
  // A server that hangs is asked once, however many are waiting to know.
  const shared = cached(ask);
  return () =>
    within(PROBE_MS, shared()).then(
      () => [],
      () => [`${server} is not available`],
    );
}

export function deploymentBackend(
  deployment: Deployment,
  metrics = new Registry(),
  configs = new ConfigLog(deployment),
): Backend {
  const { kafka, redis, topics } = deployment;
  const shards = deployment.shardNumbers.map((shard) => deployment.storesOf(shard));
  const views = new Views(shards, deployment.homeOf.bind(deployment), () => Math.floor(Date.now() / 1000));
  // While it reconnects, the client would hold commands back instead of failing them.
  const withRedis = <T>(value: T) => {
    if (redis.status !== 'ready') throw new Problem(503, 'Redis is not available: try again');
    return value;
  };
  const tails = {
    'event.rejected': cached(() => readRecent(deployment, 'event.rejected')),
    'warning.raised': cached(() => readRecent(deployment, 'warning.raised')),
    'alert.changed': cached(() => readRecent(deployment, 'alert.changed')),
  };
  const probes = [
    probe('Kafka', () => kafka.endOffset(topics.config, 0)),
    probe('Redis', async () => withRedis(redis).ping()),
  ];
  return {
    mode: 'deployment',
    get views() {
      return withRedis(views);
    },
    get config() {
      return withRedis(configs);
    },
    now: async () => (deployment.settings.clock === 'wall' ? views.wallClock() : withRedis(views).now()),
    watchAccounts: () => watchAccounts(withRedis(shards).map(({ monthClose }) => monthClose)),
    followNotices: (type) => followNotices(deployment, type),
    recent: <Type extends NoticeType>(type: Type, account?: string) =>
      (account === undefined ? tails[type]() : readRecent(deployment, type, account)) as Promise<Notice<Type>[]>,
    settled: (account) => deployment.readOutputs('period.settled', { account }),
    status: cached(() => readPipelineStatus(withRedis(deployment))),
    problems: async () => (await Promise.all(probes.map((ask) => ask()))).flat(),
    writer: writerFor(deployment, () => withRedis(configs), metrics),
  };
}
