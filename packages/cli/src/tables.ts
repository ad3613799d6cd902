// Events out, as people read them.
import type {
  AlertEvent,
  ArrearsEvent,
  CreditNoteEvent,
  InvoiceEvent,
  InvoiceLine,
  Meter,
  MeterAllowance,
  OutputEvent,
  SettledEvent,
} from '@meterline/contracts';
import { meterName } from '@meterline/reports/figures';
import { figure, grouped, price, table, wrapped } from './columns.ts';
import { printable } from './terminal.ts';

const date = (instant: string) => instant.slice(0, 10);
export const minute = (instant: string) => `${date(instant)} ${instant.slice(11, 16)} ${instant.slice(19)}`;
export const days = (from: string, to: string) => (from === to ? `from ${date(from)}` : `${date(from)} to ${date(to)}`);
export const heading = (text: string) => wrapped(printable(text)).join('\n');

export const allowanceRow = (indent: string, { type, subscription, quantity }: MeterAllowance) => [
  `${indent}in ${type.replace('-', ' ')} (${subscription})`,
  figure(quantity),
];

/** A meter's amount is part of its line's, so it stands in a column of its own. */
function meterRows(meter: Meter): string[][] {
  const { unit, used, amount, allowances, rates, roundedUp, unpriced } = meter;
  const [only] = rates;
  const plain = only?.type === 'on_demand' && rates.length === 1 && !allowances.length && !unpriced;
  const label = `  ${meterName(meter)}, ${unit}${roundedUp ? ', rounded up' : ''}`;
  const summary = [label, figure(used), plain ? price(only.unitPrice, amount) : '', grouped(amount)];
  if (plain) return [summary];
  return [
    summary,
    ...allowances.map((allowance) => allowanceRow('    ', allowance)),
    ...rates.map(({ type, quantity, unitPrice }) => [
      `    ${type.replace('_', ' ')}`,
      figure(quantity),
      price(unitPrice, amount),
    ]),
    ...(unpriced ? [['    no price yet', figure(unpriced)]] : []),
  ];
}

function lineRows(line: InvoiceLine): string[][] {
  const { description, subscription, correctsPeriod, quantity, unitPrice, amount } = line;
  const label = `${description}${subscription ? ` (${subscription})` : ''}`;
  const priced = quantity === '1' ? ['', ''] : [figure(quantity), price(unitPrice, amount)];
  return [
    [correctsPeriod ? `${label}, ${days(line.from, line.to)}` : label, ...priced, '', grouped(amount)],
    ...line.meters.flatMap(meterRows),
  ];
}

function invoiceText({ subject, data }: InvoiceEvent): string {
  const title = `Invoice ${data.number} for ${subject}: ${days(data.periodStart, data.periodEnd)}`;
  const replaces = data.replaces === undefined ? '' : `, replaces invoice ${data.replaces}`;
  const issued = data.lateThrough === undefined ? '' : `, issued ${date(data.issuedAt)}`;
  const due = data.payment === 'balance' ? 'paid from the balance' : `due ${date(data.dueAt)}`;
  const terms = data.total.startsWith('-') ? 'owed to the account' : due;
  const rows = [...data.lines.flatMap(lineRows), [`Total, ${data.currency}`, '', '', '', grouped(data.total)]];
  const subtotal = data.lines.some(({ meters }) => meters.length) ? 'Subtotal' : '';
  return `${heading(`${title}${replaces}${issued}, ${terms}`)}\n${table(['Item', 'Quantity', 'Price', subtotal, 'Amount'], rows, 1)}\n`;
}

function creditNoteText({ subject, data }: CreditNoteEvent): string {
  const title = `Credit note ${data.number} for ${subject}: ${data.writeOff ? 'writes off' : 'credits'} invoice ${data.invoice}, ${date(data.issuedAt)}`;
  const tax = Number(data.tax) === 0 ? [] : [['Tax', grouped(data.tax)]];
  const rows = [[data.reason, grouped(data.subtotal)], ...tax, [`Total, ${data.currency}`, grouped(data.total)]];
  return `${heading(title)}\n${table(['Item', 'Amount'], rows, 1)}\n`;
}

function settledText({ subject, data }: SettledEvent): string {
  const revision = data.revision ? `, revision ${data.revision}` : '';
  const part = data.parts > 1 ? `, part ${data.part} of ${data.parts}` : '';
  const rows = data.records.map(({ resource, sku, dimensions, state, seconds, quantity, unitPrice, amount }) => [
    ...[resource, meterName({ sku, where: dimensions }), state, seconds ? String(seconds) : '', figure(quantity)],
    ...(unitPrice === null || amount === null ? ['unpriced'] : [figure(unitPrice), grouped(amount)]),
  ]);
  const title = heading(`Hour of ${minute(data.start)} for ${subject}${revision}${part}`);
  return `${title}\n${table(['Resource', 'SKU', 'State', 'Seconds', 'Quantity', 'Price', data.currency], rows, 3)}\n`;
}

/** An invoice, a credit note or a settled hour as people read it. Other events have no block of their own. */
export function eventText(event: OutputEvent): string | undefined {
  if (event.type === 'invoice.issued') return invoiceText(event);
  if (event.type === 'credit_note.issued') return creditNoteText(event);
  return event.type === 'period.settled' ? settledText(event) : undefined;
}

const byTime = <Event extends ArrearsEvent | AlertEvent>(events: readonly Event[]) =>
  events.toSorted((a, b) => Date.parse(a.data.at) - Date.parse(b.data.at));

export function arrearsText(events: readonly ArrearsEvent[]): string {
  const rows = byTime(events).map(({ subject, data }) => [
    minute(data.at),
    subject,
    data.status,
    grouped(data.owed),
    data.currency,
  ]);
  return `Arrears\n${table(['When', 'Account', 'Status', 'Owed', ''], rows, 3)}`;
}

export function alertsText(events: readonly AlertEvent[]): string {
  const rows = byTime(events).map(({ subject, data }) => [
    ...[minute(data.at), subject, data.alert, data.status === 'raised' && data.block ? 'raised, blocks' : data.status],
    ...[data.sku === undefined ? data.kind : `${data.kind} (${data.sku})`, figure(data.value), figure(data.threshold)],
  ]);
  return `Alerts\n${table(['When', 'Account', 'Alert', 'Status', 'On', 'Value', 'Threshold'], rows, 5)}`;
}
