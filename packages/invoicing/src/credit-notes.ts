import { secondsOf } from '@meterline/calendar';
import { outputEvent, referenceOf, type CreditNote, type CreditNoteEvent, type Invoice } from '@meterline/contracts';
import type { Decimal } from '@meterline/money';
import { creditedTax } from '@meterline/tax';
import type { Terms } from '@meterline/terms';

interface Request extends Pick<CreditNote, 'number' | 'reason' | 'writeOff' | 'cause'> {
  invoice: Invoice;
  creditedBefore: Decimal;
  /** Tax included. */
  total: Decimal;
  time: number;
}

/** It is never dated before its invoice. */
export function creditNoteFor(account: string, terms: Terms, request: Request): CreditNoteEvent {
  const { digits, calendar } = terms;
  const { number, invoice, total } = request;
  const tax = creditedTax(invoice, request.creditedBefore, total, digits);
  const issuedAt = calendar.format(Math.max(request.time, secondsOf(invoice.issuedAt)));
  return outputEvent('credit_note.issued', account, [number], issuedAt, {
    number,
    reference: referenceOf('CN', account, number),
    issuedAt,
    invoice: invoice.number,
    invoiceReference: invoice.reference,
    seller: terms.catalog.seller ?? null,
    billTo: terms.account.billTo ?? null,
    currency: invoice.currency,
    taxRate: invoice.taxRate,
    subtotal: total.minus(tax).toFixed(digits),
    tax: tax.toFixed(digits),
    total: total.toFixed(digits),
    reason: request.reason,
    writeOff: request.writeOff,
    cause: request.cause,
  });
}
