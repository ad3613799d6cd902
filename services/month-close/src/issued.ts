import { isName, isObject, type CreditNoteEvent, type InvoiceEvent } from '@meterline/contracts';

export type Issued = InvoiceEvent | CreditNoteEvent;

/**
 * The documents that are facts once they are in Kafka. `knownBefore` is the field that says how far their topic has been
 * read, and `takenBefore` the figure that says where it ended when the shard was last filled from nothing.
 */
export const FACTS = [
  {
    type: 'invoice.issued',
    topic: 'invoices',
    knownBefore: 'invoicesKnownBefore',
    takenBefore: 'invoicesTakenBefore',
    figure: 'invoices',
  },
  {
    type: 'credit_note.issued',
    topic: 'credit-notes',
    knownBefore: 'creditNotesKnownBefore',
    takenBefore: 'creditNotesTakenBefore',
    figure: 'creditNotes',
  },
] as const;

function isIssued(event: unknown, type: Issued['type']): event is Issued {
  if (!isObject(event) || event.type !== type || !isName(event.subject) || !isObject(event.data)) return false;
  const { number, lines, cause } = event.data;
  return Number.isInteger(number) && (type === 'invoice.issued' ? Array.isArray(lines) : isObject(cause));
}

/** Undefined for a record that is no document of this type. */
export function readIssued(value: Buffer | string | null, type: Issued['type']): Issued | undefined {
  try {
    const event: unknown = JSON.parse(String(value));
    return isIssued(event, type) ? event : undefined;
  } catch {
    return undefined;
  }
}
