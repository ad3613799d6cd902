// From the hours that were revised to a meter of a `usage_correction`, whose figures are differences.
import type { Meter } from '@meterline/contracts';
import { listedTotal } from './listed.ts';
import type { Measured } from './measured.ts';
import { minorRounding, negated, remainder, row, type Cause } from './rows.ts';
import type { Row } from './types.ts';
import { ROUNDED_UP } from './usage-rows.ts';

const RERATED: Cause = { kind: 'rerated', description: 'Tiers, overage and terms, applied to the period again' };

/** The usage that the correction has and the revised hours do not. Only rounding up can account for it. */
function unrecordedRows(measured: Measured): Row[] {
  const extra = measured.unrecorded;
  if (measured.isNoise(extra)) return [];
  const resources = [...measured.recorded.resources.values()];
  const padded = listedTotal(resources.map((one) => measured.listed(one.last?.price, measured.addedPadding(one))));
  if (measured.isNoise(extra.minus(padded.quantity))) {
    return [row('rounded_up', ROUNDED_UP, padded.value, extra, padded.price)];
  }
  const price = measured.listPrice(measured.prices.at(-1));
  return [row('unexplained', 'Usage that no revised hour accounts for', extra.times(price), extra)];
}

export function revisedRows(measured: Measured): Row[] {
  const { meter, prices, recordRounding } = measured;
  const rows = [...measured.usageRows('Revised usage'), ...unrecordedRows(measured)];
  if (meter.included !== '0') {
    const price = measured.listPrice(prices.findLast(({ stopped, unitPrice }) => !stopped && unitPrice !== null));
    const quantity = negated(meter.included);
    rows.push(row('allowance', 'Change in what allowances include', quantity.times(price), quantity, price));
  }
  const rounding = minorRounding(meter.amount, 2);
  const atMost = recordRounding.atMost.plus(rounding.atMost ?? 0);
  return [...rows, ...remainder(meter.amount, rows, { ...rounding, atMost }, RERATED)];
}

/** What the invoice alone says, where the revisions are not known. */
export const invoicedChange = ({ amount, billable }: Meter): Row[] => [
  row('rerated', 'Change in billable usage and its price', amount, billable),
];
