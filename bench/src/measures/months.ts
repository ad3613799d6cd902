import type { Lab } from '../harness/lab.ts';
import { rssBytes } from '../harness/processes.ts';
import { redisMemory } from '../harness/redis.ts';
import { produce, tick } from '../harness/topic.ts';
import { published, startWorkers, watchSettlements } from '../harness/workers.ts';
import type { Figures } from '../results.ts';
import { knownAnswer } from '../workloads/answer.ts';
import { arrivals } from '../workloads/events.ts';
import { configOf, workloadOf } from '../workloads/workload.ts';

const dayOf = (month: number, day: number) => Date.UTC(2026, month, day, 12) / 1000;

/** One worker lives through the months. Each has its share of (a)'s events in one burst, and is then closed. */
export function measureMonths(lab: Lab): Promise<Figures> {
  const { events, months } = lab.options;
  const burst = (month: number) => workloadOf('a', events / months, { middle: dayOf(month, 15) });
  return lab.withStack(async (stack) => {
    const { deployment } = stack;
    const { redis } = await lab.servers();
    await stack.apply(configOf(burst(0)));
    const [worker] = await startWorkers(stack, 1);
    const figures: Figures = { months };
    for (let month = 1; month <= months; month++) {
      const check = await watchSettlements(stack);
      await produce(deployment, arrivals(burst(month - 1)));
      await tick(deployment, dayOf(month, 2));
      await published(stack);
      figures[`rssBytes${month}`] = rssBytes(worker?.child.pid);
      figures[`redisBytes${month}`] = (await redisMemory(redis, deployment.settings.namespace)).redisBytes;
      await check(knownAnswer(burst(month - 1)).once);
    }
    return figures;
  });
}
