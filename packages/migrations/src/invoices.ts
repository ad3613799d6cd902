// Invoices stay stored as they were issued. Those of earlier formats are completed as they are read.
import {
  RULES_VERSION,
  invoiceTotals,
  referenceOf,
  type Invoice,
  type InvoiceEvent,
  type InvoiceLine,
} from '@meterline/contracts';
import { Decimal, decimalPlaces } from '@meterline/money';

/** A tax line of format 1 states its rate only in its description, and a correction of one not at all. */
export function taxRateOf({ rate, description }: InvoiceLine): string | undefined {
  const percent = /(\d+(?:\.\d+)?)%/.exec(description)?.[1];
  return rate ?? (percent && new Decimal(percent).times('0.01').toFixed());
}

/** Whether an invoice, as it was issued, is by rules that are no longer today's. */
export const isOfEarlierRelease = ({ data }: InvoiceEvent) => (data.rulesVersion ?? 0) < RULES_VERSION;

/** Gives an invoice of format 1 the fields that it lacks. It counts as issued at its period's end, with no parties. */
export function completeInvoice(event: InvoiceEvent): InvoiceEvent {
  if ((event.data as Partial<Invoice>).reference !== undefined) return event;
  const { number, periodEnd, lines, total } = event.data;
  const tax = lines.find(({ type, correctsPeriod }) => type === 'tax' && !correctsPeriod);
  const data: Invoice = {
    ...event.data,
    ...invoiceTotals(lines, decimalPlaces(total)),
    reference: referenceOf('INV', event.subject, number),
    issuedAt: periodEnd,
    seller: null,
    billTo: null,
    taxRate: (tax && taxRateOf(tax)) ?? null,
  };
  return { ...event, data };
}
