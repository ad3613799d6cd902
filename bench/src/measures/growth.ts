import { rebuilding } from '../contenders/meterline.ts';
import type { Lab } from '../harness/lab.ts';
import { redisMemory } from '../harness/redis.ts';
import { withTopic } from '../harness/topic.ts';
import { published, startWorkers } from '../harness/workers.ts';
import type { Figures } from '../results.ts';
import { COARSE_STEP_SECONDS, type Workload } from '../workloads/workload.ts';

/** Sets a run of one-second heartbeats against a tenth as many over the same resource-hours. */
export async function measureGrowth(lab: Lab, workload: Workload, { redisBytes = NaN }: Figures): Promise<Figures> {
  const coarse = { ...workload, stepSeconds: COARSE_STEP_SECONDS };
  const tenthBytes = await withTopic(lab, coarse, 'json', async (load) => {
    const topic = await load();
    return rebuilding(lab, topic, async () => {
      await startWorkers(topic.stack, 1);
      await published(topic.stack);
      return (await redisMemory((await lab.servers()).redis, topic.stack.deployment.settings.namespace)).redisBytes;
    });
  });
  return { redisBytes, tenthBytes, growth: redisBytes / tenthBytes };
}
