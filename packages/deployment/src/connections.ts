import { AvroCodec } from '@meterline/avro';
import { KafkaClient, type Producer } from '@meterline/kafka';
import { SettingsError, type Log } from '@meterline/runtime';
import { connectRedis, type RedisClient } from '@meterline/store';
import type { Settings } from './settings.ts';
import { readControl, type Control } from './control.ts';
import { Signer } from './signer.ts';
import { topicsOf, type Topics } from './topics.ts';

/** The clients and names that one namespace's commands and services share. */
export class Connections {
  readonly topics: Topics;
  readonly signer: Signer;
  readonly kafka: KafkaClient;
  readonly producer: Producer;
  readonly avro: AvroCodec | undefined;

  private constructor(
    readonly settings: Settings,
    readonly log: Log,
    readonly redis: RedisClient,
  ) {
    this.topics = topicsOf(settings.namespace);
    this.signer = new Signer(settings.namespace, settings.secrets, settings.lostSecrets);
    this.kafka = new KafkaClient(settings.kafka, log);
    this.producer = this.kafka.producer();
    this.avro = settings.schemaRegistry && new AvroCodec(settings.schemaRegistry);
  }

  static async open(settings: Settings, log: Log): Promise<Connections> {
    return new Connections(
      settings,
      log,
      await connectRedis(settings.redisUrl, { log, tlsCaFile: settings.redisTlsCaFile }),
    );
  }

  /** The shard count that `init` fixed, or undefined before it has run. A secret that is set must be the right one. */
  async readShards(): Promise<number | undefined> {
    const { kafka, topics, settings } = this;
    if ((await kafka.partitionCount(topics.config)) === undefined) return undefined;
    for await (const [record] of kafka.readRange(topics.config, 0, 0, 1)) {
      if (!record?.value) continue;
      const manifest =
        settings.secrets.length > 0
          ? readControl(this.signer, topics.config, 0, record)
          : (JSON.parse(record.value.toString()) as Control);
      if (manifest?.type === 'manifest') return manifest.shards;
      throw new SettingsError(
        `namespace ${settings.namespace} was initialized with another secret. Set METERLINE_SECRET to it, or if it was rotated, list it in METERLINE_OLD_SECRETS`,
      );
    }
    return undefined;
  }

  async close(): Promise<void> {
    await this.kafka.close();
    this.redis.disconnect();
  }
}

export function requireSecret({ secrets }: Settings): void {
  if (secrets.length > 0) return;
  throw new SettingsError(
    'METERLINE_SECRET must be set. It signs configuration, payments and ticks; make one with "openssl rand -hex 32", and keep it',
  );
}
