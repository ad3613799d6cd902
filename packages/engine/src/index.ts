export { bill } from './bill.ts';
export * from './replay.ts';
export * as edits from './edits/index.ts';
export type { AccountToEdit } from './edits/account.ts';
export { Pipeline } from './pipeline.ts';
export {
  ACCESS,
  BillingShard,
  LEDGERS,
  REGISTER_KEYS,
  booksKey,
  creditNoteField,
  invoiceField,
  upTo,
} from './billing/index.ts';
export type { Access, Draft, InvoiceRow, Ledger, Receivable } from './billing/index.ts';
export type { AccountView } from './views/account-view.ts';
export type * from './views/results.ts';
export { AGEING_BUCKETS, ageingBucket, type Ageing, type AgeingBucket, type MonthFigures } from './views/finance.ts';
export { type Page } from './views/listings.ts';
export type { Statement } from './views/statement.ts';
export { previewEdit, type PriceChange } from './views/preview.ts';
export { accountNames, readStatuses, visitAccounts } from './views/register.ts';
export { checkDrafts, isFlagged, type CheckedDraft } from './views/draft-checks.ts';
export type { Granularity, UsageBucket } from './views/usage.ts';
export { Views, type ShardReaders } from './views/views.ts';
export { burnDown, type BurnDown, type SkuBurnDown } from './views/burn-down.ts';
