export { BilledAccount } from './account.ts';
export { LEDGERS, arrearsField, booksKey, invoiceField, newLedger, type Ledger } from './documents.ts';
export { BillingShard } from './shard.ts';
export { unitOf } from './meter.ts';
