// What `meterline/consumer` exports: following the output topics, in order and at least once. It knows nothing of Redis
// or of billing rules.
export type {
  AlertEvent,
  ArrearsEvent,
  CreditNoteEvent,
  InvoiceEvent,
  OutputEvent,
  RejectionEvent,
  SettledEvent,
  WarningEvent,
} from '@meterline/contracts';
export { startConsumer, type Consumer, type ConsumerOptions, type Handlers } from './consumer.ts';
export { memorySeenIds, type SeenIds } from './seen-ids.ts';
