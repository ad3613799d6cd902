// Month-close's engine: it takes windowing's feed, and has each account's periods rated, invoiced, posted and collected.
export type { Accepted, EventName, Refused, Verdict } from './commands/verdicts.ts';
export type { InvoicedPeriod } from './differences.ts';
export { creditNoteField, invoiceField, upTo } from './documents.ts';
export { BillingShard } from './shard.ts';
export { BILLING_STATES, stateCodec, type BillingState } from './state.ts';
