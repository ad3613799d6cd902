import { setTimeout as sleep } from 'node:timers/promises';
import { runProgram } from '../harness/java.ts';
import { WALL_CLOCK, type Lab } from '../harness/lab.ts';
import { nowMs } from '../harness/timing.ts';
import type { Topic } from '../harness/topic.ts';
import { published, startWorkers } from '../harness/workers.ts';
import type { Figures } from '../results.ts';
import { BASE_CONFIG, DAY_SECONDS } from '../workloads/workload.ts';

/** kafkajs cannot ask a broker for the size of a log, so Kafka's own client does. */
async function logBytes(lab: Lab, topics: string[]): Promise<number> {
  const [{ command, args }, { kafkaBrokers }] = await Promise.all([lab.java(), lab.servers()]);
  return Number((await runProgram(command, [...args, 'LogSize', kafkaBrokers, ...topics])).stdout);
}

export async function measureDisk(lab: Lab, { stack, answer }: Topic): Promise<Figures> {
  return { bytesPerEvent: (await logBytes(lab, [stack.deployment.topics.usage])) / answer.events };
}

/** What the topics of a namespace grow by on the wall clock, with both workers running and no usage. */
export function measureIdle(lab: Lab): Promise<Figures> {
  const { idleSeconds, shards } = lab.options;
  return lab.withStack(async (stack) => {
    const sample = async () => ({ bytes: await logBytes(lab, Object.values(stack.deployment.topics)), atMs: nowMs() });
    await stack.apply({ ...BASE_CONFIG, accounts: { idle: {} } });
    await startWorkers(stack, 1);
    await published(stack);
    await sleep(250 * idleSeconds);
    const before = await sample();
    await sleep(1000 * idleSeconds);
    const after = await sample();
    await published(stack);
    return { shards, bytesPerDay: ((after.bytes - before.bytes) * 1000 * DAY_SECONDS) / (after.atMs - before.atMs) };
  }, WALL_CLOCK);
}
