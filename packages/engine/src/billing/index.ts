export { ACCESS, readAccess, type Access } from './access.ts';
export { alertsOf, readingOf } from './alerts.ts';
export { owedBy, pendingSum } from './arrears.ts';
export { copyBooks, type ReadAccount } from './context.ts';
export { storedCreditNotes } from './credit-notes.ts';
export {
  LEDGERS,
  arrearsField,
  booksKey,
  creditNoteField,
  invoiceField,
  newLedger,
  type Ledger,
  type Receivable,
} from './documents.ts';
export { storedInvoices, type Draft } from './invoices.ts';
export { Projection } from './projection.ts';
export { Receivables, upTo } from './receivables.ts';
export * from './register.ts';
export { BillingShard } from './shard.ts';
