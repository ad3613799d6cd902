export { ReportError } from './errors.ts';
export { explainInvoice } from './explain/explain.ts';
export type * from './explain/types.ts';
