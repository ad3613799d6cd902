// What `meterline/engine` exports.
export { ConfigError } from '@meterline/contracts';
export type {
  ArrearsEvent,
  Config,
  InvoiceEvent,
  OutputEvent,
  RejectionEvent,
  SettledEvent,
  WarningEvent,
} from '@meterline/contracts';
export { bill, type BillOptions } from './replay.ts';
