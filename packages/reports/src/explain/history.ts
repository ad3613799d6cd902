// When each line was worked out, and what had been billed for its period by then. A reissue rates its own period anew,
// and copies the other lines of the invoice that it replaces.
import { isDeepStrictEqual } from 'node:util';
import { DAY_SECONDS, secondsOf } from '@meterline/calendar';
import { middleOf, type Invoice, type InvoiceLine } from '@meterline/contracts';
import type { Terms } from '@meterline/terms';

const spans = (from: string, to: string, instant: number) => secondsOf(from) <= instant && instant < secondsOf(to);

/** Whether an invoice's own period is the one that a usage fee or a correction is for. */
export const isInvoiceFor = ({ periodStart, periodEnd }: Invoice, { from, to }: InvoiceLine) =>
  spans(periodStart, periodEnd, middleOf(from, to));

/** The lines of an invoice that bill the period of `line`, or else those that correct it. */
export function linesOfPeriod(invoice: Invoice, line: InvoiceLine): InvoiceLine[] {
  if (isInvoiceFor(invoice, line)) return invoice.lines.filter(({ correctsPeriod }) => !correctsPeriod);
  return correctionsOf(invoice, line);
}

export const correctionsOf = ({ lines }: Invoice, line: InvoiceLine) =>
  lines.filter(({ correctsPeriod, from, to }) => correctsPeriod && spans(from, to, middleOf(line.from, line.to)));

/** A period that late usage can no longer reach is not rated anew. */
function wasCopied(line: InvoiceLine, invoice: Invoice, old: Invoice, terms: Terms | undefined): boolean {
  const isSame = (one: InvoiceLine) => one.type === line.type && one.from === line.from && one.amount === line.amount;
  if (!old.lines.some(isSame)) return false;
  if (line.correctsPeriod) return true;
  const reach = (terms?.catalog.acceptLateDays ?? Infinity) * DAY_SECONDS;
  const isFinal = secondsOf(invoice.issuedAt) > secondsOf(invoice.periodEnd) + reach;
  return isFinal && old.lines.some(({ meters }) => isDeepStrictEqual(meters, line.meters));
}

/** The invoice that first had a line. `earlier` are the account's invoices before `invoice`. */
export function originOf(line: InvoiceLine, invoice: Invoice, earlier: readonly Invoice[], terms?: Terms): Invoice {
  const old = earlier.find(({ number }) => number === invoice.replaces);
  return old && wasCopied(line, invoice, old, terms) ? originOf(line, old, earlier, terms) : invoice;
}

/** What a correction was measured against: the period's latest invoice before it, and the corrections in between. */
export function billedBefore(line: InvoiceLine, invoice: Invoice, earlier: readonly Invoice[]) {
  const { number } = originOf(line, invoice, earlier);
  const before = earlier.filter((one) => one.number < number);
  const own = before.findLast((one) => isInvoiceFor(one, line));
  return before
    .filter((one) => one === own || (one.number > (own?.number ?? 0) && one.replaces === undefined))
    .map((one) => ({ invoice: one, lines: linesOfPeriod(one, line) }));
}

/** Whether it is a reissue's own line for what other documents still bill of a period, or the tax on that. */
export const evensOut = (line: InvoiceLine, invoice: Invoice, earlier: readonly Invoice[]) =>
  line.correctsPeriod === true &&
  invoice.replaces !== undefined &&
  (isInvoiceFor(invoice, line) ||
    (earlier.some(({ number }) => number === invoice.replaces) &&
      originOf(line, invoice, earlier).replaces !== undefined));
