import { uniqueName, type Lab } from '../harness/lab.ts';
import { RIVAL_SCRIPT } from '../harness/paths.ts';
import type { Topic } from '../harness/topic.ts';
import type { NodeRival } from '../rivals/job.ts';
import { checkTotals, type Totals } from '../workloads/answer.ts';
import { ownersOf } from '../workloads/workload.ts';
import type { Contender } from './contender.ts';
import { runRival } from './rival-run.ts';

function run(kind: NodeRival, lab: Lab, topic: Topic, processes: number, name = uniqueName()) {
  return runRival(lab, topic, {
    name,
    usesRedis: kind === 'per-event-redis',
    commands: (job) =>
      Array.from({ length: processes }, (_, lane) => [
        process.execPath,
        ...[RIVAL_SCRIPT, kind, job, String(lane), String(processes)],
      ]),
  });
}

/** It sums nothing, so its only total is the number of events that it decoded. */
export const ceiling =
  (kind: NodeRival): Contender =>
  (lab, topic, processes) =>
    run(kind, lab, topic, processes);

export const perEventRedis: Contender = async (lab, topic, processes) => {
  const { redis } = await lab.servers();
  const name = uniqueName();
  try {
    const figures = await run('per-event-redis', lab, topic, processes, name);
    const totals: Totals = new Map();
    for (const account of new Set(ownersOf(topic.workload).map((owner) => owner.account))) {
      const sums = await redis.hgetall(`${name}:${account}`);
      for (const [field, sum] of Object.entries(sums)) totals.set(`${account}|${field}`, BigInt(sum));
    }
    checkTotals('The per-event Redis design', totals, topic.answer.once);
    return figures;
  } finally {
    await lab.clearRedis(name);
  }
};
