// Spend control on the wall clock: every account has a budget, which it crosses while counts keep coming.
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { Worker } from 'node:worker_threads';
import type { AlertEvent } from '@meterline/contracts';
import type { Deployment } from '@meterline/deployment';
import type { AccessAnswer, GatewayJob } from '../harness/gateway.ts';
import { WALL_CLOCK, type Lab } from '../harness/lab.ts';
import { SLICE_MS, sentRate } from '../harness/pace.ts';
import { GATEWAY_SCRIPT } from '../harness/paths.ts';
import { nowMs, percentile, until } from '../harness/timing.ts';
import { endsOf, produceAtPace, readTopic } from '../harness/topic.ts';
import { published, startWorkers } from '../harness/workers.ts';
import type { Figures } from '../results.ts';
import { countId, type UsageEvent } from '../workloads/events.ts';
import { BASE_CONFIG, isoTime } from '../workloads/workload.ts';

const COUNTS_PER_ACCOUNT_SECOND = 2;
const WARM_UP_SECONDS = 10;
const GIVE_UP_SECONDS = 120;
const ALERT_POLL_MS = 100;
const ACCESS_EVERY_MS = 10;
const REST_SECONDS = 11;

const nameOf = (account: number) => `account-${account}`;

/** Sends counts of 1 to each account in turn, and notes when the one that reaches its budget was due. */
async function offerCounts(
  deployment: Deployment,
  budgets: number[],
  crossedAtMs: Map<string, number>,
  goesOn: () => boolean,
) {
  const length = Math.ceil((budgets.length * COUNTS_PER_ACCOUNT_SECOND * SLICE_MS) / 1000);
  const data = { resource: 'api', sku: 'calls', quantity: '1' };
  const sliceOf = (slice: number, dueAtMs: number) => {
    const time = isoTime(Math.floor(dueAtMs / 1000));
    return Array.from({ length }, (_, offset): UsageEvent => {
      const number = slice * length + offset;
      const account = number % budgets.length;
      const [subject, id] = [nameOf(account), countId(number, 0)];
      if (Math.floor(number / budgets.length) + 1 === budgets[account]) crossedAtMs.set(subject, dueAtMs);
      return { specversion: '1.0', id, source: 'bench', type: 'usage.count', subject, time, data };
    });
  };
  return sentRate(await produceAtPace(deployment, sliceOf, goesOn), (length * 1000) / SLICE_MS);
}

async function watchAlerts(
  deployment: Deployment,
  accounts: number,
  crossedAtMs: Map<string, number>,
  delaysMs: Map<string, number>,
) {
  const topic = deployment.topics.alerts;
  const giveUpAtMs = nowMs() + 1000 * GIVE_UP_SECONDS;
  let from: number[] = [];
  const readNew = async () => {
    const ends = await endsOf(deployment, topic);
    await readTopic(deployment, topic, from, (_key, value) => {
      const { subject = '', data } = JSON.parse(String(value)) as AlertEvent;
      const crossed = crossedAtMs.get(subject);
      if (crossed === undefined) throw new Error(`${subject} got an alert before it reached its budget`);
      if (data.status === 'raised' && !delaysMs.has(subject)) delaysMs.set(subject, nowMs() - crossed);
    });
    from = ends;
    if (crossedAtMs.size === accounts && nowMs() > giveUpAtMs) throw new Error(`only ${delaysMs.size} alerts came`);
    return delaysMs.size === accounts;
  };
  await until('the alerts', readNew, ALERT_POLL_MS);
}

/** Has the gateway ask for as long as `meanwhile` takes. */
async function askAccess(url: string, accounts: number, meanwhile: Promise<unknown>): Promise<AccessAnswer[]> {
  const names = Array.from({ length: accounts }, (_, account) => nameOf(account));
  const workerData: GatewayJob = { url, accounts: names, everyMs: ACCESS_EVERY_MS };
  const gateway = new Worker(GATEWAY_SCRIPT, { workerData });
  const [[answers]] = await Promise.all([
    once(gateway, 'message'),
    meanwhile.finally(() => gateway.postMessage('stop')),
  ]);
  return answers as AccessAnswer[];
}

const timesOf = (answers: AccessAnswer[], fromSecond: number) =>
  answers.slice((1000 * fromSecond) / ACCESS_EVERY_MS).map(({ ms }) => ms);

export function measureAlerts(lab: Lab): Promise<Figures> {
  const { alertAccounts: accounts, latencySeconds, workers } = lab.options;
  const spread = 2 * latencySeconds * COUNTS_PER_ACCOUNT_SECOND;
  const budgets = Array.from(
    { length: accounts },
    (_, account) => WARM_UP_SECONDS * COUNTS_PER_ACCOUNT_SECOND + (account % spread),
  );
  const documents = budgets.map((spend, account) => [nameOf(account), { alerts: { budget: { spend, block: true } } }]);
  return lab.withStack(async (stack) => {
    const { deployment } = stack;
    await stack.apply({ ...BASE_CONFIG, accounts: Object.fromEntries(documents) as unknown });
    await startWorkers(stack, Math.max(...workers));
    const url = await stack.start(['api']).url();
    await published(stack);
    const [crossedAtMs, delaysMs] = [new Map<string, number>(), new Map<string, number>()];
    const alerted = watchAlerts(deployment, accounts, crossedAtMs, delaysMs);
    const [sentPerSecond, busy] = await Promise.all([
      offerCounts(deployment, budgets, crossedAtMs, () => delaysMs.size < accounts),
      askAccess(url, accounts, alerted),
    ]);
    await published(stack);
    const rested = await askAccess(url, accounts, sleep(1000 * REST_SECONDS));
    if (rested.some(({ allowed }) => allowed))
      throw new Error('access was allowed to an account that is over its budget');
    const loaded = timesOf(busy, WARM_UP_SECONDS);
    const delays = [...delaysMs.values()];
    return {
      sentPerSecond,
      p50Ms: percentile(delays, 0.5),
      p99Ms: percentile(delays, 0.99),
      accessP50Ms: percentile(loaded, 0.5),
      accessP99Ms: percentile(loaded, 0.99),
      restedAccessP99Ms: percentile(timesOf(rested, 1), 0.99),
    };
  }, WALL_CLOCK);
}
