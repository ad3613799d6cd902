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
