import { setTimeout as sleep } from 'node:timers/promises';
import { isObject, type OutputEvent } from '@meterline/contracts';
import { asError, retryDelayMs, withJitter } from '@meterline/deployment/client';
import { OffsetOutOfRangeError, type KafkaClient, type LogRecord, type PartitionReader } from '@meterline/kafka';
import type { SeenIds } from './seen-ids.ts';

/** What the partitions of one topic share. */
export interface Subscription {
  kafka: KafkaClient;
  topic: string;
  groupId: string;
  type: OutputEvent['type'];
  handle(event: OutputEvent): unknown;
  seen: SeenIds;
  maxRetryDelayMs: number;
  report(error: Error): void;
}

function parseEvent(value: Buffer | null): OutputEvent | undefined {
  try {
    const event: unknown = JSON.parse(String(value));
    const whole =
      isObject(event) && typeof event.id === 'string' && typeof event.type === 'string' && isObject(event.data);
    return whole ? (event as unknown as OutputEvent) : undefined;
  } catch {
    return undefined;
  }
}

const LONGEST_TIMER_MS = 2 ** 31 - 1;

/** A handler's error may say how long to wait at least. */
function requestedWaitMs(error: unknown): number {
  const asked = (error as { retryAfterMs?: unknown } | null | undefined)?.retryAfterMs;
  return typeof asked === 'number' && asked > 0 ? asked : 0;
}

/** Hands one partition's events to the handler, in order, and commits each after it has succeeded. */
export class PartitionFollower {
  readonly #subscription: Subscription;
  readonly #partition: number;
  readonly #commit: (offset: number) => void;
  readonly #reader: PartitionReader;
  readonly #stopping = new AbortController();
  readonly #running: Promise<void>;

  /** Starts once `after` has resolved, so that a partition's handler never runs twice at a time in one process. */
  constructor(subscription: Subscription, partition: number, commit: (offset: number) => void, after?: Promise<void>) {
    this.#subscription = subscription;
    this.#partition = partition;
    this.#commit = commit;
    this.#reader = subscription.kafka.reader(subscription.topic, partition);
    this.#running = Promise.resolve(after)
      .then(() => this.#run())
      .catch((error: unknown) => (this.stopped ? undefined : subscription.report(asError(error))));
  }

  get stopped(): boolean {
    return this.#stopping.signal.aborted;
  }

  /** Lets a handler in progress finish. */
  async stop(): Promise<void> {
    this.#stopping.abort();
    await this.#reader.close();
    await this.#running;
  }

  async #run(): Promise<void> {
    const place = `${this.#subscription.topic}, partition ${this.#partition}`;
    let offset = await this.#persist(`Finding the position in ${place}`, () => this.#firstOffset());
    while (!this.stopped) {
      const { records, nextOffset } = await this.#persist(`Reading ${place}`, () => this.#fetch(offset));
      for (const record of records) {
        if (this.stopped) return;
        await this.#deliver(record, place);
        this.#commit(record.offset + 1);
      }
      if (nextOffset !== offset) this.#commit((offset = nextOffset));
    }
  }

  async #firstOffset(): Promise<number> {
    const { kafka, groupId, topic } = this.#subscription;
    const committed = (await kafka.groupOffsets(groupId, topic)).find(({ partition }) => partition === this.#partition);
    return committed?.offset ?? this.#oldestOffset();
  }

  async #oldestOffset(): Promise<number> {
    const { kafka, topic } = this.#subscription;
    return (await kafka.offsets(topic)).find(({ partition }) => partition === this.#partition)?.start ?? 0;
  }

  async #fetch(offset: number): Promise<{ records: LogRecord[]; nextOffset: number }> {
    try {
      return await this.#reader.fetch(offset, { maxWaitMs: 5000 });
    } catch (cause) {
      if (!(cause instanceof OffsetOutOfRangeError)) throw cause;
      const nextOffset = await this.#oldestOffset();
      const message = `${cause.message}, so events may have been missed; going on from offset ${nextOffset}`;
      this.#subscription.report(new Error(message, { cause }));
      return { records: [], nextOffset };
    }
  }

  async #deliver({ value, offset }: LogRecord, place: string): Promise<void> {
    const { type, seen, handle, report } = this.#subscription;
    const event = parseEvent(value);
    if (!event) return report(new Error(`Offset ${offset} of ${place} is no Meterline event, and is passed over`));
    const { id } = event;
    if (event.type !== type || (await this.#persist(`Looking up ${id}`, () => seen.has(id)))) return;
    await this.#persist(`Handling ${id}`, () => handle(event));
    await this.#persist(`Remembering ${id}`, () => seen.add(id));
  }

  /** Tries until `step` succeeds. Rejects only when it fails after `stop`. */
  async #persist<T>(action: string, step: () => T | PromiseLike<T>): Promise<T> {
    const { report, maxRetryDelayMs } = this.#subscription;
    for (let failures = 1; ; failures++) {
      try {
        return await step();
      } catch (cause) {
        if (this.stopped) throw cause;
        report(new Error(`${action} failed, and will be tried again: ${asError(cause).message}`, { cause }));
        const waitMs = requestedWaitMs(cause) + withJitter(retryDelayMs(failures, maxRetryDelayMs));
        await sleep(Math.min(waitMs, LONGEST_TIMER_MS), undefined, { signal: this.#stopping.signal });
      }
    }
  }
}
