import { findKafka, formatNode, type Jvm, nodeLaunch } from './kafka-jvm.ts';
import { capSettings, withMessageCap } from './kafka-policy.ts';
import { type Listener, loneNodeSettings, type Settings, writeSettings } from './kafka-settings.ts';
import { freeAddress } from './ports.ts';
import { type ServerProcess, supervise } from './supervise.ts';

export interface KafkaOptions {
  /** Broker settings, over the defaults. */
  settings?: Settings;
  /** `quick` starts soonest; `benchmark` has the optimising compiler and the collector that Kafka ships with. */
  jvm?: Jvm;
}

export interface LoneKafkaOptions extends KafkaOptions {
  /** Refuses larger messages, and topics that would allow them, as managed services do. */
  maxMessageBytes?: number;
}

export interface KafkaServer extends ServerProcess {
  /** The plaintext listener, as `host:port`. */
  brokers: string;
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

/** What a broker has beyond its plaintext listener. */
interface Extras {
  listeners?: Listener[];
  settings?: (dataDir: string) => Promise<Settings>;
  formatArgs?: string[];
}

export async function launchKafka(options: LoneKafkaOptions, extras: Extras): Promise<KafkaServer> {
  const { maxMessageBytes } = options;
  const kafka = maxMessageBytes ? await withMessageCap(await findKafka()) : await findKafka();
  const brokers = await freeAddress();
  const server = await supervise('Kafka', async (dataDir) => {
    await writeSettings(dataDir, {
      ...(await loneNodeSettings([{ name: 'PLAINTEXT', address: brokers }, ...(extras.listeners ?? [])])),
      ...SINGLE_BROKER_SETTINGS,
      ...(await extras.settings?.(dataDir)),
      ...(maxMessageBytes ? capSettings(maxMessageBytes) : {}),
      ...options.settings,
    });
    await formatNode(kafka, dataDir, { args: extras.formatArgs });
    return nodeLaunch(kafka, dataDir, options.jvm);
  });
  return Object.assign(server, { brokers });
}

/** One Apache Kafka node in KRaft mode, on loopback. */
export function startKafka(options: LoneKafkaOptions = {}): Promise<KafkaServer> {
  return launchKafka(options, {});
}
