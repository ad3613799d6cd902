import { asError, errorReporter, wholeNumber } from '@meterline/deployment/client';
import { ProducerError } from './errors.ts';
import {
  EventWriter,
  type CountUsage,
  type DurationUsage,
  type IntervalUsage,
  type Reversal,
  type StateChange,
  type UsageEvent,
} from './events.ts';
import { startGauge, type Gauge, type GaugeOptions } from './gauge.ts';
import { SendQueue } from './send-queue.ts';
import { Transport, type TransportOptions } from './transport.ts';

export interface ProducerOptions extends TransportOptions {
  /** The CloudEvents `source`. Keep it the same across restarts, as counts are told apart by it. Default `meterline-sdk`. */
  source?: string | undefined;
  /** How long an event waits for others to share its batch. Default 20. */
  lingerMs?: number | undefined;
  /** With this much JSON waiting, calls resolve only when there is room; with twice as much they throw. Default 32 MiB. */
  maxBufferBytes?: number | undefined;
  /** How long `flush` and `close` wait for Kafka. Default 30000. */
  flushTimeoutMs?: number | undefined;
  /** Told of trouble in the background: a send that will be tried again, or a gauge that failed. Default: a process warning. */
  onError?: ((error: Error) => void) | undefined;
}

/**
 * The calls that report usage take the event or throw a `ProducerError`, at the call. Their promises never reject:
 * they resolve when the buffer has room for more. Only `flush` and `close` say that Kafka has an event.
 */
export interface UsageProducer {
  interval(usage: IntervalUsage): Promise<void>;
  state(change: StateChange): Promise<void>;
  count(usage: CountUsage): Promise<void>;
  duration(usage: DurationUsage): Promise<void>;
  reversal(reversal: Reversal): Promise<void>;
  /** Sends an interval for every second, with the quantity that `read` gives, until it or the producer is stopped. */
  gauge(options: GaugeOptions): Gauge;
  /** The number of events that Kafka has not acknowledged yet. */
  readonly pending: number;
  /** Checks now that Kafka answers and has the topic. Without it, the first send connects. */
  connect(): Promise<void>;
  /** Resolves when Kafka has every earlier event. If it rejects, the producer keeps them and goes on trying. */
  flush(): Promise<void>;
  /** Stops the gauges, flushes and disconnects. If it rejects, the error's `unsent` holds what Kafka may lack. */
  close(): Promise<void>;
}

/** Makes a producer for `<namespace>.usage`. It needs no secret and no Redis. */
export function createProducer(options: ProducerOptions = {}): UsageProducer {
  const lingerMs = wholeNumber('lingerMs', options.lingerMs ?? 20, 0);
  const maxBufferBytes = wholeNumber('maxBufferBytes', options.maxBufferBytes ?? 32 * 2 ** 20, 1);
  const flushTimeoutMs = wholeNumber('flushTimeoutMs', options.flushTimeoutMs ?? 30_000, 1);
  const report = errorReporter(options.onError);
  const writer = new EventWriter(options.source ?? 'meterline-sdk');
  const transport = new Transport(options);
  const queue = new SendQueue({ send: (events) => transport.send(events), report, lingerMs, maxBufferBytes });
  const gauges = new Set<Gauge>();
  let closing: Promise<void> | undefined;

  function checkOpen(): void {
    if (closing) throw new ProducerError('closed', 'The producer is closed');
  }

  function add(event: UsageEvent): Promise<void> {
    checkOpen();
    return queue.add(event);
  }

  function gauge(gaugeOptions: GaugeOptions): Gauge {
    checkOpen();
    const started = startGauge(gaugeOptions, (usage) => queue.add(writer.interval(usage)), report);
    gauges.add(started);
    return { stop: () => started.stop().then(() => void gauges.delete(started)) };
  }

  async function close(): Promise<void> {
    await Promise.all([...gauges].map((started) => started.stop()));
    try {
      await queue.flush(flushTimeoutMs);
    } catch (cause) {
      const code = cause instanceof ProducerError ? cause.code : 'unavailable';
      throw new ProducerError(code, asError(cause).message, { cause, unsent: queue.abandon() });
    } finally {
      await transport.close();
    }
  }

  return {
    interval: (usage) => add(writer.interval(usage)),
    state: (change) => add(writer.state(change)),
    count: (usage) => add(writer.count(usage)),
    duration: (usage) => add(writer.duration(usage)),
    reversal: (reversal) => add(writer.reversal(reversal)),
    gauge,
    get pending() {
      return queue.pending;
    },
    connect: () => transport.check(),
    flush: () => closing ?? queue.flush(flushTimeoutMs),
    close: () => (closing ??= close()),
  };
}
