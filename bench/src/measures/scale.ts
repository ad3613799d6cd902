import type { Deployment } from '@meterline/deployment';
import type { Lab } from '../harness/lab.ts';
import { SLICE_MS } from '../harness/pace.ts';
import { secondsOf } from '../harness/timing.ts';
import { produce, produceAtPace, tick } from '../harness/topic.ts';
import { published, startWorkers } from '../harness/workers.ts';
import type { Figures } from '../results.ts';
import { arrivals, type UsageEvent } from '../workloads/events.ts';
import { BASE_CONFIG, HOUR_SECONDS, SETTLE_DELAY_SECONDS, isoTime, workloadOf } from '../workloads/workload.ts';

const MONTH_END = Date.UTC(2026, 1, 1) / 1000;
const USED_SECONDS = 2 * HOUR_SECONDS;

const INGEST_PER_SECOND = 10_000;

const lastHours = (account: number): UsageEvent => ({
  specversion: '1.0',
  id: String(account),
  source: 'bench',
  type: 'usage.interval',
  subject: `account-${account}`,
  time: isoTime(MONTH_END - USED_SECONDS),
  data: { resource: 'vm', sku: 'cpu', quantity: '1', end: isoTime(MONTH_END) },
});

/** Runs `work` while other accounts send heartbeats of the next month, and gives how many a second they sent. */
async function withIngest(deployment: Deployment, work: () => Promise<number>) {
  const resources = (INGEST_PER_SECOND * SLICE_MS) / 1000;
  const steps = arrivals({ ...workloadOf('a', 0, { resources }), start: MONTH_END, end: Infinity });
  const busy = (event: UsageEvent) => ({ ...event, subject: `busy-${event.subject}` });
  let done = false;
  const [seconds, share] = await Promise.all([
    work().finally(() => (done = true)),
    produceAtPace(
      deployment,
      () => (steps.next().value as UsageEvent[]).map(busy),
      () => !done,
    ),
  ]);
  return { seconds, ingestPerSecond: share * INGEST_PER_SECOND };
}

/** Each account uses the last two hours of a month. Settling the first of them is the warm-up. */
export function measureScale(lab: Lab, accounts: number): Promise<Figures> {
  return lab.withStack(async (stack) => {
    const advance = (to: number) => secondsOf(() => tick(stack.deployment, to).then(() => published(stack)));
    await stack.apply(BASE_CONFIG);
    await produce(stack.deployment, [Array.from({ length: accounts }, (_, account) => lastHours(account))]);
    await startWorkers(stack, 1);
    await advance(MONTH_END - HOUR_SECONDS + SETTLE_DELAY_SECONDS);
    const settled = await withIngest(stack.deployment, () => advance(MONTH_END + SETTLE_DELAY_SECONDS));
    const closeSeconds = await advance(MONTH_END + HOUR_SECONDS);
    const invoices = await stack.outputs('invoice.issued');
    const right = invoices.filter(({ data }) => data.total === `${USED_SECONDS}.00`).length;
    if (right !== accounts || invoices.length !== accounts) {
      throw new Error(`${accounts} accounts got ${invoices.length} invoices, ${right} of them right`);
    }
    return { settleSeconds: settled.seconds, ingestPerSecond: settled.ingestPerSecond, closeSeconds };
  });
}
