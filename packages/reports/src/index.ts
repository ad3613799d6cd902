export { ReportError } from './errors.ts';
export { explainInvoice } from './explain/explain.ts';
export type * from './explain/types.ts';
export { estimateMonth, type Estimate, type EstimateItem } from './estimate.ts';
export { focusCsv } from './export/focus.ts';
export { invoicesCsv } from './export/invoices.ts';
export { recordsCsv } from './export/records.ts';
