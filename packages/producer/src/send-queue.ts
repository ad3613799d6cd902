import { asError, retryDelayMs } from '@meterline/deployment/client';
import { ProducerError } from './errors.ts';
import type { UsageEvent } from './events.ts';

export interface QueueOptions {
  send(events: readonly UsageEvent[]): Promise<void>;
  report(error: ProducerError): void;
  lingerMs: number;
  maxBufferBytes: number;
}

interface Batch {
  events: UsageEvent[];
  bytes: number;
  /** Once a batch has been tried, it takes no more events. */
  sealed: boolean;
}

interface Flush {
  /** How many events, from the first ever, must be acknowledged. */
  count: number;
  settle(error?: ProducerError): void;
}

const BATCH_BYTES = 2 * 2 ** 20;
const LONGEST_RETRY_DELAY_MS = 2000;
const REPORT_EVERY_MS = 30_000;
const HAS_ROOM = Promise.resolve();

/** Holds events, in order, until `send` has taken them. It never drops one and never stops trying. */
export class SendQueue {
  readonly #options: QueueOptions;
  readonly #batches: Batch[] = [];
  readonly #flushes = new Set<Flush>();
  #bytes = 0;
  #addedCount = 0;
  #sentCount = 0;
  #room: { promise: Promise<void>; open(): void } | undefined;
  #timer: NodeJS.Timeout | undefined;
  #sending = false;
  #abandoned = false;
  #outage: { error: ProducerError; failures: number; reportedAtMs: number } | undefined;

  constructor(options: QueueOptions) {
    this.#options = options;
  }

  get pending(): number {
    return this.#addedCount - this.#sentCount;
  }

  /** Takes the event or throws. The promise holds back a caller that awaits it; twice the limit stops the others. */
  add(event: UsageEvent): Promise<void> {
    const { maxBufferBytes } = this.#options;
    if (this.#bytes >= 2 * maxBufferBytes) {
      const why = this.#outage?.error.message ?? 'await the calls, so that they wait for room';
      throw new ProducerError('buffer_full', `The event was not taken, as ${this.pending} wait for Kafka: ${why}`);
    }
    let batch = this.#batches.at(-1);
    if (!batch || batch.sealed) this.#batches.push((batch = { events: [], bytes: 0, sealed: false }));
    batch.events.push(event);
    batch.sealed = (batch.bytes += event.bytes) >= BATCH_BYTES;
    this.#bytes += event.bytes;
    this.#addedCount++;
    this.#schedule();
    return this.#bytes < maxBufferBytes ? HAS_ROOM : this.#waitForRoom();
  }

  /** A flush that rejects leaves the events in the queue. */
  flush(timeoutMs: number): Promise<void> {
    if (this.pending === 0) return Promise.resolve();
    return new Promise((resolve, reject) => {
      const timer = setTimeout(() => {
        flush.settle(this.#outage?.error ?? new ProducerError('unavailable', `No answer came in ${timeoutMs} ms`));
      }, timeoutMs);
      const flush: Flush = {
        count: this.#addedCount,
        settle: (cause) => {
          clearTimeout(timer);
          this.#flushes.delete(flush);
          if (!cause) return resolve();
          const message = `Kafka has not acknowledged ${flush.count - this.#sentCount} of the events. ${cause.message}`;
          reject(new ProducerError(cause.code, message, { cause }));
        },
      };
      this.#flushes.add(flush);
      void this.#sendNext();
    });
  }

  /** Stops sending, and gives the events that were not acknowledged. */
  abandon(): string[] {
    this.#abandoned = true;
    clearTimeout(this.#timer);
    this.#room?.open();
    for (const flush of this.#flushes) flush.settle(new ProducerError('closed', 'The producer was closed'));
    return this.#batches.splice(0).flatMap(({ events }) => events.map(({ json }) => json));
  }

  #waitForRoom(): Promise<void> {
    if (!this.#room) {
      let open = () => {};
      const promise = new Promise<void>((resolve) => (open = resolve));
      this.#room = { promise, open };
    }
    return this.#room.promise;
  }

  #schedule(): void {
    const [first] = this.#batches;
    if (!first || this.#sending || this.#abandoned) return;
    const urgent = first.sealed || this.#flushes.size > 0 || this.#bytes >= this.#options.maxBufferBytes;
    if (urgent && !this.#outage) return void this.#sendNext();
    const delayMs = this.#outage ? retryDelayMs(this.#outage.failures, LONGEST_RETRY_DELAY_MS) : this.#options.lingerMs;
    this.#timer ??= setTimeout(() => void this.#sendNext(), delayMs);
  }

  async #sendNext(): Promise<void> {
    const [batch] = this.#batches;
    if (!batch || this.#sending) return;
    clearTimeout(this.#timer);
    this.#timer = undefined;
    this.#sending = batch.sealed = true;
    try {
      await this.#options.send(batch.events);
      this.#acknowledge(batch);
    } catch (cause) {
      if (!this.#abandoned) this.#fail(cause);
    }
    this.#sending = false;
    this.#schedule();
  }

  #acknowledge(batch: Batch): void {
    this.#batches.shift();
    this.#bytes -= batch.bytes;
    this.#sentCount += batch.events.length;
    this.#outage = undefined;
    for (const flush of this.#flushes) if (flush.count <= this.#sentCount) flush.settle();
    if (this.#bytes >= this.#options.maxBufferBytes) return;
    this.#room?.open();
    this.#room = undefined;
  }

  #fail(cause: unknown): void {
    const error =
      cause instanceof ProducerError ? cause : new ProducerError('refused', asError(cause).message, { cause });
    const outage = (this.#outage ??= { error, failures: 0, reportedAtMs: -Infinity });
    outage.error = error;
    outage.failures++;
    if (performance.now() - outage.reportedAtMs >= REPORT_EVERY_MS) {
      outage.reportedAtMs = performance.now();
      this.#options.report(error);
    }
    if (error.code !== 'unavailable') for (const flush of this.#flushes) flush.settle(error);
  }
}
