/** Kafka could not be reached, or refused a request. `type` is the protocol's name for a refusal. */
export class KafkaError extends Error {
  override name = 'KafkaError';
  readonly type: string | undefined;

  constructor(message: string, options: { type?: string; cause?: unknown } = {}) {
    super(message, { cause: options.cause });
    this.type = options.type;
  }
}

/** The reader, producer or client was closed while the call was pending, or before it. */
export class KafkaClosedError extends KafkaError {
  override name = 'KafkaClosedError';

  constructor() {
    super('The Kafka connection is closed');
  }
}

/** The partition does not hold the offset: retention deleted it, or the log is shorter than it was. */
export class OffsetOutOfRangeError extends KafkaError {
  override name = 'OffsetOutOfRangeError';
  readonly topic: string;
  readonly partition: number;
  readonly offset: number;

  constructor(topic: string, partition: number, offset: number) {
    super(`Kafka does not have offset ${offset} of ${topic}, partition ${partition}`, { type: 'OFFSET_OUT_OF_RANGE' });
    this.topic = topic;
    this.partition = partition;
    this.offset = offset;
  }
}

export const hasType = (error: unknown, type: string): boolean => error instanceof KafkaError && error.type === type;
