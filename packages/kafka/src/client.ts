import type { Log } from '@meterline/runtime';
import { KafkaAdmin } from './admin.ts';
import type { LogRecord } from './batch-decoder.ts';
import { Cluster } from './cluster.ts';
import { createEndpoint } from './connection.ts';
import { KafkaClosedError } from './errors.ts';
import { GroupMember, type GroupOptions } from './group.ts';
import { Producer, type ProducerOptions } from './producer.ts';
import { PartitionReader } from './reader.ts';
import type { KafkaSettings } from './settings.ts';
import { Topology } from './topology.ts';

/** Meterline's way to Kafka. Nothing connects until it is used; each reader, producer and member has its own sockets. */
export class KafkaClient extends KafkaAdmin {
  readonly #log: Log;
  readonly #topology: Topology;
  readonly #adminCluster: Cluster;
  /** How to close each part, by the cluster that it runs on. */
  readonly #parts = new Map<Cluster, () => Promise<void>>();
  #closed = false;

  constructor(settings: KafkaSettings, log: Log) {
    const endpoint = createEndpoint(settings, log);
    const topology = new Topology(endpoint);
    const adminCluster = new Cluster(endpoint, topology);
    super(adminCluster);
    this.#log = log;
    this.#topology = topology;
    this.#adminCluster = adminCluster;
  }

  reader(topic: string, partition: number): PartitionReader {
    const cluster = this.#openCluster();
    const reader = new PartitionReader(cluster, topic, partition);
    this.#parts.set(cluster, () => reader.close());
    return reader;
  }

  producer(options?: ProducerOptions): Producer {
    const cluster = this.#openCluster();
    const producer = new Producer(cluster, options);
    this.#parts.set(cluster, () => producer.close());
    return producer;
  }

  /** Returns at once; the member joins in the background. */
  joinGroup(options: GroupOptions): GroupMember {
    const cluster = this.#openCluster();
    const member = new GroupMember(cluster, this.#log, options);
    this.#parts.set(cluster, () => member.leave());
    return member;
  }

  /** The committed records in `[from, to)`, in non-empty portions, up to the partition's end at the time of the call. */
  readRange(topic: string, partition: number, from: number, to = Infinity): AsyncIterable<LogRecord[]> {
    const end = this.endOffset(topic, partition);
    end.catch(() => undefined); // The iteration reports it.
    return this.#read(topic, partition, from, to, end);
  }

  /** The time of the batch that holds `offset`, which is not unpacked. Undefined if Kafka does not have it. */
  timeAt(topic: string, partition: number, offset: number): Promise<number | undefined> {
    return new PartitionReader(this.#adminCluster, topic, partition).timeAt(offset);
  }

  /** Finishes pending sends, leaves the groups and ends pending fetches. */
  async close(): Promise<void> {
    this.#closed = true;
    this.#adminCluster.close();
    await Promise.all([...this.#parts.values()].map((close) => close()));
    this.#topology.close();
  }

  async *#read(
    topic: string,
    partition: number,
    from: number,
    to: number,
    end: Promise<number>,
  ): AsyncGenerator<LogRecord[]> {
    const endOffset = await end;
    const limit = Math.min(to, endOffset);
    const reader = this.reader(topic, partition);
    try {
      // Past the stable end may be an open transaction, or nothing at all: the broker knows which.
      if (from > endOffset) await reader.fetch(from, { maxWaitMs: 0 });
      for (let offset = from; offset < limit;) {
        const { records, nextOffset } = await reader.fetch(offset);
        const wanted = nextOffset > limit ? records.filter((record) => record.offset < limit) : records;
        if (wanted.length > 0) yield wanted;
        offset = nextOffset;
      }
    } finally {
      await reader.close();
    }
  }

  #openCluster(): Cluster {
    if (this.#closed) throw new KafkaClosedError();
    for (const cluster of this.#parts.keys()) if (cluster.closed) this.#parts.delete(cluster);
    return this.#adminCluster.sibling();
  }
}
