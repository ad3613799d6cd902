// Reports turn invoices, settled hours and the journal into what people and other programs read: explanations,
// estimates, exports and printed documents. They read what rating and the journal say, and must know no billing rule.
export { journalHledger } from './books/hledger.ts';
export { journalCsv, journalsOf, ledgerMonthsOf, type BookRange, type BookSelection } from './books/journal.ts';
export * from './books/months.ts';
export { commitmentUse } from './commitments.ts';
export { creditNotePage, creditNotePdf, invoicePage, invoicePdf } from './documents/index.ts';
export { ReportError } from './errors.ts';
export { estimatePurchase, readDimension, readEstimateItem, storedBuyer, type Buyer } from './estimate-input.ts';
export { explainInvoice } from './explain/explain.ts';
export type * from './explain/types.ts';
export { commitmentsCsv } from './export/commitments.ts';
export { creditNotesCsv } from './export/credit-notes.ts';
export { csv } from './export/csv.ts';
export { invoicesCsv } from './export/invoices.ts';
export { ageingCsv, statementCsv } from './export/receivables.ts';
export { recordsCsv } from './export/records.ts';
export { focusCsv } from './focus/focus.ts';
