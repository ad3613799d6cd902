// From a meter's records at list price to its amount on the invoice, by what rating says it did with each quantity.
import type { Meter, MeterRate, UsagePart, UsageStretch } from '@meterline/contracts';
import { Fraction } from '@meterline/money';
import { RATE_NAMES, includedIn } from '../figures.ts';
import { billedAt, isPackaged, listedTotal, partsOf, takenBy, type Listed } from './listed.ts';
import type { Measured } from './measured.ts';
import { magnitude, minorRounding, negated, remainder, row, sumOf, type Cause } from './rows.ts';
import type { Row } from './types.ts';

export const ROUNDED_UP = 'Each resource rounded up to whole hours';

const rateRow = ({ type, amount, quantity, unitPrice }: MeterRate) =>
  row('rate', RATE_NAMES[type], amount, quantity, unitPrice);

function repricedRows(rate: MeterRate, stretches: readonly UsageStretch[]): Row[] {
  const { value, price } = listedTotal(partsOf(stretches, billedAt(rate)));
  if (price === rate.unitPrice) return [];
  const description = `${RATE_NAMES[rate.type]} at ${rate.unitPrice} instead of ${price ?? 'list price'}`;
  const difference = price === undefined ? undefined : Fraction.of(rate.unitPrice).minus(price);
  return [row('rate', description, Fraction.of(rate.amount).minus(value), rate.quantity, difference)];
}

/** How each allowance and rate departs from list price. */
function departures({ meter, stretches }: Measured): Row[] {
  const ofType = (...types: MeterRate['type'][]) => meter.rates.filter(({ type }) => types.includes(type));
  const without = (kind: Row['kind'], description: string, wanted: (part: UsagePart) => boolean) => {
    const { quantity, value, price } = listedTotal(partsOf(stretches, wanted));
    return quantity.isZero() ? [] : [row(kind, description, negated(value), negated(quantity), price)];
  };
  return [
    ...meter.allowances.flatMap((allowance) => without('allowance', includedIn(allowance), takenBy(allowance))),
    ...ofType('overage', 'tier').flatMap((rate) => repricedRows(rate, stretches)),
    ...without('rate', 'Billed by the package instead', isPackaged),
    ...ofType('package', 'tier_fee').map(rateRow),
  ];
}

const finalRounding = ({ amount, rates }: Meter) => remainder(amount, rates, minorRounding(amount));

/** `disagreement` names what it means if the records are not those that the invoice was worked out from. */
export function usageRows(measured: Measured, disagreement: Cause): Row[] {
  const { meter, stretches, recordRounding } = measured;
  const rows = measured.usageRows('Usage');
  const roundedUp = stretches.map(({ roundedUp = '0', listPrice, stopped = false }): Listed => {
    return { quantity: Fraction.of(roundedUp), listPrice, stopped };
  });
  const padded = listedTotal(roundedUp);
  if (meter.roundedUp) rows.push(row('rounded_up', ROUNDED_UP, padded.value, padded.quantity, padded.price));

  const known = [...measured.atListPrices, ...roundedUp].map((one) => ({ ...one, quantity: negated(one.quantity) }));
  const unrecorded = listedTotal([...partsOf(stretches, () => true), ...known]);
  if (!measured.isNoise(unrecorded.quantity) || magnitude(unrecorded.value).compare(recordRounding.atMost) > 0) {
    const { kind, description } = disagreement;
    rows.push(row(kind, description, unrecorded.value, unrecorded.quantity, unrecorded.price));
  }
  rows.push(...departures(measured));
  return [...rows, ...remainder(sumOf(meter.rates), rows, recordRounding), ...finalRounding(meter)];
}

/** What the invoice alone says, for a period whose records are gone. */
export function invoicedRows(meter: Meter): Row[] {
  return [
    ...meter.allowances.map((allowance) => row('allowance', includedIn(allowance), '0', allowance.quantity)),
    ...meter.rates.map(rateRow),
    ...(meter.unpriced ? [row('rate', 'No price yet', '0', meter.unpriced)] : []),
    ...finalRounding(meter),
  ];
}
