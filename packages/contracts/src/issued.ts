import { createHash } from 'node:crypto';
import { sumDecimals } from '@meterline/money';
import type { Invoice, InvoiceEvent, InvoiceLine } from './events-out.ts';

const PRINTABLE_NAME = /^[\w.-]{1,40}$/;
const DIGEST_DIGITS = 24;

/** Each account is a series of its own. A name that is long, or would not survive a bank transfer, gives its digest. */
export function referenceOf(series: 'INV' | 'CN', account: string, number: number): string {
  const digest = () => `+${createHash('sha256').update(account).digest('hex').slice(0, DIGEST_DIGITS)}`;
  return `${series}-${PRINTABLE_NAME.test(account) ? account : digest()}-${String(number).padStart(6, '0')}`;
}

export function invoiceTotals(lines: readonly InvoiceLine[], digits: number) {
  const total = sumDecimals(lines.map(({ amount }) => amount));
  const tax = sumDecimals(lines.flatMap(({ type, amount }) => (type === 'tax' ? [amount] : [])));
  return { subtotal: total.minus(tax).toFixed(digits), tax: tax.toFixed(digits), total: total.toFixed(digits) };
}

/** An invoice of format 1 states its tax rate only in a line's text. */
function statedTaxRate(lines: readonly InvoiceLine[]): string | null {
  const text = lines.find(({ type, correctsPeriod }) => type === 'tax' && !correctsPeriod)?.description;
  const percent = /([\d.]+)%$/.exec(text ?? '')?.[1];
  return percent === undefined ? null : sumDecimals([percent]).times('0.01').toFixed();
}

/** Gives an invoice of format 1 the fields that it lacks. It counts as issued at its period's end, with no parties. */
export function completeInvoice(event: InvoiceEvent): InvoiceEvent {
  if ((event.data as Partial<Invoice>).reference !== undefined) return event;
  const { number, periodEnd, lines, total } = event.data;
  const data: Invoice = {
    ...event.data,
    ...invoiceTotals(lines, total.split('.')[1]?.length ?? 0),
    reference: referenceOf('INV', event.subject, number),
    issuedAt: periodEnd,
    seller: null,
    billTo: null,
    taxRate: statedTaxRate(lines),
  };
  return { ...event, data };
}

/** The meters of the lines' own period, without those of corrections. */
export const usageMeters = (lines: readonly InvoiceLine[]) =>
  lines.flatMap(({ type, meters }) => (type === 'usage_fee' ? meters : []));
