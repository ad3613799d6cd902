// Migrations hold all that is known of earlier stored formats, and turn their data into today's. No other package
// should need to know what an earlier release stored.
export { completeInvoice, taxRateOf } from './invoices.ts';
