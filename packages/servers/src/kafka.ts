import { randomBytes } from 'node:crypto';
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { makeCertificate } from './certificate.ts';
import { findJava, mavenClasspath, QUICK_JVM_FLAGS } from './java.ts';
import { freePort, HOST } from './ports.ts';
import { run } from './run.ts';
import { type ServerProcess, supervise } from './supervise.ts';

export const KAFKA_VERSION = '4.1.2';

type Settings = Record<string, string | number | boolean>;

export interface KafkaOptions {
  /** Broker settings, over the defaults. */
  settings?: Settings;
  /** `quick` starts soonest; `benchmark` has the optimising compiler and the collector that Kafka ships with. */
  jvm?: 'quick' | 'benchmark';
}

export interface KafkaServer extends ServerProcess {
  /** The plaintext listener, as `host:port`. */
  brokers: string;
}

export interface SecureKafkaServer extends KafkaServer {
  tlsBrokers: string;
  /** SASL without TLS. Both SASL listeners take PLAIN, SCRAM-SHA-256 and SCRAM-SHA-512. */
  saslBrokers: string;
  saslTlsBrokers: string;
  caFile: string;
  username: string;
  password: string;
}

export const SINGLE_BROKER_SETTINGS: Settings = {
  'auto.create.topics.enable': false,
  'group.initial.rebalance.delay.ms': 0,
  'group.min.session.timeout.ms': 1000,
  'offsets.topic.num.partitions': 2,
  'offsets.topic.replication.factor': 1,
  'transaction.state.log.num.partitions': 2,
  'transaction.state.log.replication.factor': 1,
  'transaction.state.log.min.isr': 1,
  'share.coordinator.state.topic.replication.factor': 1,
  'share.coordinator.state.topic.min.isr': 1,
  'log.cleaner.dedupe.buffer.size': 16 * 1024 * 1024,
  // After SIGKILL, a broker can register again only when its old session has run out.
  'broker.heartbeat.interval.ms': 500,
  'broker.session.timeout.ms': 6000,
};

const JVM_FLAGS = {
  quick: QUICK_JVM_FLAGS,
  benchmark: ['-Xms1g', '-Xmx1g', '-XX:+UseG1GC', '-XX:MaxGCPauseMillis=20', '-XX:InitiatingHeapOccupancyPercent=35'],
};

const QUIET_FLAGS = [
  '-XX:-UsePerfData',
  '-Dorg.slf4j.simpleLogger.defaultLogLevel=warn',
  '-Dorg.slf4j.simpleLogger.log.kafka.server.KafkaRaftServer=info',
];

const SCRAM = ['SCRAM-SHA-256', 'SCRAM-SHA-512'];

const address = async () => `${HOST}:${await freePort()}`;

/** What a broker has beyond its plaintext listener. */
interface Extras {
  /** Addresses by security protocol. */
  listeners?: Record<string, string>;
  settings?: (dataDir: string) => Promise<Settings>;
  formatArgs?: string[];
}

function nodeSettings(dataDir: string, listeners: Record<string, string>, controller: string): Settings {
  const advertised = Object.entries(listeners).map(([protocol, at]) => `${protocol}://${at}`);
  return {
    'process.roles': 'broker,controller',
    'node.id': 1,
    'controller.quorum.voters': `1@${controller}`,
    'controller.listener.names': 'CONTROLLER',
    listeners: [...advertised, `CONTROLLER://${controller}`].join(),
    'advertised.listeners': advertised.join(),
    'listener.security.protocol.map': [
      ...Object.keys(listeners).map((p) => `${p}:${p}`),
      'CONTROLLER:PLAINTEXT',
    ].join(),
    'log.dirs': join(dataDir, 'log'),
  };
}

async function launch(options: KafkaOptions, extras: Extras): Promise<KafkaServer> {
  const java = await findJava();
  const jars = await mavenClasspath([`org.apache.kafka:kafka_2.13:${KAFKA_VERSION}`, 'org.slf4j:slf4j-simple:1.7.36']);
  const brokers = await address();
  const server = await supervise('Kafka', async (dataDir) => {
    const settings = {
      ...nodeSettings(dataDir, { PLAINTEXT: brokers, ...extras.listeners }, await address()),
      ...SINGLE_BROKER_SETTINGS,
      ...(await extras.settings?.(dataDir)),
      ...options.settings,
    };
    const file = join(dataDir, 'server.properties');
    await writeFile(
      file,
      Object.entries(settings).map(([name, value]) => `${name}=${value}\n`),
    );
    const common = [...QUIET_FLAGS, `-Djava.io.tmpdir=${dataDir}`, '-cp', jars];
    const format = ['format', '--config', file, `--cluster-id=${randomBytes(16).toString('base64url')}`];
    await run(java, [
      ...JVM_FLAGS.quick,
      ...common,
      'kafka.tools.StorageTool',
      ...format,
      ...(extras.formatArgs ?? []),
    ]);
    const args = [...JVM_FLAGS[options.jvm ?? 'quick'], ...common, 'kafka.Kafka', file];
    return { command: java, args, ready: /Kafka Server started/ };
  });
  return Object.assign(server, { brokers });
}

/** One Apache Kafka node in KRaft mode, on loopback. */
export function startKafka(options: KafkaOptions = {}): Promise<KafkaServer> {
  return launch(options, {});
}

function saslSettings(username: string, password: string): Settings {
  const modules = 'org.apache.kafka.common.security';
  const settings: Settings = { 'sasl.enabled.mechanisms': ['PLAIN', ...SCRAM].join() };
  for (const listener of ['sasl_plaintext', 'sasl_ssl']) {
    const key = (mechanism: string) => `listener.name.${listener}.${mechanism.toLowerCase()}.sasl.jaas.config`;
    settings[key('PLAIN')] = `${modules}.plain.PlainLoginModule required user_${username}="${password}";`;
    for (const mechanism of SCRAM) settings[key(mechanism)] = `${modules}.scram.ScramLoginModule required;`;
  }
  return settings;
}

/** As `startKafka`, with TLS and SASL listeners too. The certificate and the password are made for this run. */
export async function startSecureKafka(options: KafkaOptions = {}): Promise<SecureKafkaServer> {
  const [username, password] = ['meterline', randomBytes(16).toString('hex')];
  const [tlsBrokers, saslBrokers, saslTlsBrokers] = [await address(), await address(), await address()];
  let caFile = '';
  const server = await launch(options, {
    listeners: { SSL: tlsBrokers, SASL_PLAINTEXT: saslBrokers, SASL_SSL: saslTlsBrokers },
    formatArgs: SCRAM.flatMap((mechanism) => ['--add-scram', `${mechanism}=[name=${username},password=${password}]`]),
    settings: async (dataDir) => {
      const { certFile, bundleFile } = await makeCertificate(dataDir);
      caFile = certFile;
      return { 'ssl.keystore.type': 'PEM', 'ssl.keystore.location': bundleFile, ...saslSettings(username, password) };
    },
  });
  return Object.assign(server, { tlsBrokers, saslBrokers, saslTlsBrokers, caFile, username, password });
}
