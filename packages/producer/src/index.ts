// What `meterline/producer` exports: building usage events and getting them to Kafka. It knows no prices and no
// account's state.
export type { ConnectionOptions } from '@meterline/deployment/client';
export { ProducerError, type ProducerErrorCode } from './errors.ts';
export type {
  CountUsage,
  Dimensions,
  DurationUsage,
  IntervalUsage,
  Quantity,
  Reversal,
  StateChange,
  Time,
} from './events.ts';
export type { Gauge, GaugeOptions } from './gauge.ts';
export { createProducer, type ProducerOptions, type UsageProducer } from './producer.ts';
