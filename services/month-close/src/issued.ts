import { isName, isObject, type InvoiceEvent } from '@meterline/contracts';

function isInvoice(event: unknown): event is InvoiceEvent {
  if (!isObject(event) || event.type !== 'invoice.issued' || !isName(event.subject)) return false;
  return isObject(event.data) && Number.isInteger(event.data.number) && Array.isArray(event.data.lines);
}

/** Undefined for a record of the invoices topic that is no invoice. */
export function readInvoice(value: Buffer | null): InvoiceEvent | undefined {
  try {
    const event: unknown = JSON.parse(String(value));
    return isInvoice(event) ? event : undefined;
  } catch {
    return undefined;
  }
}
