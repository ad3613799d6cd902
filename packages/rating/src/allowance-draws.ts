// What each allowance included in a period, and what the period's usage drew from it.
import { HOUR_SECONDS, intersect, overlapSeconds, type Period, type Range } from '@meterline/calendar';
import { NEVER, own, type AllowanceDraw, type AllowanceType, type Meter } from '@meterline/contracts';
import { Fraction } from '@meterline/money';
import type { Drawn, Terms } from '@meterline/terms';
import { unitOf } from './meter.ts';

export interface AllowanceSize extends Pick<AllowanceDraw, 'type' | 'subscription' | 'sku' | 'unit'> {
  term: Range;
  size: Fraction;
  /** Set on a pack, whose size is for its whole term. */
  balanceKey?: string;
}

/** Whether what an hour leaves of it is lost. */
export const isHourly = (type: AllowanceType) => type === 'reservation' || type === 'savings-plan';

function hourlySizes(terms: Terms, period: Period, until: number): AllowanceSize[] {
  return terms.during(period).flatMap(({ id: subscription, config, active }): AllowanceSize[] => {
    const term = intersect(active, period);
    const seconds = overlapSeconds(term, { start: period.start, end: until });
    if (config.type === 'savings-plan') {
      const size = Fraction.of(config.hourly).times(seconds).over(HOUR_SECONDS);
      return [{ type: config.type, subscription, sku: null, unit: terms.currency, term, size }];
    }
    if (config.type !== 'reservation') return [];
    const meter = terms.meter(config.sku, period);
    if (!meter) return [];
    const size = Fraction.of(config.count).times(seconds).over(meter.unitSeconds);
    const unit = unitOf(meter.sku.measure, meter.sku);
    return [{ type: config.type, subscription, sku: config.sku, unit, term, size }];
  });
}

function periodSizes(terms: Terms, period: Period): AllowanceSize[] {
  const skus = new Set([
    ...terms.subscriptionVersions.flatMap(({ config }) => ('sku' in config ? [config.sku] : [])),
    ...Object.values(terms.catalog.plans).flatMap(({ includes = {} }) => Object.keys(includes)),
  ]);
  return [...skus].flatMap((sku) => {
    const meter = terms.meter(sku, period);
    if (!meter) return [];
    const unit = unitOf(meter.sku.measure, meter.sku);
    return terms.allowances(sku, meter).map(({ type, id, quantity, covers, lasting, balanceKey }): AllowanceSize => {
      const named = { type, subscription: id, sku, unit, size: quantity };
      const versions = type === 'plan' ? [] : terms.during(period, (one) => one.id === id);
      if (lasting)
        return {
          ...named,
          balanceKey,
          term: versions.findLast((one) => one.balanceKey === balanceKey)?.term ?? covers,
        };
      const inForce = versions.reduce<Range>((all, { active }) => spanning(all, active), versions[0]?.active ?? covers);
      return { ...named, term: intersect(inForce, period) };
    });
  });
}

const spanning = (a: Range, b: Range): Range => ({ start: Math.min(a.start, b.start), end: Math.max(a.end, b.end) });

/** Every allowance of a period, used or not. One that goes by the hour counts up to `until`. */
export function allowanceSizes(terms: Terms, period: Period, until = period.end): AllowanceSize[] {
  const joined = new Map<string, AllowanceSize>();
  for (const one of [...hourlySizes(terms, period, until), ...periodSizes(terms, period)]) {
    // An edit or a renewal splits an allowance into parts, which add up. An edited pack has its latest size.
    const key = JSON.stringify([one.type, one.subscription, one.sku, one.balanceKey]);
    const part = one.balanceKey === undefined ? joined.get(key) : undefined;
    joined.set(key, part ? { ...one, size: one.size.plus(part.size), term: spanning(one.term, part.term) } : one);
  }
  return [...joined.values()];
}

/** How much of an allowance one unit of a SKU takes, if it covers that SKU. */
function weightOf(terms: Terms, period: Period, allowance: Pick<AllowanceSize, 'sku' | 'subscription'>, sku: string) {
  if (allowance.sku !== null) return allowance.sku === sku ? '1' : undefined;
  const plan = terms.subscriptions('savings-plan', period).findLast(({ id }) => id === allowance.subscription);
  return own(plan?.config.rates, sku);
}

/** Says of each savings plan that covered some of a meter how much money that took. */
export function withSpending(terms: Terms, period: Period, meter: Meter): Meter {
  const allowances = meter.allowances.map((one) => {
    if (one.type !== 'savings-plan') return one;
    const rate = weightOf(terms, period, { ...one, sku: null }, meter.sku);
    return {
      ...one,
      spent: Fraction.of(one.quantity)
        .times(rate ?? 0)
        .toText(),
    };
  });
  return { ...meter, allowances };
}

/** What the meters say that an allowance covered. */
export function coveredBy({ type, subscription, sku }: AllowanceSize, meters: readonly Meter[]): Fraction {
  const covers = meters.flatMap((meter) => (meter.sku === (sku ?? meter.sku) ? meter.allowances : []));
  const its = covers.filter((one) => one.type === type && one.subscription === subscription);
  return Fraction.sum(its.map(({ quantity, spent }) => Fraction.of(spent ?? quantity)));
}

/** Nothing covers stopped time that has its own price, and what goes by the hour does not cover rounding up. */
function coverable({ used, roundedUp = '0', rates }: Meter, type: AllowanceType): Fraction {
  const all = Fraction.of(used).minus(isHourly(type) ? roundedUp : 0);
  return rates.reduce((left, rate) => (rate.type === 'stopped' ? left.minus(rate.quantity) : left), all);
}

export interface RatedPeriod {
  period: Period;
  until: number;
  /** With what savings plans spent. */
  meters: readonly Meter[];
  /** From packs, before the period and up to its end. */
  drawnBefore: Drawn;
  drawnAfter: Drawn;
}

export function allowanceDraws(terms: Terms, rated: RatedPeriod): AllowanceDraw[] {
  const { period, until, meters, drawnBefore, drawnAfter } = rated;
  return allowanceSizes(terms, period, until).map((allowance) => {
    const { type, subscription, sku, unit, term, size, balanceKey } = allowance;
    const before = (balanceKey === undefined ? undefined : drawnBefore.get(balanceKey)) ?? Fraction.ZERO;
    const drawn =
      balanceKey === undefined ? coveredBy(allowance, meters) : (drawnAfter.get(balanceKey) ?? before).minus(before);
    const demands = meters.flatMap((meter) => {
      const weight = weightOf(terms, period, allowance, meter.sku);
      return weight === undefined ? [] : coverable(meter, type).times(weight);
    });
    return {
      type,
      subscription,
      sku,
      unit,
      from: terms.calendar.format(term.start),
      to: term.end < NEVER ? terms.calendar.format(term.end) : null,
      size: size.toText(),
      opening: size.minus(before).max(0).toText(),
      drawn: drawn.toText(),
      demand: Fraction.sum(demands).toText(),
    };
  });
}
