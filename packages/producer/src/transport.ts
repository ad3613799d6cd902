import { AvroCodec } from '@meterline/avro';
import {
  asError,
  avroOrJson,
  missingTopicMessage,
  openConnection,
  wholeNumber,
  type ConnectionOptions,
} from '@meterline/deployment/client';
import { COMPRESSIONS, KafkaError, homePartition, type KafkaClient, type Producer } from '@meterline/kafka';
import { ProducerError } from './errors.ts';
import type { UsageEvent } from './events.ts';

export interface TransportOptions extends ConnectionOptions {
  /** Default: `avro` where a schema registry is set, else `json`. */
  format?: 'json' | 'avro' | undefined;
  /** Default: `METERLINE_SCHEMA_REGISTRY_URL`. */
  schemaRegistryUrl?: string | undefined;
  /** Default `snappy`. */
  compression?: 'none' | 'gzip' | 'snappy' | 'lz4' | 'zstd' | undefined;
  /** The shard count fixed at `meterline init`, if partitions were added since. Default: the partition count. */
  shards?: number | undefined;
}

/** Answers that no wait will change: an operator has to act. */
const REFUSAL = /AUTHORIZATION_FAILED|AUTHENTICATION_FAILED|UNSUPPORTED_|TOO_LARGE|INVALID_RECORD|INVALID_TOPIC/;

/** Writes batches to the usage topic. Its calls reject with a `ProducerError`. */
export class Transport {
  readonly #topic: string;
  readonly #kafka: KafkaClient;
  readonly #producer: Producer;
  readonly #codec: AvroCodec | undefined;
  readonly #shards: number | undefined;
  #checked = false;

  constructor(options: TransportOptions) {
    const { settings, kafka } = openConnection(options);
    const { schemaRegistry } = settings;
    const { format = schemaRegistry ? 'avro' : 'json', compression = 'snappy', shards } = options;
    if (format !== 'json' && format !== 'avro') throw new RangeError('format must be json or avro');
    if (!COMPRESSIONS.includes(compression))
      throw new RangeError(`compression must be one of ${COMPRESSIONS.join(', ')}`);
    if (format === 'avro' && !schemaRegistry) {
      throw new RangeError('Avro needs a schema registry: set METERLINE_SCHEMA_REGISTRY_URL or schemaRegistryUrl');
    }
    this.#topic = `${settings.namespace}.usage`;
    this.#kafka = kafka;
    this.#producer = kafka.producer({ compression });
    this.#codec = format === 'avro' && schemaRegistry ? new AvroCodec(schemaRegistry) : undefined;
    this.#shards = shards === undefined ? undefined : wholeNumber('shards', shards, 1);
  }

  /** Finds the topic and registers the schema. */
  async check(): Promise<void> {
    const topic = this.#topic;
    const partitions = await this.#explained(this.#kafka.partitionCount(topic));
    if (partitions === undefined) throw new ProducerError('missing_topic', missingTopicMessage(topic));
    if (this.#shards !== undefined && this.#shards > partitions) {
      throw new ProducerError('refused', `shards is ${this.#shards}, but ${topic} has ${partitions} partitions`);
    }
    if (this.#codec) await this.#explained(this.#codec.register(topic));
    this.#checked = true;
  }

  async send(events: readonly UsageEvent[]): Promise<void> {
    if (!this.#checked) await this.check();
    const [topic, codec, shards] = [this.#topic, this.#codec, this.#shards];
    const messages = events.map(({ account, json }) => ({
      topic,
      key: account,
      value: codec ? avroOrJson(codec, json, JSON.parse(json)) : json,
      partition: shards === undefined ? undefined : homePartition(account, shards),
    }));
    await this.#explained(this.#producer.send(messages));
  }

  /** Ends a send in progress at once. */
  async close(): Promise<void> {
    this.#producer.abort();
    await this.#kafka.close();
  }

  async #explained<T>(request: Promise<T>): Promise<T> {
    try {
      return await request;
    } catch (cause) {
      const { message } = asError(cause);
      const type = (cause instanceof KafkaError && cause.type) || '';
      if (type === 'UNKNOWN_TOPIC_OR_PARTITION') this.#checked = false;
      const refused = REFUSAL.test(type) || /authentication failed/i.test(message);
      throw new ProducerError(refused ? 'refused' : 'unavailable', message, { cause });
    }
  }
}
