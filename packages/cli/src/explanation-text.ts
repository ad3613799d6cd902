// An explanation, as people read it.
import type { Explanation, LineExplanation, MeterExplanation } from '@meterline/contracts/responses';
import { decimalPlaces } from '@meterline/money';
import type { Row, Share } from '@meterline/reports';
import { meterName } from '@meterline/reports/figures';
import { figure, grouped, price, table } from './columns.ts';
import { days, heading, minute } from './tables.ts';

/** Amounts keep every decimal, so that the column adds up. */
const money = (amount: string, like: string) => (decimalPlaces(amount) > 2 ? grouped(amount) : price(amount, like));

function rowCells({ description, quantity, unitPrice, amount }: Row, like: string, indent = ''): string[] {
  const priced = [quantity === null ? '' : figure(quantity), unitPrice === null ? '' : price(unitPrice, like)];
  return [indent + description, ...priced, money(amount, like)];
}

function meterCells({ unit, amount, rows, ...rate }: MeterExplanation): string[][] {
  const sku = meterName(rate);
  const total = [`  Total for ${sku}`, '', '', grouped(amount)];
  return [[`${sku}, ${unit}`], ...rows.map((row) => rowCells(row, amount, '  ')), total];
}

function sharesText(meter: MeterExplanation, groupBy = ''): string[] {
  const sku = meterName(meter);
  const { unit, resources, otherResources: others, groups = [], hours = [], changedLater } = meter;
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
  const byGroup = groups.map(({ value, ...share }) => cells(value ?? '(none)', share));
  const roundedUp = resources.some((resource) => resource.roundedUp) ? 'Rounded up by' : '';
  return [
    ...(byResource.length ? [table([`${sku} by resource`, unit, 'At list price', roundedUp], byResource, 1)] : []),
    ...(byGroup.length ? [table([`${sku} by ${groupBy}`, unit, 'At list price'], byGroup, 1)] : []),
    ...(byHour.length ? [table([`${sku} by hour`, unit, 'At list price'], byHour, 1)] : []),
  ];
}

function lineText(line: LineExplanation, groupBy?: string): string {
  const { description, subscription, from, to, amount, meters, rows, notes } = line;
  const name = `${description}${subscription ? ` (${subscription})` : ''}`;
  const title = heading(`Line ${line.line}: ${name}, ${days(from, to)}: ${grouped(amount)}`);
  const cells = [...meters.flatMap(meterCells), ...rows.map((row) => rowCells(row, amount))];
  const sums = cells.length ? table(['', 'Quantity', 'Price', 'Amount'], cells, 1) : '  No usage.';
  const noted = notes.map((note) => heading(`  Note: ${note}`));
  return [`${title}\n${sums}`, ...meters.flatMap((meter) => sharesText(meter, groupBy)), ...noted].join('\n\n');
}

export function explanationText(explanation: Explanation, groupBy?: string): string {
  const { account, invoice, periodStart, periodEnd, total, currency, lines, replaces, replacedBy } = explanation;
  const title = `Invoice ${invoice} for ${account}, ${days(periodStart, periodEnd)}: ${grouped(total)} ${currency}`;
  const credited = (explanation.creditNotes ?? []).map((note) =>
    heading(
      `Credit note ${note.number} of ${note.issuedAt.slice(0, 10)} takes off ${grouped(note.total)}: ${note.reason}`,
    ),
  );
  const reissues = [
    ...(replaces ? [`It replaces invoice ${replaces}.`] : []),
    ...(replacedBy ? [`Invoice ${replacedBy} has replaced it.`] : []),
  ];
  return [[heading(title), ...reissues].join('\n'), ...lines.map((line) => lineText(line, groupBy)), ...credited].join(
    '\n\n',
  );
}
