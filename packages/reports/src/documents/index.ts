import type { CreditNoteEvent, InvoiceEvent } from '@meterline/contracts';
import { pageOf } from './page.ts';
import { printableCreditNote, printableInvoice, type Printable } from './printable.ts';

/** The PDF library takes a while to load, and most reports need none. */
const pdfOf = async (printable: Printable) => (await import('./pdf.ts')).pdfOf(printable);

export const invoicePage = (invoice: InvoiceEvent) => pageOf(printableInvoice(invoice));
export const invoicePdf = (invoice: InvoiceEvent) => pdfOf(printableInvoice(invoice));

/** `invoice` is the one that the note credits. */
export const creditNotePage = (note: CreditNoteEvent, invoice: InvoiceEvent) =>
  pageOf(printableCreditNote(note, invoice));
export const creditNotePdf = (note: CreditNoteEvent, invoice: InvoiceEvent) =>
  pdfOf(printableCreditNote(note, invoice));
