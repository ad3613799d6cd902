// A namespace's Redis keys and Kafka records, as JSON.
import { isUtf8 } from 'node:buffer';
import { readSettings, topicsOf } from '@meterline/deployment';
import { KafkaClient, type OutgoingMessage } from '@meterline/kafka';
import { createLog } from '@meterline/runtime';
import { eventually, type Environment, type Stack } from '../support/index.ts';
import { onShardKeys } from '../support/recovery.ts';

/** Signatures cover both, so a snapshot can be loaded only under these. */
export const IDENTITY = {
  METERLINE_NAMESPACE: 'format-fixture',
  METERLINE_SECRET: 'signs the fixture, and nothing else',
};

type Bytes = string | { base64: string };
type Fields = Record<string, Bytes>;

export interface Snapshot {
  shards: number;
  redis: Record<string, Fields>;
  /** Each partition's, in order from offset 0. */
  records: { topic: string; partition: number; key: string | null; value: Bytes; headers: Fields }[];
}

const toJson = (bytes: Buffer): Bytes =>
  isUtf8(bytes) && !bytes.includes(0) ? bytes.toString() : { base64: bytes.toString('base64') };
const toBuffer = (bytes: Bytes) =>
  typeof bytes === 'string' ? Buffer.from(bytes) : Buffer.from(bytes.base64, 'base64');
const mapValues = <From, To>(fields: Record<string, From>, convert: (value: From) => To) =>
  Object.fromEntries(Object.entries(fields).map(([name, value]) => [name, convert(value)]));

export async function takeSnapshot(stack: Stack): Promise<Snapshot> {
  const { kafka, redis, topics, shards, shardNumbers } = stack.deployment;
  const snapshot: Snapshot = { shards, redis: {}, records: [] };
  for (const shard of shardNumbers) {
    const keys = (await onShardKeys(stack, shard, 'return keys')) as string[];
    // The set of changed accounts is a hint, not state.
    for (const key of keys.filter((one) => !one.endsWith('}:changed')).sort())
      snapshot.redis[key] = mapValues(await redis.hgetallBuffer(key), toJson);
  }
  for (const topic of Object.values(topics)) {
    for (const { partition } of await kafka.offsets(topic)) {
      for await (const records of kafka.readRange(topic, partition, 0)) {
        for (const { key, value, headers = {} } of records) {
          const content = { value: value ? toJson(value) : '', headers: mapValues(headers, toJson) };
          snapshot.records.push({ topic, partition, key: key && String(key), ...content });
        }
      }
    }
  }
  return snapshot;
}

/** Makes the namespace's topics anew, with these records. Without any, it only deletes them. */
export async function replaceTopics(env: Environment, snapshot?: Snapshot): Promise<void> {
  const kafka = new KafkaClient(readSettings(env).kafka, createLog('test', 'silent'));
  const topics = topicsOf(IDENTITY.METERLINE_NAMESPACE);
  try {
    await kafka.deleteTopics(Object.values(topics));
    for (const topic of Object.values(topics))
      await eventually('a deletion', async () => (await kafka.partitionCount(topic)) === undefined);
    if (!snapshot) return;
    const config = { 'message.timestamp.type': 'LogAppendTime' };
    await kafka.createTopics(
      Object.values(topics).map((topic) => ({
        topic,
        config,
        partitions: topic === topics.config ? 1 : snapshot.shards,
      })),
    );
    const toMessage = ({ value, headers, ...rest }: Snapshot['records'][number]): OutgoingMessage => ({
      ...rest,
      value: toBuffer(value),
      headers: mapValues(headers, toBuffer),
    });
    await kafka.producer().send(snapshot.records.map(toMessage));
  } finally {
    await kafka.close();
  }
}

export async function loadRedis({ deployment }: Stack, { redis }: Snapshot): Promise<void> {
  for (const [key, fields] of Object.entries(redis)) await deployment.redis.hset(key, mapValues(fields, toBuffer));
}
