import { deploymentActBackend, replayProblem, requireRedis, type Writer } from '@meterline/acts';
import {
  isReplaying,
  readPipelineStatus,
  type CheckedEvent,
  type ConfigLog,
  type Deployment,
} from '@meterline/deployment';
import { Counter, type Registry } from 'prom-client';
import { cached } from '../cached.ts';
import { grouped } from '../ingest/grouped.ts';
import { within } from '../within.ts';
import type { Backend, Notice, NoticeType } from './backend.ts';
import { followNotices, readRecent } from './recent.ts';

const PROBE_MS = 2000;

/** Sends the events of many requests together, and counts them. */
function sharedWriter(writer: Writer, metrics: Registry): Writer {
  const sent = new Counter({
    name: 'meterline_ingested_events_total',
    help: 'Events that came over HTTP and that Kafka has acknowledged.',
    registers: [metrics],
  });
  return {
    ...writer,
    send: grouped(async (events: CheckedEvent[]) => {
      await writer.send(events);
      sent.inc(events.length);
    }),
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

export function deploymentBackend(deployment: Deployment, metrics: Registry, configs: ConfigLog): Backend {
  const { kafka, redis, topics } = deployment;
  const shards = deployment.shardNumbers.map((shard) => deployment.storesOf(shard));
  const acts = deploymentActBackend(deployment, configs);
  const withRedis = <T>(value: T) => (requireRedis(deployment), value);
  const tails = {
    'event.rejected': cached(() => readRecent(deployment, 'event.rejected')),
    'warning.raised': cached(() => readRecent(deployment, 'warning.raised')),
    'alert.changed': cached(() => readRecent(deployment, 'alert.changed')),
  };
  const probes = [
    probe('Kafka', () => kafka.endOffset(topics.config, 0)),
    probe('Redis', async () => withRedis(redis).ping()),
  ];
  const replays = async () => {
    const answers = await Promise.all(deployment.shardNumbers.map((shard) => isReplaying(deployment, shard)));
    return deployment.shardNumbers.filter((shard) => answers[shard]).map(replayProblem);
  };
  return {
    mode: 'deployment',
    get views() {
      return acts.views;
    },
    get config() {
      return acts.config;
    },
    now: acts.now,
    watchAccounts: () => watchAccounts(withRedis(shards).map(({ monthClose }) => monthClose)),
    followNotices: (type) => followNotices(deployment, type),
    recent: <Type extends NoticeType>(type: Type, account?: string) =>
      (account === undefined ? tails[type]() : readRecent(deployment, type, account)) as Promise<Notice<Type>[]>,
    settled: (account) => deployment.readOutputs('period.settled', { account }),
    status: cached(() => readPipelineStatus(withRedis(deployment))),
    isReplaying: acts.isReplaying,
    async problems() {
      const outages = (await Promise.all(probes.map((ask) => ask()))).flat();
      return outages.length > 0 ? outages : within(PROBE_MS, replays()).catch(() => ['the shards cannot be read']);
    },
    writer: sharedWriter(acts.writer, metrics),
  };
}
