// What a purchase would cost. It makes up the usage, and rating prices it.
import { DAY_SECONDS, type Period } from '@meterline/calendar';
import { firstRepeat, own, quote, toDimensions, usageMeters, type InvoiceLine, type Meter } from '@meterline/contracts';
import type { Estimate, EstimatedItem } from '@meterline/contracts/responses';
import { applyEach, evenUsage, type EvenUse } from '@meterline/metering';
import { Fraction, totalOf } from '@meterline/money';
import { ratePeriod, unitOf } from '@meterline/rating';
import { withTax } from '@meterline/tax';
import { isLevel, type Drawn, type Terms, type UsageTotal } from '@meterline/terms';
import { ReportError } from './errors.ts';

const THIRTY_DAYS = 30 * DAY_SECONDS;

export interface EstimateItem {
  sku: string;
  /** What is held all month, or for a counted SKU, what is used in a month. With `each`, a number of events or runs. */
  quantity: string;
  /** The quantity of each count, or the seconds of each interval or run. */
  each?: string;
}

export interface Purchase {
  items: readonly EstimateItem[];
  dimensions?: readonly [name: string, value: string][] | undefined;
  /** In seconds. */
  at: number;
}

/** What an account had drawn from its packs and credits by the end of a period. */
export interface DrawnBy {
  period: Period;
  drawn: Drawn;
}

/** The time that is estimated. */
interface Month {
  period: Period;
  /** For how long an item is held. */
  seconds: number;
  /** Whether it is one of the account's billing periods. */
  isBilled: boolean;
}

function rate(terms: Terms, period: Period, usage: UsageTotal[], drawn: Drawn): InvoiceLine[] {
  return ratePeriod(terms, { period, usage, charges: [], forgiven: [], active: true }, drawn, period.end);
}

/**
 * Allowances, fees, minimums and credits belong to a billing period, so an account that has any gets the period around
 * `at`. Any other gets 30 days' usage in the one second `at`, so that all of it has the prices of that second.
 */
function monthAround(terms: Terms, at: number): Month {
  const period = terms.calendar.periodAt(at);
  const idle = rate(terms, period, [], new Map());
  const goesByPeriod =
    idle.some(({ type, allowances = [] }) => type !== 'usage_fee' || allowances.length > 0) ||
    terms.subscriptions('credit', period).length > 0;
  if (goesByPeriod) return { period, seconds: terms.billedPart(period).end - period.start, isBilled: true };
  return { period: { start: at, end: at + 1, monthSeconds: THIRTY_DAYS }, seconds: THIRTY_DAYS, isBilled: false };
}

/** Periods that `known` does not tell of count as having no usage. */
function drawnBefore(terms: Terms, { start }: Period, known: readonly DrawnBy[]): Drawn {
  const last = known.findLast(({ period }) => period.end <= start);
  const drawn = new Map(last?.drawn);
  for (let at = last?.period.end ?? terms.firstActivity; terms.carriesOver && at < start;) {
    const period = terms.calendar.periodAt(at);
    if (period.end > start) break;
    rate(terms, period, [], drawn);
    at = period.end;
  }
  return drawn;
}

/** A month of an item, in its meter's units. */
function usedBy(
  terms: Terms,
  month: Month,
  { sku: name, quantity, each }: EstimateItem,
): Omit<EvenUse, 'sku' | 'dimensions'> {
  const meter = own(terms.catalog.skus, name) && terms.meter(name, month.period);
  if (!meter) throw new ReportError(`the SKU ${quote(name)} is not configured`);
  const { sku } = meter;
  const { perUnit } = terms.metering(name, sku.measure, month.period);
  if (sku.measure === 'time') {
    const run =
      each === undefined ? Fraction.of(quantity).times(month.seconds) : Fraction.of(each).max(sku.minimumSeconds ?? 0);
    const [used, runs] = [run.over(perUnit), each === undefined ? 1 : quantity];
    return { quantity: used.times(runs), roundedUp: (sku.roundUp ? used.ceil() : used).minus(used).times(runs) };
  }
  if (each === undefined) return { quantity: Fraction.of(quantity), roundedUp: Fraction.ZERO };
  if (isLevel(sku)) throw new ReportError(`the SKU ${quote(name)} measures a level, so give its figure alone`);
  return { quantity: applyEach(Fraction.of(each), sku.each).over(perUnit).times(quantity), roundedUp: Fraction.ZERO };
}

function noPrice(terms: Terms, { sku, stretches }: Meter, at: number): ReportError {
  const when = stretches?.find(({ parts }) => parts.some(({ type }) => type === 'unpriced'))?.from;
  const hasRates = terms.pieces(sku, { start: at, end: at + 1 })[0]?.pricing?.rates;
  const names = own(terms.catalog.skus, sku)?.dimensions?.join(' or ');
  const hint = hasRates ? `, but for its rates: give a value for ${names}` : '';
  return new ReportError(
    `the SKU ${quote(sku)} has no price in ${terms.currency} at ${when ?? terms.calendar.format(at)}${hint}`,
  );
}

/** An item has a second meter if its rate changes within the period. */
function estimated(terms: Terms, { period }: Month, item: EstimateItem, all: readonly Meter[]): EstimatedItem {
  const meters = all.filter(({ sku }) => sku === item.sku);
  const sku = terms.skuIn(item.sku, period);
  const [where, allowances] = [meters.at(-1)?.where, meters.flatMap((meter) => meter.allowances)];
  return {
    ...item,
    ...(where && { where }),
    used: Fraction.sum(meters.map(({ used }) => Fraction.of(used))).toText(),
    unit: unitOf(sku?.measure ?? 'sum', sku),
    ...(allowances.length > 0 && { allowances }),
    rates: meters.flatMap(({ rates }) => rates),
    amount: totalOf(meters).toFixed(terms.digits),
  };
}

function checkAsked(terms: Terms, { items, at, dimensions = [] }: Purchase): void {
  const [skus, names] = [items.map(({ sku }) => sku), dimensions.map(([name]) => name)];
  const declared = skus.flatMap((sku) => own(terms.catalog.skus, sku)?.dimensions ?? []);
  const undeclared = names.find((name) => !declared.includes(name));
  if (firstRepeat(skus)) throw new ReportError(`the SKU ${quote(firstRepeat(skus))} is given twice`);
  if (firstRepeat(names)) throw new ReportError(`the dimension ${quote(firstRepeat(names))} is given twice`);
  if (undeclared) throw new ReportError(`none of these SKUs has the dimension ${quote(undeclared)}`);
  if (at >= terms.end) throw new ReportError(`the account ended at ${terms.calendar.format(terms.end)}`);
}

/**
 * The invoice for a month in which the items are all that the account uses, spread evenly. Throws a `ReportError` for
 * a SKU that has no price.
 */
export function estimateMonth(terms: Terms, purchase: Purchase, known: readonly DrawnBy[] = []): Estimate {
  checkAsked(terms, purchase);
  const { calendar, currency, digits } = terms;
  const { items, at } = purchase;
  const month = monthAround(terms, at);
  const { period } = month;
  const dimensions = toDimensions(purchase.dimensions ?? []);
  const usage = evenUsage(
    terms,
    period,
    items.map((item) => ({ sku: item.sku, dimensions, ...usedBy(terms, month, item) })),
  );
  const lines = withTax(terms, calendar.periodAt(at), rate(terms, period, usage, drawnBefore(terms, period, known)));
  const meters = usageMeters(lines);
  const unpriced = meters.find((meter) => meter.unpriced);
  if (unpriced) throw noPrice(terms, unpriced, at);

  const estimate: Estimate = {
    currency,
    at: calendar.format(at),
    ...(month.isBilled && {
      periodStart: calendar.format(period.start),
      periodEnd: calendar.format(period.start + month.seconds),
    }),
    items: items.map((item) => estimated(terms, month, item, meters)),
    adjustments: [],
    otherLines: [],
    tax:
      (terms.taxRate(calendar.periodAt(at)) ?? '0') === '0'
        ? null
        : totalOf(lines.filter(({ type }) => type === 'tax')).toFixed(digits),
    total: totalOf(lines).toFixed(digits),
  };
  for (const { type, description, subscription, amount } of lines) {
    if (type === 'discount' || type === 'surcharge')
      estimate.adjustments.push({ type, subscription: subscription ?? '', amount });
    else if (type !== 'usage_fee' && type !== 'tax')
      estimate.otherLines.push({ type, description, subscription, amount });
  }
  return estimate;
}
