export type { WriteOptions } from './configure.ts';
export { applyDocument, readVersion, rollBack } from './documents.ts';
export { addCharge, creditInvoice, recordPayment, refundPayment } from './money.ts';
export type { Act } from './standing.ts';
export { addSubscription, changePlan, closeAccount, endSubscription } from './terms.ts';
