import { containerLauncher, type Launcher } from './containers.ts';
import { dockerAnswers, type Environment } from './docker-engine.ts';
import { startGroup } from './group.ts';
import { type KafkaOptions, startKafka } from './kafka.ts';
import { startRedisCluster } from './redis-groups.ts';
import { startRedis } from './redis.ts';
import { startRegistry } from './registry.ts';

export interface ServersOptions {
  /** Also provide a schema registry. */
  registry?: boolean;
  /** Start a three-node Redis Cluster, whatever Redis the environment names. */
  redisCluster?: boolean;
  /** JVM flags of a native Kafka. */
  jvm?: KafkaOptions['jvm'];
  /** Where servers that already run are named. Default: the process's environment. */
  env?: Environment;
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

function nativeLauncher({ jvm }: ServersOptions): Launcher {
  return {
    kafka: () => startKafka({ jvm }).then(({ brokers, stop }) => ({ address: brokers, stop })),
    redis: () => startRedis().then(({ url, stop }) => ({ address: url, stop })),
    registry: () => startRegistry().then(({ url, stop }) => ({ address: url, stop })),
  };
}

async function chooseLauncher(env: Environment, options: ServersOptions): Promise<Launcher> {
  const choice = env.METERLINE_SERVERS || 'auto';
  if (!['auto', 'native', 'docker'].includes(choice)) {
    throw new Error(`METERLINE_SERVERS is "${choice}"; it must be auto, native or docker`);
  }
  const useDocker = choice === 'docker' || (choice === 'auto' && (await dockerAnswers(env)));
  const containers = useDocker ? await containerLauncher() : undefined;
  if (choice === 'docker' && !containers) throw new Error('METERLINE_SERVERS=docker needs the testcontainers package');
  return containers ?? nativeLauncher(options);
}

/** Each server is the one that the environment names; or else a container, where Docker answers; or else native. */
export function startServers(options: ServersOptions = {}): Promise<Servers> {
  const named = options.env ?? process.env;
  let launcher: Promise<Launcher> | undefined;
  return startGroup(async (add) => {
    const start = async (server: keyof Launcher) => {
      launcher ??= chooseLauncher(named, options);
      return (await add(launcher.then((launch) => launch[server]()))).address;
    };
    const [kafkaBrokers, redisUrl, schemaRegistryUrl] = await Promise.all([
      named.METERLINE_KAFKA_BROKERS || start('kafka'),
      options.redisCluster
        ? add(startRedisCluster()).then(({ url }) => url)
        : named.METERLINE_REDIS_URL || start('redis'),
      named.METERLINE_SCHEMA_REGISTRY_URL || (options.registry ? start('registry') : undefined),
    ]);
    const env: Record<string, string> = { METERLINE_KAFKA_BROKERS: kafkaBrokers, METERLINE_REDIS_URL: redisUrl };
    if (schemaRegistryUrl) env.METERLINE_SCHEMA_REGISTRY_URL = schemaRegistryUrl;
    return { kafkaBrokers, redisUrl, schemaRegistryUrl, env };
  });
}
