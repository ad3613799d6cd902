// From a meter's records at list price to its amount on the invoice.
import type { Meter, MeterRate } from '@meterline/contracts';
import { Fraction } from '@meterline/money';
import { RATE_NAMES, includedIn } from '../figures.ts';
import { Lots, totalOf, type Lot } from './lots.ts';
import type { Measured } from './measured.ts';
import type { PriceSum } from './recorded.ts';
import { PRICE_DECIMALS, magnitude, minorRounding, negated, remainder, row, sumOf, type Cause } from './rows.ts';
import type { Row } from './types.ts';

export const ROUNDED_UP = 'Each resource rounded up to whole hours';

const rateRow = ({ type, amount, quantity, unitPrice }: MeterRate) =>
  row('rate', RATE_NAMES[type], amount, quantity, unitPrice);

/** The invoice says how much rounding up added. The records say at which prices. */
function roundedUpLots(measured: Measured): Map<PriceSum | undefined, Fraction> {
  const { roundedUp } = measured.meter;
  if (roundedUp === undefined) return new Map();
  const paddings = new Map<PriceSum | undefined, bigint>();
  for (const resource of measured.recorded.resources.values()) {
    const price = resource.last?.price;
    paddings.set(price, (paddings.get(price) ?? 0n) + measured.addedPadding(resource));
  }
  const total = [...paddings.values()].reduce((sum, units) => sum + units, 0n);
  if (total === 0n) return new Map([[measured.prices.at(-1), Fraction.of(roundedUp)]]);
  return new Map([...paddings].map(([price, units]) => [price, Fraction.of(roundedUp).times(units).over(total)]));
}

/** The billable units that no rate states a quantity for. */
export function packagedUnits({ billable, unpriced = '0', rates }: Meter): Fraction {
  const byUnit = rates.filter(({ type }) => type !== 'package' && type !== 'tier_fee');
  return byUnit.reduce((left, { quantity }) => left.minus(quantity), Fraction.of(billable).minus(unpriced));
}

function repricedRows(rate: MeterRate, lots: Lots): Row[] {
  const { value, price } = lots.takeEarliest(rate.quantity);
  const list = price?.toText(PRICE_DECIMALS);
  if (list === rate.unitPrice) return [];
  const description = `${RATE_NAMES[rate.type]} at ${rate.unitPrice} instead of ${list ?? 'list price'}`;
  const difference = price && Fraction.of(rate.unitPrice).minus(price);
  return [row('rate', description, Fraction.of(rate.amount).minus(value), rate.quantity, difference)];
}

/** How each allowance and rate departs from list price. It takes all that the meter billed out of `lots`. */
function departures(meter: Meter, lots: Lots): Row[] {
  const ofType = (...types: MeterRate['type'][]) => meter.rates.filter(({ type }) => types.includes(type));
  const without = (kind: Row['kind'], description: string, quantity: Fraction | string) => {
    const { value, price } = lots.takeEarliest(quantity);
    return row(kind, description, negated(value), negated(quantity), price);
  };
  for (const { type, unitPrice, quantity } of ofType('on_demand', 'stopped')) {
    lots.takeAt(Fraction.of(unitPrice), type === 'stopped', quantity);
  }
  if (meter.unpriced) lots.takeAt(undefined, false, meter.unpriced);
  return [
    ...meter.allowances.map((allowance) => without('allowance', includedIn(allowance), allowance.quantity)),
    ...ofType('overage', 'tier').flatMap((rate) => repricedRows(rate, lots)),
    ...(ofType('package').length || !packagedUnits(meter).round(8).isZero()
      ? [without('rate', 'Billed by the package instead', packagedUnits(meter))]
      : []),
    ...ofType('package', 'tier_fee').map(rateRow),
  ];
}

const finalRounding = ({ amount, rates }: Meter) => remainder(amount, rates, minorRounding(amount));

/** `disagreement` names what it means if the records are not those that the invoice was worked out from. */
export function usageRows(measured: Measured, disagreement: Cause): Row[] {
  const { meter, prices, recordRounding } = measured;
  const lotOf = (price: PriceSum | undefined, quantity: Fraction): Lot => {
    return {
      stopped: price?.stopped ?? false,
      price: price?.unitPrice ? measured.listPrice(price) : undefined,
      quantity,
    };
  };
  const padding = roundedUpLots(measured);
  const lots = new Lots(
    (prices.length ? prices : [undefined]).map((price) =>
      lotOf(price, measured.quantity(price?.units ?? 0n).plus(padding.get(price) ?? 0)),
    ),
  );
  const rows = measured.usageRows('Usage');
  const padded = totalOf([...padding].map(([price, quantity]) => lotOf(price, quantity)));
  if (padding.size) rows.push(row('rounded_up', ROUNDED_UP, padded.value, padded.quantity, padded.price));

  const billed = departures(meter, lots);
  const left = totalOf(lots.all);
  if (!measured.isNoise(left.quantity) || magnitude(left.value).compare(recordRounding.atMost) > 0) {
    const { kind, description } = disagreement;
    rows.push(row(kind, description, negated(left.value), negated(left.quantity), left.price));
  }
  rows.push(...billed);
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
