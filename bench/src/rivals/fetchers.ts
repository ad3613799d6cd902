import { readSettings } from '@meterline/deployment';
import { CODECS, KafkaClient } from '@meterline/kafka';
import { createLog } from '@meterline/runtime';
import kafkajs from 'kafkajs';
import type { Fetcher } from './job.ts';

/** Meterline's own reader, used as its workers use it. */
export const fetchWithReader: Fetcher = ({ brokers, redisUrl, topic, ends }, partitions, handle) => {
  const settings = readSettings({ METERLINE_KAFKA_BROKERS: brokers, METERLINE_REDIS_URL: redisUrl });
  const kafka = new KafkaClient(settings.kafka, createLog('rival', 'warn'));
  const follow = async (partition: number) => {
    for await (const { records, nextOffset } of kafka.reader(topic, partition).follow(0)) {
      await handle(records);
      records.length = 0;
      if (nextOffset >= (ends[partition] ?? 0)) return;
    }
  };
  return Promise.all(partitions.map(follow));
};

/** kafkajs's `eachBatch`. Each process has a group of its own, so that no rebalance falls into the run. */
export const fetchWithKafkajs: Fetcher = async ({ name, brokers, topic, ends }, partitions, handle) => {
  kafkajs.CompressionCodecs[kafkajs.CompressionTypes.Snappy] = () => CODECS.snappy;
  const kafka = new kafkajs.Kafka({ brokers: brokers.split(','), logLevel: kafkajs.logLevel.NOTHING });
  const consumer = kafka.consumer({ groupId: `${name}-${partitions[0]}`, maxWaitTimeInMs: 100 });
  await consumer.connect();
  await consumer.subscribe({ topic, fromBeginning: true });
  const open = new Set(partitions);
  return new Promise<void>((resolve, reject) => {
    consumer.on(consumer.events.CRASH, ({ payload }) => payload.restart || reject(payload.error));
    const eachBatch: kafkajs.EachBatchHandler = async ({ batch }) => {
      if (!open.has(batch.partition)) return consumer.pause([{ topic, partitions: [batch.partition] }]);
      await handle(batch.messages);
      if (Number(batch.lastOffset()) + 1 >= (ends[batch.partition] ?? 0)) open.delete(batch.partition);
      if (open.size === 0) resolve();
    };
    consumer.run({ autoCommit: false, eachBatch }).catch(reject);
  });
};
