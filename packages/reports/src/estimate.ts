import { costOf, rateOf, unitOf } from '@meterline/rating';
import { HOUR_SECONDS } from '@meterline/calendar';
import { firstRepeat, own, quote, toDimensions, type MeterRate, type Sku, type Where } from '@meterline/contracts';
import { applyEach } from '@meterline/metering';
import { Fraction } from '@meterline/money';
import { adjustUsageFee, onDemandCharges, rateFor, whereOf, type Terms } from '@meterline/terms';
import { ReportError } from './errors.ts';
import { sumOf } from './explain/rows.ts';

const MONTH_SECONDS = 24 * 30 * HOUR_SECONDS;
const UNIT_SECONDS = { second: 1, minute: 60, hour: HOUR_SECONDS, month: MONTH_SECONDS };

type Pairs = readonly [name: string, value: string][];

export interface EstimateItem {
  sku: string;
  /** What is held all month, or for a counted SKU, what is used in a month. With `each`, a number of events or runs. */
  quantity: string;
  /** The quantity of each count, or the seconds of each interval or run. */
  each?: string;
}

export interface EstimatedItem extends EstimateItem {
  /** The rate that the dimensions matched. */
  where?: Where;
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
  /** The account's discounts and surcharges on the items. */
  adjustments: { type: 'discount' | 'surcharge'; subscription: string; amount: string }[];
  /** Null where the account pays none. */
  tax: string | null;
  total: string;
}

/** What one count, interval or run is billed as, in the meter's units. */
function billedEach(name: string, sku: Sku, size: Fraction): Fraction {
  if (sku.measure === 'time') {
    const used = size.max(sku.minimumSeconds ?? 0).over(UNIT_SECONDS[sku.per]);
    return sku.roundUp ? used.ceil() : used;
  }
  if (sku.measure !== 'sum' && sku.measure !== 'duration') {
    throw new ReportError(`the SKU ${quote(name)} measures a level, so give its figure alone`);
  }
  return applyEach(size, sku.each).over(sku.measure === 'duration' ? UNIT_SECONDS[sku.per] : 1);
}

function usedInMonth({ sku: name, quantity, each }: EstimateItem, sku: Sku): Fraction {
  if (each !== undefined) return billedEach(name, sku, Fraction.of(each)).times(quantity);
  if (sku.measure !== 'time') return Fraction.of(quantity);
  const used = Fraction.of(quantity).times(MONTH_SECONDS).over(UNIT_SECONDS[sku.per]);
  return sku.roundUp ? used.ceil() : used;
}

function estimateItem(terms: Terms, item: EstimateItem, at: number, dimensions: Pairs): EstimatedItem {
  const { sku } = item;
  const definition = own(terms.catalog.skus, sku);
  if (!definition) throw new ReportError(`the SKU ${quote(sku)} is not configured`);
  const prices = terms.pieces(sku, { start: at, end: at + 1 })[0]?.pricing;
  const rate = prices && rateFor(prices, toDimensions(dimensions));
  if (!rate?.pricing) {
    const hint = prices?.rates ? `, but for its rates: give a value for ${definition.dimensions?.join(' or ')}` : '';
    throw new ReportError(
      `the SKU ${quote(sku)} has no price in ${terms.currency} at ${terms.calendar.format(at)}${hint}`,
    );
  }
  const used = usedInMonth(item, definition);
  const charges = onDemandCharges(used.isZero() ? [] : [{ pricing: rate.pricing, quantity: used }]).flat();
  return {
    ...{ ...item, ...(rate.name && { where: whereOf(rate.name) }) },
    ...{ used: used.toText(), unit: unitOf(definition.measure, definition) },
    rates: charges.map(rateOf),
    amount: costOf(charges).toFixed(terms.digits),
  };
}

/** Those in force at `at`, as if they held all month and the items were all that the account used. */
function adjustmentsOf(terms: Terms, items: readonly EstimatedItem[], at: number): Estimate['adjustments'] {
  const period = { ...terms.calendar.periodAt(at), start: at, end: at + 1 };
  const held = terms.during(period, ({ config }) => config.type === 'discount' || config.type === 'surcharge');
  const amounts = new Map(items.map(({ sku, amount }) => [sku, Fraction.of(amount)]));
  const made = adjustUsageFee(held, {
    ...{ period, complete: false, drawn: new Map(), metersBefore: () => amounts, charged: () => Fraction.ZERO },
    round: (amount) => Fraction.of(amount.toFixed(terms.digits)),
  });
  return made.map(({ type, subscription: { id }, amount }) => ({
    type: type === 'discount' ? type : 'surcharge',
    subscription: id,
    amount: amount.toFixed(terms.digits),
  }));
}

function checkAsked(terms: Terms, wanted: readonly EstimateItem[], at: number, dimensions: Pairs): void {
  const [skus, names] = [wanted.map(({ sku }) => sku), dimensions.map(([name]) => name)];
  const declared = skus.flatMap((sku) => own(terms.catalog.skus, sku)?.dimensions ?? []);
  const undeclared = names.find((name) => !declared.includes(name));
  if (firstRepeat(skus)) throw new ReportError(`the SKU ${quote(firstRepeat(skus))} is given twice`);
  if (firstRepeat(names)) throw new ReportError(`the dimension ${quote(firstRepeat(names))} is given twice`);
  if (undeclared) throw new ReportError(`none of these SKUs has the dimension ${quote(undeclared)}`);
  if (at >= terms.end) throw new ReportError(`the account ended at ${terms.calendar.format(terms.end)}`);
}

/**
 * What a resource would cost on demand for 30 days, at the account's prices at the instant `at`. Tiers start from
 * nothing, and no allowance is counted. Throws a `ReportError` for a SKU that has no price.
 */
export function estimateMonth(
  terms: Terms,
  wanted: readonly EstimateItem[],
  at: number,
  dimensions: Pairs = [],
): Estimate {
  checkAsked(terms, wanted, at, dimensions);
  const items = wanted.map((item) => estimateItem(terms, item, at, dimensions));
  const adjustments = adjustmentsOf(terms, items, at);
  const net = sumOf([...items, ...adjustments]);
  const rate = terms.taxRate(terms.calendar.periodAt(at)) ?? '0';
  const tax = rate === '0' ? null : net.times(rate).toFixed(terms.digits);
  const total = net.plus(tax ?? 0).toFixed(terms.digits);
  return { currency: terms.currency, at: terms.calendar.format(at), items, adjustments, tax, total };
}
