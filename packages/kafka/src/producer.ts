import { randomInt } from 'node:crypto';
import { encodeBatch, type RecordContent } from './batch-encoder.ts';
import type { Cluster } from './cluster.ts';
import type { Compression } from './compression.ts';
import { homePartition } from './home-partition.ts';
import type { Broker } from './kafkajs.ts';

export interface OutgoingMessage extends RecordContent {
  topic: string;
  /** Default: murmur2 of the key. Messages of one send with neither go to one partition, picked at random. */
  partition?: number;
}

/** Where the first of a send's messages to this partition was written. */
export interface SendResult {
  topic: string;
  partition: number;
  baseOffset: number;
}

export interface ProducerOptions {
  /** Default `snappy`, the cheapest to read. */
  compression?: Compression;
}

/** The messages of one send that go to one partition. */
interface Lane extends SendResult {
  messages: OutgoingMessage[];
  sentCount: number;
}

interface Session {
  producerId: bigint;
  producerEpoch: number;
  sequences: Map<string, number>;
}

interface EncodedBatch {
  topic: string;
  partition: number;
  encodedBatch: Buffer;
  lane: Lane;
}

const MAX_ROUND_BYTES = 8 * 2 ** 20;
const REPLICATION_TIMEOUT_MS = 20_000;

async function produce(leader: Broker, batches: EncodedBatch[]): Promise<EncodedBatch[]> {
  const topics = [...new Set(batches.map(({ topic }) => topic))];
  const topicData = topics.map((topic) => ({ topic, partitions: batches.filter((batch) => batch.topic === topic) }));
  const answer = await leader.produce({ acks: -1, timeout: REPLICATION_TIMEOUT_MS, topicData });
  for (const { topic, partition, lane } of batches) {
    const { partitions } = answer.topics.find(({ topicName }) => topicName === topic) ?? {};
    const written = partitions?.find((entry) => entry.partition === partition);
    if (!written) throw new Error(`the broker did not acknowledge partition ${partition}`);
    if (lane.baseOffset < 0) lane.baseOffset = Number(written.baseOffset);
  }
  return batches;
}

/**
 * An idempotent producer that waits for all in-sync replicas. A retry inside a send repeats the same bytes, which the
 * broker writes once. A send that rejects may have written some of its messages, and the next takes a new identity.
 */
export class Producer {
  readonly #cluster: Cluster;
  readonly #compression: Compression;
  #session: Session | undefined;
  /** Resolves after the last send, with whether it failed. */
  #queue = Promise.resolve(false);

  constructor(cluster: Cluster, { compression = 'snappy' }: ProducerOptions = {}) {
    this.#cluster = cluster;
    this.#compression = compression;
  }

  /** Gives one result for each partition written to. Sends run one after another, in the order of the calls. */
  send(messages: readonly OutgoingMessage[]): Promise<SendResult[]> {
    const calledAtMs = performance.now();
    // Behind a send that failed, the wait counts towards this one's patience, so that an outage does not pile them up.
    const sent = this.#queue.then((failed) => this.#deliver(messages, failed ? calledAtMs : undefined));
    this.#queue = sent.then(
      () => false,
      () => {
        this.#session = undefined;
        return true;
      },
    );
    return sent;
  }

  /**
   * Encodes a send ahead of time, and gives the function that makes it. Call these functions one after another, in the
   * order that they were given, and make no other send meanwhile.
   */
  async prepare(messages: readonly OutgoingMessage[]): Promise<() => Promise<void>> {
    const lanes = await this.#route(messages);
    const rounds: EncodedBatch[][] = [];
    for await (const batches of this.#rounds(lanes)) rounds.push(batches);
    for (const lane of lanes) lane.messages = [];
    return async () => {
      for (const batches of rounds) await this.#write(batches);
    };
  }

  /** Lets the sends made so far finish first. */
  async close(): Promise<void> {
    await this.#queue;
    this.#cluster.close();
  }

  /** Makes the pending sends reject at once. */
  abort(): void {
    this.#cluster.close();
  }

  async #deliver(messages: readonly OutgoingMessage[], sinceMs: number | undefined): Promise<SendResult[]> {
    const lanes = await this.#route(messages, sinceMs);
    for await (const batches of this.#rounds(lanes)) await this.#write(batches, sinceMs);
    return lanes.map(({ topic, partition, baseOffset }) => ({ topic, partition, baseOffset }));
  }

  async *#rounds(lanes: Lane[]): AsyncGenerator<EncodedBatch[]> {
    for (let open = lanes; open.length > 0; open = open.filter((lane) => lane.sentCount < lane.messages.length)) {
      yield await this.#encodeRound(open, (this.#session ??= await this.#openSession()));
    }
  }

  async #write(batches: EncodedBatch[], sinceMs?: number): Promise<void> {
    const topics = [...new Set(batches.map(({ topic }) => topic))].join(', ');
    await this.#cluster.run(`write to ${topics}`, () => this.#cluster.askLeaders(batches, produce), { sinceMs });
  }

  async #route(messages: readonly OutgoingMessage[], sinceMs?: number): Promise<Lane[]> {
    const lanes: Lane[] = [];
    const topics = new Map<string, { count: number; keyless: number; lanes: Lane[] }>();
    for (const message of messages) {
      const { topic, key } = message;
      let route = topics.get(topic);
      if (!route) {
        const { length: count } = await this.#cluster.run(`write to ${topic}`, () => this.#cluster.layout(topic), {
          sinceMs,
        });
        topics.set(topic, (route = { count, keyless: randomInt(count), lanes: [] }));
      }
      const partition =
        message.partition ?? (key === undefined || key === null ? route.keyless : homePartition(key, route.count));
      let lane = route.lanes[partition];
      if (!lane)
        lanes.push((lane = route.lanes[partition] = { topic, partition, baseOffset: -1, messages: [], sentCount: 0 }));
      lane.messages.push(message);
    }
    return lanes;
  }

  async #openSession(): Promise<Session> {
    const { producerId, producerEpoch } = await this.#cluster.run('start a producer', async () =>
      (await this.#cluster.anyBroker()).initProducerId({ transactionalId: null, transactionTimeout: 60_000 }),
    );
    return { producerId: BigInt(producerId), producerEpoch, sequences: new Map() };
  }

  /** Encodes the next batch of each lane. A partition never has two batches in flight, so none can overtake. */
  async #encodeRound(lanes: Lane[], { producerId, producerEpoch, sequences }: Session): Promise<EncodedBatch[]> {
    const batches: EncodedBatch[] = [];
    let roundBytes = 0;
    for (const lane of lanes) {
      const { topic, partition } = lane;
      const baseSequence = sequences.get(`${topic}/${partition}`) ?? 0;
      const identity = { producerId, producerEpoch, baseSequence };
      const { batch, count } = await encodeBatch(lane.messages, lane.sentCount, identity, this.#compression);
      sequences.set(`${topic}/${partition}`, (baseSequence + count) % 2 ** 31);
      lane.sentCount += count;
      batches.push({ topic, partition, encodedBatch: batch, lane });
      roundBytes += batch.length;
      if (roundBytes >= MAX_ROUND_BYTES) break;
    }
    return batches;
  }
}
