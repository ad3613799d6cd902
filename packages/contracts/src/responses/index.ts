// The shape of everything that the API answers with, each declared once as a schema. The type of the same name is
// derived from it, and the engine's views, the reports, the routes and the console all use that type. The files in
// schemas/ are generated from here. Import only types where you can, so that workers do not load the schemas.
export * from './accounts.ts';
export * from './books.ts';
export * from './config.ts';
export { CreditNoteIssued, EVENTS, InvoiceIssued } from './events.ts';
export * from './explanation.ts';
export * from './finance.ts';
export * from './invoices.ts';
export * from './operations.ts';
export * from './terms.ts';
export * from './usage.ts';
