// An explanation, as people read it.
import type { Explanation, LineExplanation, MeterExplanation, Row, Share } from '@meterline/reports';
import { figure, grouped, price, table } from './columns.ts';
import { days, heading, minute } from './tables.ts';

/** Amounts keep every decimal, so that the column adds up. */
const money = (amount: string, like: string) =>
  (amount.split('.')[1] ?? '').length > 2 ? grouped(amount) : price(amount, like);

function rowCells({ description, quantity, unitPrice, amount }: Row, like: string, indent = ''): string[] {
  const priced = [quantity === null ? '' : figure(quantity), unitPrice === null ? '' : price(unitPrice, like)];
  return [indent + description, ...priced, money(amount, like)];
}

function meterCells({ sku, unit, amount, rows }: MeterExplanation): string[][] {
  const total = [`  Total for ${sku}`, '', '', grouped(amount)];
  return [[`${sku}, ${unit}`], ...rows.map((row) => rowCells(row, amount, '  ')), total];
}

function sharesText(meter: MeterExplanation): string[] {
  const { sku, unit, resources, otherResources: others, hours = [], changedLater } = meter;
  const cells = (label: string, { quantity, amount }: Share) => [label, figure(quantity), money(amount, meter.amount)];
  const byResource = [
    ...resources.map(({ resource, roundedUp, ...share }) => [
      ...cells(resource || '(no resource)', share),
      roundedUp ? figure(roundedUp) : '',
    ]),
    ...(others ? [cells(`${grouped(String(others.count))} more`, others)] : []),
    ...(changedLater ? [cells('(revised after this invoice, and not in it)', changedLater)] : []),
  ];
  const byHour = hours.map(({ start, revision, ...share }) =>
    cells(`${minute(start)}${revision ? `, revision ${revision}` : ''}`, share),
  );
  const roundedUp = resources.some((resource) => resource.roundedUp) ? 'Rounded up by' : '';
  return [
    ...(byResource.length ? [table([`${sku} by resource`, unit, 'At list price', roundedUp], byResource, 1)] : []),
    ...(byHour.length ? [table([`${sku} by hour`, unit, 'At list price'], byHour, 1)] : []),
  ];
}

function lineText(line: LineExplanation): string {
  const { description, subscription, from, to, amount, meters, rows, notes } = line;
  const name = `${description}${subscription ? ` (${subscription})` : ''}`;
  const title = heading(`Line ${line.line}: ${name}, ${days(from, to)}: ${grouped(amount)}`);
  const cells = [...meters.flatMap(meterCells), ...rows.map((row) => rowCells(row, amount))];
  const sums = cells.length ? table(['', 'Quantity', 'Price', 'Amount'], cells, 1) : '  No usage.';
  const noted = notes.map((note) => heading(`  Note: ${note}`));
  return [`${title}\n${sums}`, ...meters.flatMap(sharesText), ...noted].join('\n\n');
}

export function explanationText(explanation: Explanation): string {
  const { account, invoice, periodStart, periodEnd, total, currency, lines } = explanation;
  const title = `Invoice ${invoice} for ${account}, ${days(periodStart, periodEnd)}: ${grouped(total)} ${currency}`;
  return [heading(title), ...lines.map(lineText)].join('\n\n');
}
