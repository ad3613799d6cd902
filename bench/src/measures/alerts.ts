// Spend control on the wall clock: every account has a budget, which it crosses while counts keep coming.
import { Agent, get } from 'node:http';
import { text } from 'node:stream/consumers';
import type { AlertEvent } from '@meterline/contracts';
import type { Deployment } from '@meterline/deployment';
import { WALL_CLOCK, type Lab } from '../harness/lab.ts';
import { SLICE_MS, pace, sentRate } from '../harness/pace.ts';
import { nowMs, percentile, until } from '../harness/timing.ts';
import { endsOf, produceAtPace, readTopic } from '../harness/topic.ts';
import { published, startWorkers } from '../harness/workers.ts';
import type { Figures } from '../results.ts';
import { countId, type UsageEvent } from '../workloads/events.ts';
import { BASE_CONFIG, isoTime, random } from '../workloads/workload.ts';

const COUNTS_PER_ACCOUNT_SECOND = 2;
const WARM_UP_SECONDS = 10;
const GIVE_UP_SECONDS = 120;
const ALERT_POLL_MS = 100;
const ACCESS_EVERY_MS = 10;
const ACCESS_AT_REST = 500;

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

/** Asks as a gateway would, over connections that stay open. Returns how long each answer took from when it was asked. */
async function askAccess(
  url: string,
  accounts: number,
  goesOn: (nth: number) => boolean,
  check?: (allowed: boolean) => void,
) {
  const agent = new Agent({ keepAlive: true });
  const ask = (nth: number) =>
    new Promise<number>((resolve, reject) => {
      const startMs = nowMs();
      const path = `/api/v1/accounts/${nameOf(random(nth, 0, 1) % accounts)}/access?sku=calls`;
      get(url + path, { agent }, (response) => {
        const timed = text(response).then((body) => {
          if (response.statusCode !== 200) throw new Error(`access answered ${response.statusCode}: ${body}`);
          check?.((JSON.parse(body) as { allowed: boolean }).allowed);
          return nowMs() - startMs;
        });
        resolve(timed);
      }).on('error', reject);
    });
  const asked: Promise<number>[] = [];
  await pace(async (nth) => void asked.push(ask(nth)), goesOn, ACCESS_EVERY_MS);
  return Promise.all(asked).finally(() => agent.destroy());
}

function mustBeBlocked(allowed: boolean): void {
  if (allowed) throw new Error('access was allowed to an account that is over its budget');
}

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
    const goesOn = () => delaysMs.size < accounts;
    const [sentPerSecond, loaded] = await Promise.all([
      offerCounts(deployment, budgets, crossedAtMs, goesOn),
      askAccess(url, accounts, goesOn).then((all) => all.slice((1000 * WARM_UP_SECONDS) / ACCESS_EVERY_MS)),
      watchAlerts(deployment, accounts, crossedAtMs, delaysMs),
    ]);
    await published(stack);
    const rested = await askAccess(url, accounts, (nth) => nth < ACCESS_AT_REST, mustBeBlocked);
    const delays = [...delaysMs.values()];
    return {
      sentPerSecond,
      p50Ms: percentile(delays, 0.5),
      p99Ms: percentile(delays, 0.99),
      accessP50Ms: percentile(loaded, 0.5),
      accessP99Ms: percentile(loaded, 0.99),
      restedAccessP99Ms: percentile(rested, 0.99),
    };
  }, WALL_CLOCK);
}
