// Events out, as people read them.
import type { ArrearsEvent, InvoiceEvent, InvoiceLine, Meter, OutputEvent, SettledEvent } from '@meterline/contracts';
import { figure, grouped, price, table, wrapped } from './columns.ts';
import { printable } from './terminal.ts';

export { table };

const date = (instant: string) => instant.slice(0, 10);
export const minute = (instant: string) => `${date(instant)} ${instant.slice(11, 16)} ${instant.slice(19)}`;
export const days = (from: string, to: string) => (from === to ? `from ${date(from)}` : `${date(from)} to ${date(to)}`);
export const heading = (text: string) => wrapped(printable(text)).join('\n');

/** A meter's amount is part of its line's, so it stands in a column of its own. */
function meterRows({ sku, unit, used, amount, allowances, rates, roundedUp, unpriced }: Meter): string[][] {
  const [only] = rates;
  const plain = only?.type === 'on_demand' && rates.length === 1 && !allowances.length && !unpriced;
  const label = `  ${sku}, ${unit}${roundedUp ? ', rounded up' : ''}`;
  const summary = [label, figure(used), plain ? price(only.unitPrice, amount) : '', grouped(amount)];
  if (plain) return [summary];
  return [
    summary,
    ...allowances.map(({ type, subscription, quantity }) => [`    in ${type} (${subscription})`, figure(quantity)]),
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
  const due = data.payment === 'balance' ? 'paid from the balance' : `due ${date(data.dueAt)}`;
  const terms = data.total.startsWith('-') ? 'owed to the account' : due;
  const rows = [...data.lines.flatMap(lineRows), [`Total, ${data.currency}`, '', '', '', grouped(data.total)]];
  const subtotal = data.lines.some(({ meters }) => meters.length) ? 'Subtotal' : '';
  return `${heading(`${title}, ${terms}`)}\n${table(['Item', 'Quantity', 'Price', subtotal, 'Amount'], rows, 1)}\n`;
}

function settledText({ subject, data }: SettledEvent): string {
  const revision = data.revision ? `, revision ${data.revision}` : '';
  const part = data.parts > 1 ? `, part ${data.part} of ${data.parts}` : '';
  const rows = data.records.map(({ resource, sku, state, seconds, quantity, unitPrice, amount }) => [
    ...[resource, sku, state, seconds ? String(seconds) : '', figure(quantity)],
    ...(unitPrice === null || amount === null ? ['unpriced'] : [figure(unitPrice), grouped(amount)]),
  ]);
  const title = heading(`Hour of ${minute(data.start)} for ${subject}${revision}${part}`);
  return `${title}\n${table(['Resource', 'SKU', 'State', 'Seconds', 'Quantity', 'Price', data.currency], rows, 3)}\n`;
}

/** An invoice or a settled hour as people read it. Other events have no block of their own. */
export function eventText(event: OutputEvent): string | undefined {
  if (event.type === 'invoice.issued') return invoiceText(event);
  return event.type === 'period.settled' ? settledText(event) : undefined;
}

export function arrearsText(events: readonly ArrearsEvent[]): string {
  const rows = events
    .toSorted((a, b) => Date.parse(a.data.at) - Date.parse(b.data.at))
    .map(({ subject, data }) => [minute(data.at), subject, data.status, grouped(data.owed), data.currency]);
  return `Arrears\n${table(['When', 'Account', 'Status', 'Owed', ''], rows, 3)}`;
}
