import { setImmediate as nextTurn } from 'node:timers/promises';
import { BatchDecoder, type LogRecord } from './batch-decoder.ts';
import type { Cluster } from './cluster.ts';
import { hasType, KafkaClosedError, KafkaError, OffsetOutOfRangeError } from './errors.ts';
import { READ_COMMITTED, errorType, type FetchedPartition } from './kafkajs.ts';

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
const MAX_WAIT_MS = 500;
const MAX_BYTES = 2 ** 20;
const PORTION_BYTES = 2 ** 18;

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

  async fetch(
    offset: number,
    { maxWaitMs = MAX_WAIT_MS, maxBytes = MAX_BYTES }: FetchOptions = {},
  ): Promise<FetchResult> {
    if (this.#cluster.closed) throw new KafkaClosedError();
    const leftover = this.#leftover;
    this.#leftover = undefined;
    const decoder =
      leftover?.nextOffset === offset
        ? leftover
        : new BatchDecoder(await this.#request(offset, Math.ceil(maxWaitMs), maxBytes), offset);
    const result = await this.#take(decoder, maxBytes * MAX_EXPANSION);
    if (decoder.hasMore) this.#leftover = decoder;
    return result;
  }

  /**
   * Everything from `offset` on, without end; an idle partition gives an empty result now and then. Only the network
   * runs ahead. A portion is small and is decoded in a turn of its own, so that its records are done with before other
   * partitions' are made, and die young: keeping them would cost a quarter of the time in garbage collection.
   */
  async *follow(offset: number): AsyncGenerator<FetchResult, never> {
    let [from, request] = [offset, this.#request(offset, 0, MAX_BYTES)];
    for (;;) {
      const decoder = new BatchDecoder(await request, from);
      do {
        await nextTurn();
        const result = await this.#take(decoder, PORTION_BYTES);
        if (!decoder.hasMore) {
          request = this.#request((from = result.nextOffset), MAX_WAIT_MS, MAX_BYTES);
          request.catch(() => undefined); // It is reported when it is awaited.
        }
        yield result;
      } while (decoder.hasMore);
    }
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

  async #take(decoder: BatchDecoder, budgetBytes: number): Promise<FetchResult> {
    const records = await decoder.take(budgetBytes).catch((cause: Error) => {
      throw new KafkaError(`Cannot ${this.#action(decoder.nextOffset)}: ${cause.message}`, { cause });
    });
    return { records, nextOffset: decoder.nextOffset, endOffset: decoder.endOffset };
  }

  #action(offset: number): string {
    return `read ${this.#topic}, partition ${this.#partition}, at offset ${offset}`;
  }

  async #request(offset: number, maxWaitTime: number, maxBytes: number): Promise<FetchedPartition> {
    try {
      return await this.#cluster.run(this.#action(offset), () => this.#askLeader(offset, maxWaitTime, maxBytes));
    } catch (error) {
      throw hasType(error, 'OFFSET_OUT_OF_RANGE')
        ? new OffsetOutOfRangeError(this.#topic, this.#partition, offset)
        : error;
    }
  }

  /** A deposed leader that has not heard of it lacks the newer offsets, so that answer is checked with the others. */
  async #askLeader(offset: number, maxWaitTime: number, maxBytes: number): Promise<FetchedPartition> {
    const [cluster, topic, partition] = [this.#cluster, this.#topic, this.#partition];
    const { broker, leadership } = await cluster.leader(topic, partition);
    const wanted = { partition, currentLeaderEpoch: leadership.epoch, fetchOffset: String(offset), maxBytes };
    const topics = [{ topic, partitions: [wanted] }];
    const request = { raw: true, isolationLevel: READ_COMMITTED, maxWaitTime, maxBytes, topics } as const;
    let fetched: FetchedPartition | undefined;
    try {
      // A broker that enforces a quota answers with no partitions, and kafkajs then holds back the next request.
      while (!fetched) fetched = (await broker.fetch(request)).responses[0]?.partitions[0];
    } catch (error) {
      if (errorType(error) === 'OFFSET_OUT_OF_RANGE') await cluster.confirm(topic, partition, leadership, 0);
      throw error;
    }
    return fetched;
  }
}
