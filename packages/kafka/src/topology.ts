import { Connections, formatAddress, type Endpoint } from './connection.ts';
import { KafkaClosedError } from './errors.ts';
import type { Address, Metadata } from './kafkajs.ts';
import { Reports } from './reports.ts';

/** Enough that one which is behind is outvoted. */
const WITNESSES = 3;
/** Once one broker has answered, the others are waited for this long. */
const GRACE_MS = 300;
/** A broker that is slow to answer again is held to its last answer for this long. */
const REPORT_LIFE_MS = 10_000;
const WATCH_EVERY_MS = 1000;

interface Reading {
  topics: string[];
  startMs: number;
}

interface Question {
  askedAtMs: number;
  settled: Promise<void>;
}

/**
 * What one client knows of the cluster. It asks several brokers at once, and again every second while requests are
 * under way, because any one of them may hang, or be cut off from the controllers and go on naming itself the leader.
 */
export class Topology {
  /** Each is called after every reading. */
  readonly listeners = new Set<() => void>();
  reports = new Reports([]);
  /** Whether any broker answered at the last reading. */
  reachable = false;
  readonly #seeds: Address[];
  readonly #connections: Connections;
  /** When each topic that is asked about was last read. */
  readonly #readAtMs = new Map<string, number>();
  readonly #answers = new Map<string, { metadata: Metadata; atMs: number }>();
  readonly #questions = new Map<string, Question>();
  /** The brokers that can be asked, the most dependable first. */
  #brokers: Address[] = [];
  #failure: unknown;
  #reading: Promise<unknown> = Promise.resolve();
  #nextReading: Promise<void> | undefined;
  #watcherCount = 0;
  #timer: NodeJS.Timeout | undefined;

  constructor(endpoint: Endpoint) {
    this.#seeds = endpoint.seeds;
    this.#connections = new Connections(endpoint);
  }

  /** Reads the brokers' answers again, unless they cover the topic and are younger than `maxAgeMs`. */
  async about(topic: string, maxAgeMs: number): Promise<Reports> {
    const readAtMs = this.#readAtMs.get(topic) ?? -Infinity;
    this.#readAtMs.set(topic, readAtMs);
    return performance.now() - readAtMs < maxAgeMs ? this.reports : this.read();
  }

  /** Callers that come during one reading share the next. */
  async read(): Promise<Reports> {
    this.#nextReading ??= this.#reading.then(() => {
      this.#nextReading = undefined;
      return this.#read();
    });
    this.#reading = this.#nextReading.catch(() => undefined);
    await this.#nextReading;
    return this.reports;
  }

  /** Makes the next `about` read again. */
  doubt(): void {
    for (const topic of this.#readAtMs.keys()) this.#readAtMs.set(topic, -Infinity);
  }

  /** A broker that answers, and that the others count as one of them. */
  async anyBroker(): Promise<Address> {
    const pick = () => this.#brokers.find((one) => this.#answers.has(formatAddress(one)) && !this.reports.isGone(one));
    const address = pick() ?? (await this.read(), pick()) ?? this.#brokers[0];
    if (!address) throw new Error('the cluster lists no broker');
    return address;
  }

  async watch<T>(request: Promise<T>): Promise<T> {
    this.#watcherCount++;
    this.#schedule();
    return request.finally(() => this.#watcherCount--);
  }

  close(): void {
    clearTimeout(this.#timer);
    this.#connections.close();
  }

  #schedule(): void {
    if (this.#connections.closed) return;
    this.#timer ??= setTimeout(async () => {
      await this.read().catch(() => undefined); // The requests report an outage.
      this.#timer = undefined;
      if (this.#watcherCount > 0) this.#schedule();
    }, WATCH_EVERY_MS).unref();
  }

  async #read(): Promise<void> {
    const reading = { topics: [...this.#readAtMs.keys()], startMs: performance.now() };
    let asked = this.#brokers.slice(0, WITNESSES);
    this.reachable = asked.length > 0 && (await this.#poll(asked, reading));
    if (!this.reachable) {
      // The listed brokers only lead to the others: the one that answers first may be the one that is behind.
      this.reachable = await this.#poll((asked = [...this.#seeds, ...this.#brokers.slice(WITNESSES)]), reading, 0);
      this.#takeAnswers(asked);
      if (this.reachable) await this.#poll((asked = this.#brokers.slice(0, WITNESSES)), reading);
    }
    this.#takeAnswers(asked);
    if (this.#connections.closed) throw new KafkaClosedError();
    if (!this.reachable) throw this.#failure;
    for (const topic of reading.topics) this.#readAtMs.set(topic, reading.startMs);
    for (const listener of this.listeners) listener();
  }

  /** Whether any of these brokers answers. The others then have until `graceMs` after it. */
  async #poll(addresses: Address[], reading: Reading, graceMs = GRACE_MS): Promise<boolean> {
    const { topics, startMs } = reading;
    const questions = addresses.map((address) => this.#ask(address, topics));
    const answered = await Promise.any(questions.map(({ settled }) => settled)).then(
      () => true,
      () => false,
    );
    // One that has an earlier question open is not waited for again.
    const asked = questions.filter(({ askedAtMs }) => askedAtMs >= startMs);
    let timer: NodeJS.Timeout | undefined;
    const grace = new Promise((resolve) => (timer = setTimeout(resolve, graceMs)));
    await Promise.race([Promise.allSettled(asked.map(({ settled }) => settled)), grace]);
    clearTimeout(timer);
    // The first answer may have been to an earlier question, about fewer topics.
    const covered = ({ metadata, atMs }: { metadata: Metadata; atMs: number }) =>
      atMs >= startMs && metadata.topicMetadata.length >= topics.length;
    return answered && ([...this.#answers.values()].some(covered) || this.#poll(addresses, reading, graceMs));
  }

  #ask(address: Address, topics: string[]): Question {
    const key = formatAddress(address);
    const question = this.#questions.get(key) ?? {
      askedAtMs: performance.now(),
      settled: this.#fetchAnswer(address, topics).finally(() => this.#questions.delete(key)),
    };
    this.#questions.set(key, question);
    return question;
  }

  async #fetchAnswer(address: Address, topics: string[]): Promise<void> {
    const key = formatAddress(address);
    try {
      const metadata = await (await this.#connections.broker(address)).metadata(topics, { keepErrors: true });
      this.#answers.set(key, { metadata, atMs: performance.now() });
    } catch (error) {
      this.#answers.delete(key);
      this.#connections.drop((other) => formatAddress(other) === key);
      throw (this.#failure = error);
    }
  }

  #takeAnswers(asked: Address[]): void {
    const keys = asked.map(formatAddress);
    const [first = ''] = [...this.#answers].sort(([, a], [, b]) => b.atMs - a.atMs).map(([key]) => key);
    for (const [key, { atMs }] of this.#answers) {
      const superseded = !keys.includes(key) && key !== first;
      if (superseded || performance.now() - atMs > REPORT_LIFE_MS) this.#answers.delete(key);
    }
    if (this.#answers.size === 0) return;
    this.reports = new Reports([...this.#answers].map(([from, { metadata }]) => ({ from, metadata })));
    const known = new Map([...this.#brokers, ...this.reports.brokers].map((one) => [formatAddress(one), one]));
    const doubts = (address: Address) => {
      const key = formatAddress(address);
      const failed = keys.includes(key) && (this.#questions.has(key) || !this.#answers.has(key));
      return Number(failed) + 2 * Number(this.reports.isGone(address));
    };
    this.#brokers = [...known.values()].sort((a, b) => doubts(a) - doubts(b));
  }
}
