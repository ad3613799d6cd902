import { runProgram } from '../harness/java.ts';
import type { Lab } from '../harness/lab.ts';
import type { Topic } from '../harness/topic.ts';
import type { Figures } from '../results.ts';

/** kafkajs cannot ask a broker for the size of a log, so Kafka's own client does. */
export async function measureDisk(lab: Lab, { stack, answer }: Topic): Promise<Figures> {
  const [{ command, args }, { kafkaBrokers }] = await Promise.all([lab.java(), lab.servers()]);
  const { stdout } = await runProgram(command, [...args, 'LogSize', kafkaBrokers, stack.deployment.topics.usage]);
  return { bytesPerEvent: Number(stdout) / answer.events };
}
