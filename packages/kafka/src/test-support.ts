import { createLog, parseVariables } from '@meterline/runtime';
import { testEnv } from '@meterline/testing';
import type { LogRecord } from './batch-decoder.ts';
import { KafkaClient } from './client.ts';
import { KAFKA_NEEDS, kafkaSettings, kafkaVariables } from './settings.ts';

/** A client on the test broker, or the one that `env` names, with topics of its own and its log kept in memory. */
export function testKafka(env: Record<string, string | undefined> = {}) {
  const variables = testEnv(env);
  const settings = kafkaSettings(parseVariables(kafkaVariables, KAFKA_NEEDS, variables));
  const logLines: string[] = [];
  const log = createLog('test', 'trace', { write: (line) => logLines.push(line) });
  const kafka = new KafkaClient(settings, log);
  let topicCount = 0;

  async function newTopic(partitions = 1, config: Record<string, string> = {}): Promise<string> {
    const topic = `${variables.METERLINE_NAMESPACE}.${topicCount++}`;
    await kafka.createTopics([{ topic, partitions, config }]);
    return topic;
  }

  async function readAll(topic: string, partition = 0, from = 0, to?: number): Promise<LogRecord[]> {
    const portions: LogRecord[][] = [];
    for await (const records of kafka.readRange(topic, partition, from, to)) portions.push(records);
    return portions.flat();
  }

  return { kafka, brokers: settings.brokers, logLines, newTopic, readAll };
}

export const valuesOf = (records: LogRecord[]): string[] => records.map(({ value }) => String(value));

export const numbered = (count: number, padding = ''): string[] =>
  Array.from({ length: count }, (_, index) => `${index}${padding}`);
