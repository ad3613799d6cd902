import { BatchDecoder, type LogRecord } from './batch-decoder.ts';
import type { Cluster } from './cluster.ts';
import { hasType, KafkaClosedError, KafkaError, OffsetOutOfRangeError } from './errors.ts';
import { READ_COMMITTED, type FetchedPartition } from './kafkajs.ts';

export interface FetchOptions {
  /** How long the broker may wait for a first record. Default 500. */
  maxWaitMs?: number;
  /** Bytes asked of the broker; a call gives up to four times as many uncompressed, in whole batches. Default 1 MiB. */
  maxBytes?: number;
}

export interface FetchResult {
  records: LogRecord[];
  /** Where to fetch next. It passes transaction markers and aborted records even when `records` is empty. */
  nextOffset: number;
  /** The partition's last stable offset when the broker answered. */
  endOffset: number;
}

const MAX_EXPANSION = 4;

/** Reads the committed records of one partition, outside any group. Make one fetch at a time. */
export class PartitionReader {
  readonly #cluster: Cluster;
  readonly #topic: string;
  readonly #partition: number;
  /** Batches that were fetched but did not fit in the last result. */
  #leftover: BatchDecoder | undefined;

  constructor(cluster: Cluster, topic: string, partition: number) {
    this.#cluster = cluster;
    this.#topic = topic;
    this.#partition = partition;
  }

  async fetch(offset: number, { maxWaitMs = 500, maxBytes = 2 ** 20 }: FetchOptions = {}): Promise<FetchResult> {
    if (this.#cluster.closed) throw new KafkaClosedError();
    const leftover = this.#leftover;
    this.#leftover = undefined;
    const decoder =
      leftover?.nextOffset === offset
        ? leftover
        : new BatchDecoder(await this.#request(offset, Math.ceil(maxWaitMs), maxBytes), offset);
    const records = await decoder.take(maxBytes * MAX_EXPANSION).catch((cause: Error) => {
      throw new KafkaError(`Cannot ${this.#action(decoder.nextOffset)}: ${cause.message}`, { cause });
    });
    if (decoder.hasMore) this.#leftover = decoder;
    return { records, nextOffset: decoder.nextOffset, endOffset: decoder.endOffset };
  }

  async timeAt(offset: number): Promise<number | undefined> {
    try {
      return new BatchDecoder(await this.#request(offset, 0, 1), offset).nextTimeMs;
    } catch (error) {
      if (error instanceof OffsetOutOfRangeError) return undefined;
      throw error;
    }
  }

  /** A pending fetch rejects at once, with `KafkaClosedError`. */
  async close(): Promise<void> {
    this.#leftover = undefined;
    this.#cluster.close();
  }

  #action(offset: number): string {
    return `read ${this.#topic}, partition ${this.#partition}, at offset ${offset}`;
  }

  async #request(offset: number, maxWaitTime: number, maxBytes: number): Promise<FetchedPartition> {
    const topic = this.#topic;
    const partition = this.#partition;
    const topics = [{ topic, partitions: [{ partition, fetchOffset: String(offset), maxBytes }] }];
    try {
      return await this.#cluster.run(this.#action(offset), async () => {
        const leader = await this.#cluster.leader(topic, partition);
        const request = { raw: true, isolationLevel: READ_COMMITTED, maxWaitTime, maxBytes, topics } as const;
        // A broker that enforces a quota answers with no partitions, and kafkajs then holds back the next request.
        let fetched: FetchedPartition | undefined;
        while (!fetched) fetched = (await leader.fetch(request)).responses[0]?.partitions[0];
        return fetched;
      });
    } catch (error) {
      throw hasType(error, 'OFFSET_OUT_OF_RANGE') ? new OffsetOutOfRangeError(topic, partition, offset) : error;
    }
  }
}
