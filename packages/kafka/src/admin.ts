import { FAILOVER_PATIENCE_MS, type Cluster } from './cluster.ts';
import { hasType } from './errors.ts';
import { ConfigResourceTypes, READ_COMMITTED, type Broker } from './kafkajs.ts';
import type { Layout } from './reports.ts';

export interface TopicSpec {
  topic: string;
  partitions: number;
  /** Default 1. */
  replicas?: number;
  config?: Record<string, string>;
}

export interface PartitionOffset {
  partition: number;
  offset: number;
}

export interface PartitionBounds {
  partition: number;
  start: number;
  /** The last stable offset: the end of what a reader can get. */
  end: number;
}

const EARLIEST = -2;
const LATEST = -1;
const timeout = 20_000;

const ignoring =
  (type: string) =>
  (error: unknown): void => {
    if (!hasType(error, type)) throw error;
  };

const range = (count: number): number[] => Array.from({ length: count }, (_, index) => index);

function toOffsets(responses: { partitions: { partition: number; offset: string }[] }[]): PartitionOffset[] {
  return responses
    .flatMap(({ partitions }) => partitions.map(({ partition, offset }) => ({ partition, offset: Number(offset) })))
    .sort((a, b) => a.partition - b.partition);
}

/** Topics and their offsets. */
export class KafkaAdmin {
  readonly #cluster: Cluster;

  constructor(cluster: Cluster) {
    this.#cluster = cluster;
  }

  /** Creates the topics that are missing and leaves the others as they are. Resolves once all have leaders. */
  async createTopics(specs: readonly TopicSpec[]): Promise<void> {
    for (const { topic, partitions, replicas = 1, config = {} } of specs) {
      if ((await this.partitionCount(topic)) !== undefined) continue;
      const configEntries = Object.entries(config).map(([name, value]) => ({ name, value }));
      const topics = [{ topic, numPartitions: partitions, replicationFactor: replicas, configEntries }];
      await this.#askController(`create ${topic}`, (controller) => controller.createTopics({ topics, timeout })).catch(
        ignoring('TOPIC_ALREADY_EXISTS'),
      );
    }
    for (const { topic } of specs) await this.#awaitLeaders(topic, 0);
  }

  /** Raises the topic's partition count to `total`. */
  async addPartitions(topic: string, total: number): Promise<void> {
    if ((await this.partitionCount(topic)) !== total) {
      await this.#askController(`give ${topic} ${total} partitions`, (controller) =>
        controller.createPartitions({ topicPartitions: [{ topic, count: total }], timeout }),
      );
    }
    await this.#awaitLeaders(topic, total);
  }

  /** Topics that do not exist are passed over. */
  async deleteTopics(topics: readonly string[]): Promise<void> {
    for (const topic of topics) {
      if ((await this.partitionCount(topic)) === undefined) continue;
      await this.#askController(`delete ${topic}`, (controller) =>
        controller.deleteTopics({ topics: [topic], timeout }),
      ).catch(ignoring('UNKNOWN_TOPIC_OR_PARTITION'));
    }
  }

  /** Undefined when the topic does not exist. */
  async partitionCount(topic: string): Promise<number | undefined> {
    return (await this.describe(topic)).layout?.length;
  }

  /** How many brokers are up, and the topic's partitions if it exists. */
  describe(topic: string): Promise<{ brokerCount: number; layout: Layout | undefined }> {
    return this.#cluster.run(`look up ${topic}`, async () => {
      const reports = await this.#cluster.reports(topic, 0);
      return {
        brokerCount: reports.brokers.filter((one) => !reports.isGone(one)).length,
        layout: reports.layout(topic),
      };
    });
  }

  offsets(topic: string): Promise<PartitionBounds[]> {
    return this.#cluster.run(`read the offsets of ${topic}`, async () => {
      const partitions = range((await this.#cluster.layout(topic, 0)).length);
      const starts = await this.#listOffsets(topic, partitions, EARLIEST);
      const ends = await this.#listOffsets(topic, partitions, LATEST);
      return partitions.map((partition) => ({ partition, start: starts(partition), end: ends(partition) }));
    });
  }

  /** The last stable offset of one partition, whatever the state of the others. */
  endOffset(topic: string, partition: number): Promise<number> {
    return this.#cluster.run(`read the end of ${topic}, partition ${partition}`, async () => {
      await this.#cluster.layout(topic, 0);
      return (await this.#listOffsets(topic, [partition], LATEST))(partition);
    });
  }

  /** Every setting in force for the topic, defaults included. */
  topicConfig(topic: string): Promise<Record<string, string>> {
    return this.#cluster.run(`read the configuration of ${topic}`, async () => {
      const broker = await this.#cluster.anyBroker();
      const { resources } = await broker.describeConfigs({
        resources: [{ type: ConfigResourceTypes.TOPIC, name: topic }],
      });
      const entries = resources.flatMap(({ configEntries }) => configEntries);
      return Object.fromEntries(entries.map(({ configName, configValue }) => [configName, configValue ?? '']));
    });
  }

  /** The group's committed offsets. A partition with none is left out. */
  groupOffsets(groupId: string, topic: string): Promise<PartitionOffset[]> {
    return this.#cluster.run(`read the offsets of group ${groupId} on ${topic}`, async () => {
      const partitions = (await this.#cluster.layout(topic, 0)).map((_, partition) => ({ partition }));
      const coordinator = await this.#cluster.coordinator(groupId);
      const { responses } = await coordinator.offsetFetch({ groupId, topics: [{ topic, partitions }] });
      return toOffsets(responses).filter(({ offset }) => offset >= 0);
    });
  }

  /** Deletes the partition's records below `offset`. */
  async deleteRecords(topic: string, partition: number, offset: number): Promise<void> {
    await this.#cluster.run(`delete records of ${topic}, partition ${partition}`, async () => {
      const { broker } = await this.#cluster.leader(topic, partition);
      await broker.deleteRecords({ topics: [{ topic, partitions: [{ partition, offset: String(offset) }] }] });
    });
  }

  #askController(action: string, ask: (controller: Broker) => Promise<unknown>): Promise<unknown> {
    return this.#cluster.run(action, async () => ask(await this.#cluster.controller()));
  }

  /** Metadata names a leader before that broker is ready, so each leader is asked something that only it can answer. */
  async #awaitLeaders(topic: string, minCount: number): Promise<void> {
    const ask = async (): Promise<unknown> => {
      const { length } = await this.#cluster.layout(topic, 0);
      return this.#listOffsets(topic, range(Math.max(length, minCount)), LATEST);
    };
    await this.#cluster.run(`find the leaders of ${topic}`, ask, { patienceMs: FAILOVER_PATIENCE_MS });
  }

  async #listOffsets(topic: string, partitions: number[], timestamp: number): Promise<(partition: number) => number> {
    const wanted = partitions.map((partition) => ({ topic, partition, timestamp }));
    const found = await this.#cluster.askLeaders(wanted, async (leader, share) => {
      const topics = [{ topic, partitions: share }];
      return toOffsets((await leader.listOffsets({ isolationLevel: READ_COMMITTED, topics })).responses);
    });
    const offsets = new Map(found.map(({ partition, offset }) => [partition, offset]));
    return (partition) => {
      const offset = offsets.get(partition);
      if (offset === undefined) throw new Error(`the broker gave no offset for partition ${partition}`);
      return offset;
    };
  }
}
