// Times commands, ingest and a restart on three brokers with Kafka's default timeouts.
// Run it with: node scripts/run-tool.js tests/src/failover-times.ts [ANOTHER_BUILD/bin/meterline.js]
import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { openConnection } from '@meterline/deployment/client';
import { startKafkaCluster, startRedis } from '@meterline/servers';
import { ServiceProcess, count, eventually, meterline } from './support/index.ts';

const ACCOUNTS = Array.from({ length: 30 }, (_, index) => `account-${index}`);
const CONFIG = 'examples/month/billing.yaml';

if (process.argv[2]) process.env.METERLINE_BIN = process.argv[2];
const [cluster, redis] = await Promise.all([
  startKafkaCluster({ settings: { 'broker.session.timeout.ms': 9000 } }),
  startRedis(),
]);
const base = {
  ...process.env,
  METERLINE_KAFKA_BROKERS: cluster.brokers,
  METERLINE_REDIS_URL: redis.url,
  METERLINE_SECRET: randomUUID(),
};
const { kafka } = openConnection({ brokers: cluster.nodes.slice(1).map(({ address }) => address) });
const brokersUp = (wanted: number) =>
  eventually(`${wanted} brokers`, async () => (await kafka.describe('any')).brokerCount === wanted);

/** Prints how long `work` takes from now, and how it ends. */
async function timed(what: string, work: Promise<unknown>): Promise<void> {
  const startMs = performance.now();
  const outcome = await work;
  console.log(`  ${what}: ${((performance.now() - startMs) / 1000).toFixed(1)} s ${String(outcome ?? '')}`);
}

async function ingest(url: string): Promise<void> {
  const body = JSON.stringify(ACCOUNTS.map((account) => count(account, new Date().toISOString())));
  const request = { method: 'POST', headers: { 'content-type': 'application/cloudevents-batch+json' }, body };
  await eventually('ingest', async () => (await fetch(`${url}/api/v1/events`, request)).ok);
}

async function measure(fault: string, cause: () => unknown, mend: () => unknown): Promise<void> {
  const env = { ...base, METERLINE_NAMESPACE: randomUUID() };
  const run = async (...args: string[]) => `(exit ${(await meterline(args, { env })).code})`;
  await brokersUp(3);
  await run('init', '--shards', '3');
  await run('apply', CONFIG);
  const api = new ServiceProcess(['api'], env);
  const url = await api.url();
  await ingest(url);
  console.log(`The first broker is ${fault}. From then:`);
  await cause();
  await Promise.all([
    timed(
      'the failover',
      brokersUp(2).then(() => undefined),
    ),
    timed('ingest', ingest(url)),
    timed('status', run('status')),
  ]);
  console.log('After the failover:');
  await timed('ingest', ingest(url));
  await timed('status', run('status'));
  await timed('apply --dry-run', run('apply', '--dry-run', CONFIG));
  await Promise.all([api.stop('SIGKILL'), mend()]);
}

async function measureRestart(): Promise<void> {
  const env = { ...base, METERLINE_NAMESPACE: randomUUID(), METERLINE_WORKER_NAME: 'only' };
  await brokersUp(3);
  await meterline(['init'], { env });
  for (const what of ['A first worker', 'The same, killed and restarted']) {
    const worker = new ServiceProcess(['worker', 'windowing'], env);
    const running = () => worker.lines.filter((line) => line.includes('"partition running"')).length === 8;
    console.log(`${what}:`);
    await timed(
      'all 8 partitions run',
      eventually('the partitions', running).then(() => undefined),
    );
    await sleep(1000);
    await worker.stop('SIGKILL');
  }
}

try {
  const [first] = cluster.nodes;
  if (!first) throw new Error('the cluster has no broker');
  await measureRestart();
  await measure(
    'killed',
    () => first.kill(),
    () => first.restart(),
  );
  await measure(
    'paused',
    () => first.pause(),
    () => first.resume(),
  );
  await measure(
    'cut off from the controller',
    () => first.cut(),
    () => first.heal(),
  );
} finally {
  await Promise.all([kafka.close(), cluster.stop(), redis.stop()]);
}
