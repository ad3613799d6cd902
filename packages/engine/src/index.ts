// The engine is both workers' logic with no I/O: it judges every command, runs the two in one process for `bill` and for
// dry runs, and reads accounts for everything that shows them. It knows neither Kafka nor Redis.
export { bill } from './bill.ts';
export * from './replay.ts';
export * as edits from './edits/index.ts';
export type { AccountToEdit } from './edits/account.ts';
export { Pipeline } from './pipeline.ts';
export * from './billing/index.ts';
export type { Draft } from '@meterline/invoicing';
export type { InvoiceRow } from '@meterline/journal';
export type { AccountView } from './views/account-view.ts';
export { ageingBucket } from './views/finance.ts';
export { type Page } from './views/listings.ts';
export type { MoneyEntry } from './views/account-money.ts';
export { previewCommand, type CommandEffect, type CommandPreview } from './views/preview-command.ts';
export { previewEdit, type PriceChange } from './views/preview.ts';
export { accountNames, readStatuses, readVerdictOfEach, visitAccounts } from './views/register.ts';
export { checkDrafts, isFlagged, type CheckedDraft } from './views/draft-checks.ts';
export { Views, type ShardReaders } from './views/views.ts';
export { allowancesOn } from './views/allowances.ts';
export { burnDown } from './views/burn-down.ts';
export { invoicedPeriods, type RatedPeriod } from './views/period-lines.ts';
