// What `meterline/engine` exports.
export { ConfigError } from '@meterline/contracts';
export type {
  AlertEvent,
  ArrearsEvent,
  Config,
  CreditNoteEvent,
  InvoiceEvent,
  OutputEvent,
  RejectionEvent,
  SettledEvent,
  WarningEvent,
} from '@meterline/contracts';
export { bill, type BillOptions } from './bill.ts';
