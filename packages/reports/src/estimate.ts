import { own, quote, type MeterRate } from '@meterline/contracts';
import { Fraction } from '@meterline/money';
import { unitOf } from '@meterline/billing';
import { priceModel, type Terms } from '@meterline/terms';
import { ReportError } from './errors.ts';
import { AMOUNT_DECIMALS, sumOf } from './explain/rows.ts';

const MONTH_HOURS = 24 * 30;

export interface EstimateItem {
  sku: string;
  /** What is held all month, or for a counted SKU, what is used in a month. */
  quantity: string;
}

export interface EstimatedItem extends EstimateItem {
  /** A month of it, in `unit`. */
  used: string;
  unit: string;
  rates: MeterRate[];
  amount: string;
}

export interface Estimate {
  currency: string;
  at: string;
  items: EstimatedItem[];
  /** Null where the account pays none. */
  tax: string | null;
  total: string;
}

function estimateItem(terms: Terms, { sku, quantity }: EstimateItem, at: number): EstimatedItem {
  const definition = own(terms.catalog.skus, sku);
  if (!definition) throw new ReportError(`the SKU ${quote(sku)} is not configured`);
  const pricing = terms.pieces(sku, { start: at, end: at + 1 })[0]?.pricing;
  if (!pricing) {
    throw new ReportError(`the SKU ${quote(sku)} has no price in ${terms.currency} at ${terms.calendar.format(at)}`);
  }
  const hourly = definition.measure === 'time' && definition.per === 'hour';
  const exact = Fraction.of(quantity).times(hourly ? MONTH_HOURS : 1);
  const used = definition.roundUp && hourly ? exact.ceil() : exact;
  const charges = used.isZero() ? [] : priceModel(pricing).charges({ from: Fraction.ZERO, to: used, total: used });
  return {
    ...{ sku, quantity, used: used.toText(), unit: unitOf(definition.measure, definition) },
    rates: charges.map((charge) => ({
      ...charge,
      quantity: charge.quantity.toText(),
      amount: charge.quantity.times(charge.unitPrice).toText(AMOUNT_DECIMALS),
    })),
    amount: Fraction.sum(charges.map((charge) => charge.quantity.times(charge.unitPrice))).toFixed(terms.digits),
  };
}

/**
 * What a resource would cost on demand for 30 days, at the account's prices at the instant `at`. Tiers start from
 * nothing, and no allowance is counted. Throws a `ReportError` for a SKU that has no price.
 */
export function estimateMonth(terms: Terms, wanted: readonly EstimateItem[], at: number): Estimate {
  const repeated = wanted.find(({ sku }, index) => wanted.findIndex((other) => other.sku === sku) < index);
  if (repeated) throw new ReportError(`the SKU ${quote(repeated.sku)} is given twice`);
  const items = wanted.map((item) => estimateItem(terms, item, at));
  const rate = terms.taxRate(terms.calendar.periodAt(at)) ?? '0';
  const tax = rate === '0' ? null : sumOf(items).times(rate).toFixed(terms.digits);
  const total = sumOf(items)
    .plus(tax ?? 0)
    .toFixed(terms.digits);
  return { currency: terms.currency, at: terms.calendar.format(at), items, tax, total };
}
