// Which of a SKU's prices applies to usage with some dimensions.
import {
  compareText,
  dimensionPairs,
  hasPrice,
  sortedByKey,
  type Dimensions,
  type Price,
  type Pricing,
  type Rate,
  type Where,
} from '@meterline/contracts';
import { Fraction } from '@meterline/money';

/** Where `rates` leave some usage with no price, `otherwise` holds the next prices that the SKU was given. */
export interface ScheduledPricing extends Pricing {
  otherwise?: ScheduledPricing;
}

interface NamedRate {
  name: string;
  pricing: Pricing | undefined;
}

interface Matcher extends NamedRate {
  conditions: [dimension: string, values: string[]][];
  /** The rates that name the same dimensions, with only some of its values. */
  narrower: Matcher[];
}

const conditionsOf = (where: Where) =>
  sortedByKey(Object.entries(where)).map(([name, values]): [string, string[]] => [
    name,
    [...new Set([values].flat())].sort(compareText),
  ]);

/** The `where` that a rate's name stands for. */
export const whereOf = (name: string): Where => Object.fromEntries(JSON.parse(name) as [string, string | string[]][]);

/** A stopped price that is inherited is capped at the flat price beside it. */
export function inheritStopped(price: Price, inherited: string | undefined): string | undefined {
  if (price.stoppedPrice !== undefined || inherited === undefined) return price.stoppedPrice;
  return price.price !== undefined && Fraction.of(price.price).compare(inherited) < 0 ? price.price : inherited;
}

function matcher(rate: Rate, base: Pricing): Matcher {
  const conditions = conditionsOf(rate.where);
  const name = JSON.stringify(conditions.map(([key, values]) => [key, values.length === 1 ? values[0] : values]));
  const { price, tiers, package: packaged } = hasPrice(rate) ? rate : base;
  const pricing = { price, tiers, package: packaged, stoppedPrice: inheritStopped(rate, base.stoppedPrice) };
  return { name, conditions, narrower: [], pricing: hasPrice(pricing) ? pricing : undefined };
}

function isNarrower(rate: Matcher, other: Matcher): boolean {
  if (rate.name === other.name || rate.conditions.length !== other.conditions.length) return false;
  const allowed = new Map(other.conditions);
  return rate.conditions.every(([dimension, values]) =>
    values.every((value) => allowed.get(dimension)?.includes(value)),
  );
}

const matchers = new WeakMap<Pricing, Matcher[]>();

/** Most keys first, then as written. */
function matchersOf(pricing: Pricing): Matcher[] {
  let known = matchers.get(pricing);
  if (!known) {
    known = (pricing.rates ?? []).map((rate) => matcher(rate, pricing));
    for (const rate of known) rate.narrower = known.filter((other) => isNarrower(other, rate));
    matchers.set(
      pricing,
      known.sort((a, b) => b.conditions.length - a.conditions.length),
    );
  }
  return known;
}

function find(pricing: ScheduledPricing, matches: (rate: Matcher) => boolean): NamedRate {
  const rate = pricing.rates && matchersOf(pricing).find((one) => matches(one) && !one.narrower.some(matches));
  if (rate?.pricing) return { name: rate.name, pricing: rate.pricing };
  if (hasPrice(pricing)) return { name: '', pricing };
  return pricing.otherwise ? find(pricing.otherwise, matches) : { name: '', pricing: undefined };
}

/**
 * The rate that matches, named by its `where`: the one with the most keys, then the narrowest, then the first written.
 * Where none does, the name is empty and the price is the SKU's own.
 */
export function rateFor(pricing: Pricing, dimensions: Dimensions): NamedRate {
  if (!dimensions || !pricing.rates) return find(pricing, () => false);
  const given = new Map(dimensionPairs(dimensions));
  return find(pricing, ({ conditions }) =>
    conditions.every(([name, values]) => values.includes(given.get(name) ?? '')),
  );
}

export const rateNamed = (pricing: Pricing, name: string) => find(pricing, (rate) => rate.name === name).pricing;

/** Usage at a flat price of 0 draws on no allowance, and is never overage. */
export const isFree = (pricing: Pricing | undefined) => pricing?.price === '0';

/** The SKU's own price, if it has one, and that of each rate. */
export const everyPrice = (pricing: Pricing): Pricing[] =>
  [pricing, ...matchersOf(pricing).flatMap((rate) => rate.pricing ?? [])].filter(hasPrice);
