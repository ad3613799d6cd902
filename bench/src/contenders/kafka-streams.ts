import { uniqueName } from '../harness/lab.ts';
import { readTopic } from '../harness/topic.ts';
import { checkTotals, type Totals } from '../workloads/answer.ts';
import type { Contender } from './contender.ts';
import { runRival } from './rival-run.ts';

/** The throughput collector, with a heap that never has to grow. */
const JVM_FLAGS = ['-Xms2g', '-Xmx2g', '-XX:+UseParallelGC'];

export const kafkaStreams =
  (deduplicate: boolean): Contender =>
  async (lab, topic, threads) => {
    const { deployment } = topic.stack;
    const { command, args } = await lab.java();
    const name = uniqueName();
    const figures = await runRival(lab, topic, {
      name,
      commands: (job) => [[command, ...JVM_FLAGS, ...args, 'HourlySums', job, String(threads), String(deduplicate)]],
      // The offsets are committed in the same transaction as the sums.
      async isPublished() {
        const offsets = await deployment.kafka.groupOffsets(name, deployment.topics.usage);
        return topic.ends.every((end, at) =>
          offsets.some(({ partition, offset }) => partition === at && offset >= end),
        );
      },
    });
    const [sums, ids] = [`${name}-sums-changelog`, `${name}-ids-changelog`];
    const totals: Totals = new Map();
    await readTopic(deployment, sums, [], (key, value) => totals.set(String(key), value.readBigInt64BE()));
    await deployment.kafka.deleteTopics(deduplicate ? [sums, ids] : [sums]);
    checkTotals('Kafka Streams', totals, deduplicate ? topic.answer.once : topic.answer.withRepeats);
    return figures;
  };
