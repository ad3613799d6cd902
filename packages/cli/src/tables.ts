import type { ArrearsEvent, InvoiceEvent, InvoiceLine, Meter, OutputEvent, SettledEvent } from '@meterline/contracts';
import Table from 'cli-table3';
import { printable } from './terminal.ts';

const BORDERS = ['top', 'bottom'].flatMap((edge) => [edge, `${edge}-mid`, `${edge}-left`, `${edge}-right`]);
const NO_BORDERS = Object.fromEntries(
  [...BORDERS, 'left-mid', 'mid', 'mid-mid', 'right', 'right-mid'].map((name) => [name, '']),
);

/** Aligned columns under a heading row. Those from `firstNumeric` on are aligned to the right. */
export function table(head: string[], rows: string[][], firstNumeric = head.length): string {
  const grid = new Table({
    head,
    chars: { ...NO_BORDERS, left: '  ', middle: '  ' },
    style: { head: [], border: [], 'padding-left': 0, 'padding-right': 0 },
    colAligns: head.map((_, column) => (column < firstNumeric ? 'left' : 'right')),
  });
  for (const row of rows) grid.push(row.map(printable));
  return grid.toString().replace(/ +$/gm, '');
}

const date = (instant: string) => instant.slice(0, 10);
const minute = (instant: string) => `${date(instant)} ${instant.slice(11, 16)} ${instant.slice(19)}`;

function meterRows({ sku, unit, used, amount, allowances, rates, unpriced }: Meter): string[][] {
  const [only] = rates;
  const plain = only?.type === 'on_demand' && rates.length === 1 && !allowances.length && !unpriced;
  const summary = [`  ${sku}, ${unit}`, used, plain ? only.unitPrice : '', amount];
  if (plain) return [summary];
  return [
    summary,
    ...allowances.map(({ type, subscription, quantity }) => [`    ${type} ${subscription}`, quantity, 'included', '']),
    ...rates.map(({ type, quantity, unitPrice }) => [`    ${type.replace('_', ' ')}`, quantity, unitPrice, '']),
    ...(unpriced ? [['    no price yet', unpriced, '', '']] : []),
  ];
}

function lineRows(line: InvoiceLine): string[][] {
  const { description, subscription, correctsPeriod, quantity, unitPrice, amount } = line;
  const label = [
    description,
    subscription && `(${subscription})`,
    correctsPeriod && `${date(line.from)} to ${date(line.to)}`,
  ];
  const priced = quantity === '1' ? ['', ''] : [quantity, unitPrice];
  return [[label.filter(Boolean).join(' '), ...priced, amount], ...line.meters.flatMap(meterRows)];
}

function invoiceText({ subject, data }: InvoiceEvent): string {
  const title = `Invoice ${data.number} for ${subject}: ${date(data.periodStart)} to ${date(data.periodEnd)}`;
  const due = data.payment === 'balance' ? 'paid from the balance' : `due ${date(data.dueAt)}`;
  const rows = [...data.lines.flatMap(lineRows), [`Total, ${data.currency}`, '', '', data.total]];
  return `${printable(`${title}, ${due}`)}\n${table(['Item', 'Quantity', 'Price', 'Amount'], rows, 1)}\n`;
}

function settledText({ subject, data }: SettledEvent): string {
  const title = `Hour of ${minute(data.start)} for ${subject}${data.revision ? `, revision ${data.revision}` : ''}`;
  const rows = data.records.map(({ resource, sku, state, seconds, quantity, unitPrice, amount }) => [
    ...[resource, sku, state, String(seconds), quantity],
    ...[unitPrice ?? 'unpriced', amount ?? ''],
  ]);
  return `${printable(title)}\n${table(['Resource', 'SKU', 'State', 'Seconds', 'Quantity', 'Price', 'Amount'], rows, 3)}\n`;
}

/** An invoice or a settled hour as people read it. Other events have no block of their own. */
export function eventText(event: OutputEvent): string | undefined {
  if (event.type === 'invoice.issued') return invoiceText(event);
  return event.type === 'period.settled' ? settledText(event) : undefined;
}

export function arrearsText(events: readonly ArrearsEvent[]): string {
  const rows = events
    .toSorted((a, b) => Date.parse(a.data.at) - Date.parse(b.data.at))
    .map(({ subject, data }) => [minute(data.at), subject, data.status, `${data.owed} ${data.currency}`]);
  return `Arrears\n${table(['When', 'Account', 'Status', 'Owed'], rows, 3)}`;
}
