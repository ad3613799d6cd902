import { createHash } from 'node:crypto';
import { Decimal, decimalPlaces, totalOf } from '@meterline/money';
import type { Invoice, InvoiceEvent, InvoiceLine } from './events-out.ts';

const PRINTABLE_NAME = /^[\w.-]{1,40}$/;
const DIGEST_DIGITS = 24;

/** Each account is a series of its own. A name that is long, or would not survive a bank transfer, gives its digest. */
export function referenceOf(series: 'INV' | 'CN', account: string, number: number): string {
  const digest = () => `+${createHash('sha256').update(account).digest('hex').slice(0, DIGEST_DIGITS)}`;
  return `${series}-${PRINTABLE_NAME.test(account) ? account : digest()}-${String(number).padStart(6, '0')}`;
}

export function invoiceTotals(lines: readonly InvoiceLine[], digits: number) {
  const total = totalOf(lines);
  const tax = totalOf(lines.filter(({ type }) => type === 'tax'));
  return { subtotal: total.minus(tax).toFixed(digits), tax: tax.toFixed(digits), total: total.toFixed(digits) };
}

/** A tax line of format 1 states its rate only in its description, and a correction of one not at all. */
export function taxRateOf({ rate, description }: InvoiceLine): string | undefined {
  const percent = /(\d+(?:\.\d+)?)%/.exec(description)?.[1];
  return rate ?? (percent && new Decimal(percent).times('0.01').toFixed());
}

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

/** The meters of the lines' own period, without those of corrections. */
export const usageMeters = (lines: readonly InvoiceLine[]) =>
  lines.flatMap(({ type, meters }) => (type === 'usage_fee' ? meters : []));
