import type { Deployment } from '@meterline/deployment';
import type { Lab } from '../harness/lab.ts';
import { SLICE_MS, pace, sentRate } from '../harness/pace.ts';
import { nowMs, percentile, until } from '../harness/timing.ts';
import { messageMaker, tick } from '../harness/topic.ts';
import { published, startWorkers } from '../harness/workers.ts';
import type { Figures } from '../results.ts';
import { arrivals, type UsageEvent } from '../workloads/events.ts';
import { configOf, isoTime, workloadOf, type Workload } from '../workloads/workload.ts';
import { startUsageApi } from './usage-api.ts';

const WARM_UP_MS = 4000;
const POLL_MS = 10;
const PROBED_ACCOUNT = 'probe';

const probe = (number: number, { start }: Workload): UsageEvent => ({
  specversion: '1.0',
  id: String(number),
  source: 'bench',
  type: 'usage.count',
  subject: PROBED_ACCOUNT,
  time: isoTime(start),
  data: { resource: 'probe', sku: 'calls', quantity: '1' },
});

function* slices(workload: Workload, size: number): Generator<UsageEvent[]> {
  const waiting: UsageEvent[] = [];
  for (const events of arrivals(workload)) {
    waiting.push(...events);
    while (waiting.length >= size) yield waiting.splice(0, size);
  }
}

type Send = () => Promise<void>;

/** Each slice ends with a probe. They are encoded beforehand, which would otherwise take a core from the workers. */
async function prepareSlices(deployment: Deployment, workload: Workload, sliceEvents: number, count: number) {
  const toMessage = await messageMaker(deployment);
  const producer = deployment.kafka.producer();
  const sends: Send[] = [];
  for (const events of slices(workload, sliceEvents)) {
    sends.push(await producer.prepare([...events, probe(sends.length, workload)].map(toMessage)));
    if (sends.length === count) break;
  }
  return sends;
}

/** From producing a count until the API's usage includes it, while (a) arrives at the given rate. */
export function measureLatency(lab: Lab, eventsPerSecond: number, workers: number): Promise<Figures> {
  const count = Math.ceil((WARM_UP_MS + 1000 * lab.options.latencySeconds) / SLICE_MS);
  const sliceEvents = Math.ceil((eventsPerSecond * SLICE_MS) / 1000);
  const workload = workloadOf('a', count * sliceEvents);
  return lab.withStack(async (stack) => {
    const config = configOf(workload);
    await stack.apply({ ...config, accounts: { ...config.accounts, [PROBED_ACCOUNT]: {} } });
    // On a manual clock, the API shows open usage only up to the last tick.
    await tick(stack.deployment, workload.start + 1);
    const sends = await prepareSlices(stack.deployment, workload, sliceEvents, count);
    await startWorkers(stack, workers);
    await published(stack);
    const countedFor = await startUsageApi(stack, workload.start);
    const dueAtMs: number[] = [];
    const delaysMs: number[] = [];
    const allSeen = async () => {
      const seen = await countedFor(PROBED_ACCOUNT);
      for (const atMs of dueAtMs.slice(delaysMs.length, seen)) delaysMs.push(nowMs() - atMs);
      return seen >= count;
    };
    const send = async (nth: number, atMs: number) => {
      dueAtMs.push(atMs);
      await sends[nth]?.();
    };
    const [share] = await Promise.all([
      pace(send, (nth) => nth < count),
      until('the probes to show in the API', allSeen, POLL_MS),
    ]);
    const sentPerSecond = sentRate(share, (sliceEvents * 1000) / SLICE_MS);
    const timed = delaysMs.slice(WARM_UP_MS / SLICE_MS);
    return { p50Ms: percentile(timed, 0.5), p99Ms: percentile(timed, 0.99), eventsPerSecond, sentPerSecond };
  });
}
