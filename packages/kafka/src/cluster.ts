import { setMaxListeners } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { Connection, formatAddress, type Endpoint } from './connection.ts';
import { KafkaClosedError, KafkaError } from './errors.ts';
import {
  createErrorFromCode,
  errorType,
  isRetriable,
  unwrapError,
  type Address,
  type Broker,
  type Metadata,
} from './kafkajs.ts';

const UNKNOWN_TOPIC_OR_PARTITION = 3;
const LEADER_NOT_AVAILABLE = 5;
const RETRY_DELAYS_MS = [50, 100, 200, 400, 800, 1600];
const LAYOUT_MAX_AGE_MS = 10_000;

/** The leader of each partition of a topic, where it has one. */
type Layout = (Address | undefined)[];

/** A private set of connections, at most one per broker, and what it has learnt about who leads what. */
export class Cluster {
  readonly #endpoint: Endpoint;
  readonly #connections = new Map<string, Connection>();
  readonly #layouts = new Map<string, { layout: Layout; readAtMs: number }>();
  readonly #closing = new AbortController();
  #discovered: Address[] = [];
  #generation = 0;

  constructor(endpoint: Endpoint) {
    this.#endpoint = endpoint;
    setMaxListeners(0, this.#closing.signal);
  }

  get closed(): boolean {
    return this.#closing.signal.aborted;
  }

  /** Runs `request`, and again for about three seconds while it fails for a passing reason. */
  async run<T>(action: string, request: () => Promise<T>, delaysMs: readonly number[] = RETRY_DELAYS_MS): Promise<T> {
    for (let attempt = 0; ; attempt++) {
      const generation = this.#generation;
      try {
        return await request();
      } catch (thrown) {
        if (this.closed) throw new KafkaClosedError();
        const error = unwrapError(thrown);
        const type = errorType(error);
        this.#layouts.clear();
        // With no answer from the broker, the sockets cannot be trusted. Requests that fail together reset them once.
        if (type === undefined && generation === this.#generation) this.#disconnect();
        const delayMs = delaysMs[attempt];
        if (delayMs === undefined || !isRetriable(error)) throw this.#explain(action, error, type);
        await this.pause(delayMs);
      }
    }
  }

  /** Waits, but not beyond `close`. */
  async pause(delayMs: number): Promise<void> {
    await sleep(delayMs, undefined, { signal: this.#closing.signal }).catch(() => undefined);
  }

  broker(address: Address): Promise<Broker> {
    if (this.closed) return Promise.reject(new KafkaClosedError());
    const key = formatAddress(address);
    let connection = this.#connections.get(key);
    if (!connection || connection.lost) {
      connection = new Connection(address, this.#endpoint);
      this.#connections.set(key, connection);
    }
    return connection.ready;
  }

  async anyBroker(): Promise<Broker> {
    for (const connection of this.#connections.values()) if (!connection.lost) return connection.ready;
    const known = [...this.#endpoint.seeds, ...this.#discovered];
    const candidates = [...new Map(known.map((address) => [formatAddress(address), address])).values()];
    // Each reset starts at another broker, so that one which accepts connections and then hangs is passed over.
    candidates.push(...candidates.splice(0, this.#generation % candidates.length));
    let failure: unknown;
    for (const address of candidates) {
      try {
        return await this.broker(address);
      } catch (error) {
        failure = error;
      }
    }
    throw failure;
  }

  async metadata(topic: string): Promise<Metadata> {
    const metadata = await (await this.anyBroker()).metadata([topic], { keepErrors: true });
    this.#discovered = metadata.brokers;
    return metadata;
  }

  /** Asks a broker for the topic's layout. Gives undefined when there is no such topic. */
  async readLayout(topic: string): Promise<Layout | undefined> {
    const { brokers, topicMetadata } = await this.metadata(topic);
    const [found] = topicMetadata;
    if (!found || found.topicErrorCode === UNKNOWN_TOPIC_OR_PARTITION) return undefined;
    if (found.topicErrorCode !== 0) throw createErrorFromCode(found.topicErrorCode);
    const layout = found.partitionMetadata
      .toSorted((a, b) => a.partitionId - b.partitionId)
      .map(({ leader }) => brokers.find(({ nodeId }) => nodeId === leader));
    this.#layouts.set(topic, { layout, readAtMs: performance.now() });
    return layout;
  }

  async layout(topic: string, maxAgeMs = LAYOUT_MAX_AGE_MS): Promise<Layout> {
    const cached = this.#layouts.get(topic);
    if (cached && performance.now() - cached.readAtMs < maxAgeMs) return cached.layout;
    const layout = await this.readLayout(topic);
    if (!layout) throw createErrorFromCode(UNKNOWN_TOPIC_OR_PARTITION);
    return layout;
  }

  async leader(topic: string, partition: number): Promise<Broker> {
    const layout = await this.layout(topic, Infinity);
    const address = layout[partition];
    if (address) return this.broker(address);
    throw createErrorFromCode(partition in layout ? LEADER_NOT_AVAILABLE : UNKNOWN_TOPIC_OR_PARTITION);
  }

  /** Sends each leader one request for its share of `items`, and waits for all of them even when one fails. */
  async askLeaders<Item extends { topic: string; partition: number }, Answer>(
    items: readonly Item[],
    ask: (leader: Broker, share: Item[]) => Promise<Answer[]>,
  ): Promise<Answer[]> {
    const shares = new Map<Broker, Item[]>();
    for (const item of items) {
      const leader = await this.leader(item.topic, item.partition);
      shares.set(leader, [...(shares.get(leader) ?? []), item]);
    }
    const requests = [...shares].map(([leader, share]) => ask(leader, share));
    await Promise.allSettled(requests);
    return (await Promise.all(requests)).flat();
  }

  async coordinator(groupId: string): Promise<Broker> {
    const { coordinator } = await (await this.anyBroker()).findGroupCoordinator({ groupId, coordinatorType: 0 });
    return this.broker(coordinator);
  }

  close(): void {
    this.#closing.abort();
    this.#disconnect();
  }

  #disconnect(): void {
    this.#generation++;
    for (const connection of this.#connections.values()) connection.destroy();
    this.#connections.clear();
  }

  #explain(action: string, error: unknown, type: string | undefined): KafkaError {
    const reason = error instanceof Error ? error.message : String(error);
    const where = type ?? `Kafka at ${this.#endpoint.seeds.map(formatAddress).join(',')}`;
    return new KafkaError(`Cannot ${action}: ${reason} (${where})`, { type, cause: error });
  }
}
