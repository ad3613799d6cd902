export type ProducerErrorCode =
  'invalid_event' | 'too_large' | 'buffer_full' | 'missing_topic' | 'refused' | 'unavailable' | 'closed' | 'gauge_gap';

export class ProducerError extends Error {
  override name = 'ProducerError';
  readonly code: ProducerErrorCode;
  /** From `close`: the events that Kafka has not acknowledged, each as a line of JSON that `meterline send` takes. */
  declare readonly unsent: readonly string[];

  constructor(code: ProducerErrorCode, message: string, options: { cause?: unknown; unsent?: string[] } = {}) {
    super(message, options.cause === undefined ? {} : { cause: options.cause });
    this.code = code;
    // Not enumerable, so that logging the error does not print the whole buffer.
    Object.defineProperty(this, 'unsent', { value: options.unsent ?? [] });
  }
}
