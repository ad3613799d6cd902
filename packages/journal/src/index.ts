// The journal is the one record of an account's money: balanced entries that never change, and the balances that they
// add up to. It does not know how a line was priced, whether a document should be issued, or when to chase a debt.
export { allocate } from './allocation.ts';
export { newBalances, type Balances, type Deferral, type InvoiceBalance } from './balances.ts';
export { checkJournal } from './check.ts';
export { earn, isPaidInAdvance, packShare, type DrawnShare } from './deferrals.ts';
export { postCreditNote, postInvoice } from './documents.ts';
export * from './entries.ts';
export { Journal, type JournalTotals } from './journal.ts';
export * from './ledger-months.ts';
export { latestInvoiceFor, postMovement, type Movement } from './payments.ts';
export { receivableOf } from './receivables.ts';
export * from './register.ts';
export { postReplacement } from './replacements.ts';
export { statementOf } from './statement.ts';
