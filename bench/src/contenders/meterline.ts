import type { Environment } from '@meterline/tests';
import type { Lab } from '../harness/lab.ts';
import { peakRssBytes } from '../harness/processes.ts';
import { redisMemory } from '../harness/redis.ts';
import { Stopwatch } from '../harness/stopwatch.ts';
import type { Topic } from '../harness/topic.ts';
import { eventsDone, published, startWorkers, stopWorkers, watchSettlements } from '../harness/workers.ts';
import type { Figures } from '../results.ts';
import { distinctEvents } from '../workloads/workload.ts';

/** With its keys deleted, a namespace is rebuilt from the start of its topic, and publishes every hour again. */
export async function rebuilding<T>(lab: Lab, { stack, answer }: Topic, run: () => Promise<T>): Promise<T> {
  const check = await watchSettlements(stack);
  try {
    const result = await run();
    await check(answer.once);
    return result;
  } finally {
    await stopWorkers(stack);
    await lab.clearRedis(stack.deployment.settings.namespace);
  }
}

export function meterline(lab: Lab, topic: Topic, workers: number, env: Environment = {}): Promise<Figures> {
  const { stack, answer, workload } = topic;
  return rebuilding(lab, topic, async () => {
    const { redis } = await lab.servers();
    const windowing = await startWorkers(stack, workers, env);
    const pids = stack.services.map(({ child }) => child.pid);
    const stopwatch = new Stopwatch(pids, redis);
    await published(stack, (role, statuses) => {
      for (const [shard, status] of statuses.entries()) {
        if (role === 'windowing' && status.seenAtMs) stopwatch.progress(shard, status.seenAtMs, eventsDone(status));
      }
      return stopwatch.sample();
    });
    return {
      ...(await stopwatch.stop(answer.events, lab.options.warmUp[workload.name])),
      peakRssBytes: Math.max(...windowing.map(({ child }) => peakRssBytes(child.pid))),
      ...(await redisMemory(redis, stack.deployment.settings.namespace)),
      distinctEvents: distinctEvents(workload),
    };
  });
}
