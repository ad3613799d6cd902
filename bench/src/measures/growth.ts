import { meterline } from '../contenders/meterline.ts';
import type { Lab } from '../harness/lab.ts';
import { withTopic } from '../harness/topic.ts';
import type { Figures } from '../results.ts';
import { COARSE_STEP_SECONDS, type Workload } from '../workloads/workload.ts';

/** Sets a run of one-second heartbeats against a tenth as many over the same resource-hours. */
export async function measureGrowth(lab: Lab, workload: Workload, { redisBytes = NaN }: Figures): Promise<Figures> {
  const coarse = { ...workload, stepSeconds: COARSE_STEP_SECONDS };
  const tenth = await withTopic(lab, coarse, 'json', async (topic) => meterline(lab, await topic(), 1));
  const tenthBytes = tenth.redisBytes ?? NaN;
  return { redisBytes, tenthBytes, growth: redisBytes / tenthBytes };
}
