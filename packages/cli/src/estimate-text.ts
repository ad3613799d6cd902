import type { Estimate } from '@meterline/contracts/responses';
import { meterName } from '@meterline/reports/figures';
import { figure, grouped, price, table } from './columns.ts';
import { allowanceRow, days, minute } from './tables.ts';

export function estimateText(estimate: Estimate): string {
  const { at, periodStart, periodEnd, currency, items, adjustments, otherLines, tax, total } = estimate;
  const rows = items.flatMap((item) => {
    const { quantity, each, used, unit, allowances = [], rates, amount } = item;
    const label = `${meterName(item)}=${quantity}${each === undefined ? '' : `x${each}`}, ${unit}`;
    const flat = rates.find(({ type, quantity }) => type === 'on_demand' && quantity === used);
    return [
      [label, figure(used), flat ? price(flat.unitPrice, amount) : '', grouped(amount)],
      ...allowances.map((allowance) => allowanceRow('  ', allowance)),
      ...(flat ? [] : rates).map((rate) => [
        `  ${rate.type.replace('_', ' ')}`,
        figure(rate.quantity),
        price(rate.unitPrice, amount),
      ]),
    ];
  });
  const sum = (label: string, amount: string) => [label, '', '', grouped(amount)];
  const sums = [
    ...adjustments.map(({ type, subscription, amount }) => sum(`${type} (${subscription})`, amount)),
    ...otherLines.map((line) =>
      sum(`${line.description}${line.subscription ? ` (${line.subscription})` : ''}`, line.amount),
    ),
    ...(tax === null ? [] : [sum('Tax', tax)]),
    sum(`Total, ${currency}`, total),
  ];
  const title =
    periodStart && periodEnd
      ? `The invoice for ${days(periodStart, periodEnd)}, with no other usage`
      : `30 days on demand, at the prices of ${minute(at)}`;
  return `${title}\n${table(['Item', 'Quantity', 'Price', 'Amount'], [...rows, ...sums], 1)}`;
}
