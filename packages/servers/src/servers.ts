import { startGroup } from './group.ts';
import { type KafkaOptions, startKafka } from './kafka.ts';
import { startRedisCluster } from './redis-groups.ts';
import { startRedis } from './redis.ts';

export interface ServersOptions {
  /** Also provide a schema registry. */
  registry?: boolean;
  /** Start a three-node Redis Cluster, whatever Redis the environment names. */
  redisCluster?: boolean;
  /** JVM flags of a native Kafka. */
  jvm?: KafkaOptions['jvm'];
  /** Where servers that already run are named. Default: the process's environment. */
  env?: Record<string, string | undefined>;
}

export interface Servers {
  /** Comma-separated `host:port`. */
  kafkaBrokers: string;
  redisUrl: string;
  schemaRegistryUrl?: string;
  /** The same addresses as METERLINE_* settings. */
  env: Record<string, string>;
  /** Stops the servers that this call started, and removes their data. */
  stop(): Promise<void>;
}

export function startServers(options: ServersOptions = {}): Promise<Servers> {
  const named = options.env ?? process.env;
  return startGroup(async (add) => {
    const [kafkaBrokers, redisUrl] = await Promise.all([
      named.METERLINE_KAFKA_BROKERS || add(startKafka({ jvm: options.jvm })).then((kafka) => kafka.brokers),
      options.redisCluster
        ? add(startRedisCluster()).then((cluster) => cluster.url)
        : named.METERLINE_REDIS_URL || add(startRedis()).then((redis) => redis.url),
    ]);
    return { kafkaBrokers, redisUrl, env: { METERLINE_KAFKA_BROKERS: kafkaBrokers, METERLINE_REDIS_URL: redisUrl } };
  });
}
