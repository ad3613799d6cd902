import type { Lab } from '../harness/lab.ts';
import { redisMemory } from '../harness/redis.ts';
import { produce, tick } from '../harness/topic.ts';
import { published, startWorkers } from '../harness/workers.ts';
import type { Figures } from '../results.ts';
import type { UsageEvent } from '../workloads/events.ts';
import { DAY_SECONDS, HOUR_SECONDS, configOf, isoTime, ownersOf, workloadOf } from '../workloads/workload.ts';

const RESOURCES = 100;
const START = Date.UTC(2026, 0, 1) / 1000;

/** Resources in accounts of ten report every hour, and never change. All of Redis counts, invoices too. */
export function measureSteady(lab: Lab): Promise<Figures> {
  const { steadyDays: days } = lab.options;
  const workload = workloadOf('a', RESOURCES, { resources: RESOURCES });
  const hourOf = (start: number) =>
    ownersOf(workload).map(({ account: subject, resource }): UsageEvent => {
      const data = { resource, sku: 'cpu', quantity: '1', end: isoTime(start + HOUR_SECONDS) };
      return {
        specversion: '1.0',
        id: resource,
        source: 'bench',
        type: 'usage.interval',
        subject,
        time: isoTime(start),
        data,
      };
    });
  return lab.withStack(async (stack) => {
    const { deployment } = stack;
    await stack.apply(configOf(workload));
    for (let day = START; day < START + days * DAY_SECONDS; day += DAY_SECONDS) {
      await produce(deployment, [Array.from({ length: 24 }, (_, hour) => hourOf(day + hour * HOUR_SECONDS)).flat()]);
      await tick(deployment, day + DAY_SECONDS);
    }
    await tick(deployment, START + days * DAY_SECONDS + 2 * HOUR_SECONDS);
    await startWorkers(stack, 1);
    await published(stack);
    const { redisBytes } = await redisMemory((await lab.servers()).redis, deployment.settings.namespace);
    const settled = await stack.outputs('period.settled');
    const seconds = settled.flatMap(({ data }) => data.records).reduce((sum, record) => sum + Number(record.amount), 0);
    if (seconds !== RESOURCES * days * DAY_SECONDS) throw new Error(`${seconds} seconds were settled in ${days} days`);
    return { days, bytesPerResourceHour: redisBytes / (RESOURCES * days * 24) };
  });
}
