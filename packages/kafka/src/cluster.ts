import { setMaxListeners } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { Connections, formatAddress, type Endpoint } from './connection.ts';
import { KafkaClosedError, KafkaError } from './errors.ts';
import { createErrorFromCode, errorType, isRetriable, unwrapError, type Broker } from './kafkajs.ts';
import { UNKNOWN_TOPIC_OR_PARTITION, type Layout, type Leadership, type Reports } from './reports.ts';
import type { Topology } from './topology.ts';

const LEADER_NOT_AVAILABLE = 5;
/** With Kafka's defaults, a lost broker's partitions have new leaders after 9 to 13 seconds. */
export const FAILOVER_PATIENCE_MS = 30_000;
/** For what is more likely a mistake than a failover: no broker answers, or the topic is missing. */
const SHORT_PATIENCE_MS = 3000;
const LONGEST_RETRY_DELAY_MS = 500;
const LAYOUT_MAX_AGE_MS = 5000;

export interface RunOptions {
  /** How long to go on trying, whatever the passing reason. */
  patienceMs?: number;
  /** Since when the caller has waited. Default: since the first failure. */
  sinceMs?: number | undefined;
}

/** A private set of connections, at most one per broker, which follows the client's topology. */
export class Cluster {
  readonly #endpoint: Endpoint;
  readonly #topology: Topology;
  readonly #connections: Connections;
  readonly #closing = new AbortController();
  /** A broker that the cluster has given up on may never answer, so its requests are failed, and go to another. */
  readonly #dropGone = () => this.#connections.drop((address) => this.#topology.reports.isGone(address));
  #generation = 0;

  constructor(endpoint: Endpoint, topology: Topology) {
    this.#endpoint = endpoint;
    this.#topology = topology;
    this.#connections = new Connections(endpoint);
    topology.listeners.add(this.#dropGone);
    setMaxListeners(0, this.#closing.signal);
  }

  get closed(): boolean {
    return this.#closing.signal.aborted;
  }

  /** Another set of connections to the same cluster. */
  sibling(): Cluster {
    return new Cluster(this.#endpoint, this.#topology);
  }

  /** Runs `request`, and again while it fails for a passing reason: for long enough to outlast a failover. */
  async run<T>(action: string, request: () => Promise<T>, { patienceMs, sinceMs }: RunOptions = {}): Promise<T> {
    for (let attempt = 0; ; attempt++) {
      const generation = this.#generation;
      try {
        return await this.#topology.watch(request());
      } catch (thrown) {
        if (this.closed) throw new KafkaClosedError();
        const error = unwrapError(thrown);
        const type = errorType(error);
        this.#topology.doubt();
        // With no answer from the broker, the sockets cannot be trusted. Requests that fail together reset them once.
        if ((type === undefined || type === 'ILLEGAL_SASL_STATE') && generation === this.#generation) this.#reset();
        const waitedMs = performance.now() - (sinceMs ??= performance.now());
        if (!isRetriable(error) || waitedMs >= (patienceMs ?? this.#patienceMs(type)))
          throw this.#explain(action, error, type);
        await this.pause(Math.min(50 * 2 ** attempt, LONGEST_RETRY_DELAY_MS));
      }
    }
  }

  /** Waits, but not beyond `close`. */
  async pause(delayMs: number): Promise<void> {
    await sleep(delayMs, undefined, { signal: this.#closing.signal }).catch(() => undefined);
  }

  async anyBroker(): Promise<Broker> {
    return this.#connections.broker(await this.#unlessClosed(this.#topology.anyBroker()));
  }

  async controller(): Promise<Broker> {
    const { controller } = await this.#unlessClosed(this.#topology.read());
    return controller ? this.#connections.broker(controller) : this.anyBroker();
  }

  async coordinator(groupId: string): Promise<Broker> {
    const { coordinator } = await (await this.anyBroker()).findGroupCoordinator({ groupId, coordinatorType: 0 });
    return this.#connections.broker(coordinator);
  }

  reports(topic: string, maxAgeMs = LAYOUT_MAX_AGE_MS): Promise<Reports> {
    return this.#unlessClosed(this.#topology.about(topic, maxAgeMs));
  }

  async layout(topic: string, maxAgeMs?: number): Promise<Layout> {
    const layout = (await this.reports(topic, maxAgeMs)).layout(topic);
    if (!layout) throw createErrorFromCode(UNKNOWN_TOPIC_OR_PARTITION);
    return layout;
  }

  async leader(topic: string, partition: number): Promise<{ broker: Broker; leadership: Leadership }> {
    const leadership = (await this.layout(topic))[partition];
    if (!leadership?.leader) throw createErrorFromCode(leadership ? LEADER_NOT_AVAILABLE : UNKNOWN_TOPIC_OR_PARTITION);
    await this.confirm(topic, partition, leadership);
    return { broker: await this.#connections.broker(leadership.leader), leadership };
  }

  /** Throws a passing error unless the cluster stands behind this leader. */
  async confirm(topic: string, partition: number, leadership: Leadership, maxAgeMs?: number): Promise<void> {
    if ((await this.reports(topic, maxAgeMs)).confirms(topic, partition, leadership)) return;
    const message = 'no other broker confirms that the one which answers is the leader';
    throw Object.assign(createErrorFromCode(LEADER_NOT_AVAILABLE), { message });
  }

  /** Sends each leader one request for its share of `items`, and waits for all of them even when one fails. */
  async askLeaders<Item extends { topic: string; partition: number }, Answer>(
    items: readonly Item[],
    ask: (leader: Broker, share: Item[]) => Promise<Answer[]>,
  ): Promise<Answer[]> {
    const shares = new Map<Broker, Item[]>();
    for (const item of items) {
      const { broker } = await this.leader(item.topic, item.partition);
      shares.set(broker, [...(shares.get(broker) ?? []), item]);
    }
    const requests = [...shares].map(([leader, share]) => ask(leader, share));
    await Promise.allSettled(requests);
    return (await Promise.all(requests)).flat();
  }

  close(): void {
    this.#closing.abort();
    this.#topology.listeners.delete(this.#dropGone);
    this.#connections.close();
  }

  /** The topology outlives this set, and so may a reading of it. */
  #unlessClosed<T>(reading: Promise<T>): Promise<T> {
    const { signal } = this.#closing;
    return new Promise((resolve, reject) => {
      const abort = () => reject(new KafkaClosedError());
      if (signal.aborted) abort();
      signal.addEventListener('abort', abort);
      void reading.then(resolve, reject).finally(() => signal.removeEventListener('abort', abort));
    });
  }

  #patienceMs(type: string | undefined): number {
    return this.#topology.reachable && type !== 'UNKNOWN_TOPIC_OR_PARTITION' ? FAILOVER_PATIENCE_MS : SHORT_PATIENCE_MS;
  }

  #reset(): void {
    this.#generation++;
    this.#connections.drop(() => true);
  }

  #explain(action: string, error: unknown, type: string | undefined): KafkaError {
    const reason = error instanceof Error ? error.message : String(error);
    const where = type ?? `Kafka at ${this.#endpoint.seeds.map(formatAddress).join(',')}`;
    return new KafkaError(`Cannot ${action}: ${reason} (${where})`, { type, cause: error });
  }
}
