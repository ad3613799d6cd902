import type { AvroCodec } from '@meterline/avro';
import { OUTPUT_TOPICS, type OutputEvent, type OutputType } from '@meterline/contracts';
import { homePartition, type KafkaClient, type OutgoingMessage, type Producer } from '@meterline/kafka';
import { SettingsError, type Log } from '@meterline/runtime';
import { PartitionStore, toOutgoing, type RedisClient, type Role, type OutboxMessage } from '@meterline/store';
import { Connections, requireSecret } from './connections.ts';
import type { Settings } from './settings.ts';
import { controlMessage, type Control } from './control.ts';
import type { Signer } from './signer.ts';
import type { Topics } from './topics.ts';

/** Without it, a CloudEvents SDK takes a record for binary mode. */
const STRUCTURED_MODE = { 'content-type': 'application/cloudevents+json' };

/** One initialized namespace. */
export class Deployment {
  readonly settings: Settings;
  readonly log: Log;
  readonly topics: Topics;
  readonly signer: Signer;
  readonly kafka: KafkaClient;
  readonly producer: Producer;
  readonly avro: AvroCodec | undefined;
  readonly redis: RedisClient;

  constructor(
    private readonly connections: Connections,
    readonly shards: number,
  ) {
    ({ settings: this.settings, log: this.log, topics: this.topics, signer: this.signer } = connections);
    ({ kafka: this.kafka, producer: this.producer, avro: this.avro, redis: this.redis } = connections);
  }

  /** With `needsSecret`, it refuses to open without one. Reading outputs and state needs none. */
  static async open(settings: Settings, log: Log, { needsSecret = false } = {}): Promise<Deployment> {
    if (needsSecret) requireSecret(settings);
    const connections = await Connections.open(settings, log);
    try {
      const shards = await connections.readShards();
      if (shards === undefined)
        throw new SettingsError(`namespace ${settings.namespace} is not set up: run "meterline init"`);
      return new Deployment(connections, shards);
    } catch (error) {
      await connections.close();
      throw error;
    }
  }

  get shardNumbers(): number[] {
    return Array.from({ length: this.shards }, (_, shard) => shard);
  }

  /** An account's shard, which is also its partition in every topic. */
  homeOf(account: string): number {
    return homePartition(account, this.shards);
  }

  store(role: Role, partition: number): PartitionStore {
    return new PartitionStore(this.redis, this.settings.namespace, role, partition);
  }

  /** Both workers' state of one shard. */
  storesOf(shard: number): Record<'windowing' | 'monthClose', PartitionStore> {
    return { windowing: this.store('windowing', shard), monthClose: this.store('month-close', shard) };
  }

  /** Appends control records to the usage topic, for the shards given. */
  async sendControl(controls: (shard: number) => Control[], shards = this.shardNumbers): Promise<void> {
    const { signer, topics } = this;
    await this.producer.send(
      shards.flatMap((shard) => controls(shard).map((control) => controlMessage(signer, topics.usage, shard, control))),
    );
  }

  /** An event out, as the worker of an input partition publishes it. */
  outputMessage(event: OutputEvent, partition: number): OutboxMessage {
    return {
      topic: this.topics[OUTPUT_TOPICS[event.type]],
      partition: event.subject ? this.homeOf(event.subject) : partition % this.shards,
      key: event.subject ?? null,
      value: Buffer.from(JSON.stringify(event)),
    };
  }

  /** A message as Kafka gets it. The content type is added only here, so it is the same whichever format stored it. */
  outgoing(message: OutboxMessage): OutgoingMessage {
    const isOutput = Object.values(OUTPUT_TOPICS).some((name) => this.topics[name] === message.topic);
    return toOutgoing(isOutput ? { ...message, headers: { ...message.headers, ...STRUCTURED_MODE } } : message);
  }

  /** The events of a type that Kafka still has, each id once; in order for any one account. */
  async *readOutputs<Type extends OutputType>(
    type: Type,
    { account }: { account?: string | undefined } = {},
  ): AsyncGenerator<Extract<OutputEvent, { type: Type }>> {
    const topic = this.topics[OUTPUT_TOPICS[type]];
    const wanted = account === undefined ? undefined : Buffer.from(account);
    for (const { partition, start, end } of await this.kafka.offsets(topic)) {
      if (account !== undefined && partition !== this.homeOf(account)) continue;
      const seen = new Set<string>();
      for await (const records of this.kafka.readRange(topic, partition, start, end)) {
        for (const { key, value } of records) {
          if (!value || (wanted && !key?.equals(wanted))) continue;
          const event = JSON.parse(value.toString()) as Extract<OutputEvent, { type: Type }>;
          if (seen.size < seen.add(event.id).size) yield event;
        }
      }
    }
  }

  close(): Promise<void> {
    return this.connections.close();
  }
}
