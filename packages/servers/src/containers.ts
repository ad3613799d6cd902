import type * as Testcontainers from 'testcontainers';
import { KAFKA_VERSION } from './kafka-jvm.ts';
import { SINGLE_BROKER_SETTINGS } from './kafka.ts';
import { freePort } from './ports.ts';
import { APICURIO_VERSION, CONFLUENT_API_PATH } from './registry.ts';

type Library = typeof Testcontainers;

export interface Started {
  address: string;
  stop(): Promise<unknown>;
}

/** One way to start each server. */
export type Launcher = Record<'kafka' | 'redis' | 'registry', () => Promise<Started>>;

const START_TIMEOUT_MS = 180_000;

async function run(
  container: Testcontainers.GenericContainer,
  port: number,
  url = (at: string) => at,
): Promise<Started> {
  const started = await container.withStartupTimeout(START_TIMEOUT_MS).start();
  return { address: url(`${started.getHost()}:${started.getMappedPort(port)}`), stop: () => started.stop() };
}

async function kafka({ GenericContainer, Wait, getContainerRuntimeClient }: Library): Promise<Started> {
  // The broker tells clients its address, so the outside port must be known before it starts.
  const port = await freePort();
  const { host } = (await getContainerRuntimeClient()).info.containerRuntime;
  const settings = {
    ...SINGLE_BROKER_SETTINGS,
    'node.id': 1,
    'process.roles': 'broker,controller',
    'controller.quorum.voters': '1@localhost:9093',
    'controller.listener.names': 'CONTROLLER',
    'inter.broker.listener.name': 'INTERNAL',
    listeners: 'OUTSIDE://:9092,CONTROLLER://:9093,INTERNAL://:9094',
    'advertised.listeners': `OUTSIDE://${host}:${port},INTERNAL://localhost:9094`,
    'listener.security.protocol.map': 'OUTSIDE:PLAINTEXT,CONTROLLER:PLAINTEXT,INTERNAL:PLAINTEXT',
  };
  const env = Object.entries(settings).map(([name, value]): [string, string] => [
    `KAFKA_${name.toUpperCase().replaceAll('.', '_')}`,
    String(value),
  ]);
  const container = new GenericContainer(`apache/kafka:${KAFKA_VERSION}`)
    .withEnvironment(Object.fromEntries(env))
    .withExposedPorts({ container: 9092, host: port })
    .withWaitStrategy(Wait.forLogMessage(/Kafka Server started/));
  return run(container, 9092);
}

function redis({ GenericContainer, Wait }: Library): Promise<Started> {
  const container = new GenericContainer('redis:7.4')
    .withCommand(['redis-server', '--appendonly', 'yes', '--maxmemory-policy', 'noeviction'])
    .withExposedPorts(6379)
    .withWaitStrategy(Wait.forLogMessage(/Ready to accept connections/));
  return run(container, 6379, (at) => `redis://${at}`);
}

function registry({ GenericContainer, Wait }: Library): Promise<Started> {
  const container = new GenericContainer(`apicurio/apicurio-registry-mem:${APICURIO_VERSION}`)
    .withEnvironment({ REGISTRY_RULES_GLOBAL_COMPATIBILITY: 'BACKWARD' })
    .withExposedPorts(8080)
    .withWaitStrategy(Wait.forHttp(`${CONFLUENT_API_PATH}/subjects`, 8080));
  return run(container, 8080, (at) => `http://${at}${CONFLUENT_API_PATH}`);
}

/** Undefined where testcontainers is not installed. */
export async function containerLauncher(): Promise<Launcher | undefined> {
  // The bundler does not follow a name in a variable.
  const name = 'testcontainers';
  try {
    const library = (await import(/* @vite-ignore */ name)) as Library;
    return { kafka: () => kafka(library), redis: () => redis(library), registry: () => registry(library) };
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ERR_MODULE_NOT_FOUND') return undefined;
    throw error;
  }
}
