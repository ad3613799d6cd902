import { createLog, parseVariables } from '@meterline/runtime';
import { testEnv } from '@meterline/testing';
import kafkajs from 'kafkajs';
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

/** Lets a user do these things. A name that ends in `*` is a prefix. `brokers` must take the caller for a super user. */
export async function allow(
  brokers: string,
  user: string,
  rules: { resource: string; name: string; operation: string }[],
): Promise<void> {
  const { AclOperationTypes, AclPermissionTypes, AclResourceTypes, ResourcePatternTypes } = kafkajs;
  const admin = new kafkajs.Kafka({ brokers: [brokers], logLevel: kafkajs.logLevel.NOTHING }).admin();
  const constant = (word: string) => word.replace(/\B[A-Z]/g, '_$&').toUpperCase();
  const acl = rules.map(({ resource, name, operation }) => ({
    principal: `User:${user}`,
    host: '*',
    resourceType: AclResourceTypes[constant(resource) as 'TOPIC'],
    resourceName: name.replace(/\*$/, ''),
    resourcePatternType: name.endsWith('*') ? ResourcePatternTypes.PREFIXED : ResourcePatternTypes.LITERAL,
    operation: AclOperationTypes[constant(operation) as 'READ'],
    permissionType: AclPermissionTypes.ALLOW,
  }));
  await admin.connect();
  await admin.createAcls({ acl }).finally(() => admin.disconnect());
}
