import type { Estimate } from '@meterline/reports';
import { meterName } from '@meterline/reports/figures';
import { figure, grouped, price, table } from './columns.ts';
import { minute } from './tables.ts';

export function estimateText({ at, currency, items, adjustments, tax, total }: Estimate): string {
  const rows = items.flatMap((item) => {
    const { quantity, each, used, unit, rates, amount } = item;
    const label = `${meterName(item)}=${quantity}${each === undefined ? '' : `x${each}`}, ${unit}`;
    const flat = rates.find(({ type }) => type === 'on_demand');
    return [
      [label, figure(used), flat ? price(flat.unitPrice, amount) : '', grouped(amount)],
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
    ...(tax === null ? [] : [sum('Tax', tax)]),
    sum(`Total, ${currency}`, total),
  ];
  const title = `30 days on demand, at the prices of ${minute(at)}`;
  return `${title}\n${table(['Item', 'Quantity', 'Price', 'Amount'], [...rows, ...sums], 1)}`;
}
