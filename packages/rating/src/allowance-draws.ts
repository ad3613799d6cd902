// What each allowance included in a period, and what the period's usage drew from it.
import { HOUR_SECONDS, intersect, overlapSeconds, secondsOf, type Period, type Range } from '@meterline/calendar';
import {
  NEVER,
  own,
  type AllowanceDraw,
  type AllowanceType,
  type Meter,
  type UsagePart,
  type UsageStretch,
} from '@meterline/contracts';
import { Fraction } from '@meterline/money';
import { rateNamed, savingsRate, type Drawn, type Terms } from '@meterline/terms';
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

/** What a savings plan pays for some of a meter's usage. `quantityIn` tells how much of `quantity` lies in a stretch. */
function savingsCost(
  terms: Terms,
  period: Period,
  { subscription, meter, quantity }: { subscription: string; meter: Meter; quantity: Fraction },
  quantityIn: (stretch: UsageStretch) => Fraction,
): Fraction {
  const plan = terms.subscriptions('savings-plan', period).findLast(({ id }) => id === subscription);
  const written = own(plan?.config.rates, meter.sku);
  if (written === undefined) return Fraction.ZERO;
  if (!meter.where || !meter.stretches) return quantity.times(written);
  const costs = meter.stretches.map((stretch) => {
    const start = secondsOf(stretch.from);
    const pricing = terms.prices(meter.sku, { start, end: start + 1 })[0]?.pricing;
    const ownPrice = (pricing && rateNamed(pricing, '')?.price) ?? 0;
    return quantityIn(stretch).times(savingsRate(written, Fraction.of(stretch.listPrice ?? 0), Fraction.of(ownPrice)));
  });
  return Fraction.sum(costs);
}

const quantityOf = (parts: readonly UsagePart[]) => Fraction.sum(parts.map(({ quantity }) => Fraction.of(quantity)));

/** Says of each savings plan that covered some of a meter how much money that took. */
export function withSpending(terms: Terms, period: Period, meter: Meter): Meter {
  const allowances = meter.allowances.map((one) => {
    const { type, subscription, quantity } = one;
    if (type !== 'savings-plan') return one;
    const spent = savingsCost(terms, period, { subscription, meter, quantity: Fraction.of(quantity) }, ({ parts }) =>
      quantityOf(parts.filter((part) => part.type === type && part.subscription === subscription)),
    );
    return { ...one, spent: spent.toText() };
  });
  return { ...meter, allowances };
}

/** What the meters say that an allowance covered. */
export function coveredBy({ type, subscription, sku }: AllowanceSize, meters: readonly Meter[]): Fraction {
  const covers = meters.flatMap((meter) => (meter.sku === (sku ?? meter.sku) ? meter.allowances : []));
  const its = covers.filter((one) => one.type === type && one.subscription === subscription);
  return Fraction.sum(its.map(({ quantity, spent }) => Fraction.of(spent ?? quantity)));
}

/** Nothing covers free usage, or stopped time that has its own price. What goes by the hour does not cover rounding up. */
function coverable({ used, roundedUp = '0', rates }: Meter, type: AllowanceType): Fraction {
  const never = rates.filter(
    (rate) => rate.type === 'stopped' || (rate.type === 'on_demand' && rate.unitPrice === '0'),
  );
  const all = Fraction.of(used).minus(isHourly(type) ? roundedUp : 0);
  return never.reduce((left, { quantity }) => left.minus(quantity), all).max(0);
}

/** How much of an allowance would cover all of a meter. */
function demandOf(terms: Terms, period: Period, { type, sku, subscription }: AllowanceSize, meter: Meter): Fraction {
  if (sku !== null) return sku === meter.sku ? coverable(meter, type) : Fraction.ZERO;
  return savingsCost(terms, period, { subscription, meter, quantity: coverable(meter, type) }, (stretch) =>
    stretch.stopped ? Fraction.ZERO : quantityOf(stretch.parts).minus(stretch.roundedUp ?? 0),
  );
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
    const demands = meters.map((meter) => demandOf(terms, period, allowance, meter));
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
