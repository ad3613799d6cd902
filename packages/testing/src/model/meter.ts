// Nets a period's usage against allowances, one second after another, and prices the rest.
import { hourAt } from './clock.ts';
import { isPriced, listPrice, money, onDemand, priceStretches, quoteAt } from './prices.ts';
import { ascending, HOUR, least, most, q, total, ZERO, type Q } from './rational.ts';
import { groupBy, shared, within, type Period, type Scenario, type Span } from './scenario.ts';
import { held, inForce, planStretches, shareOf, slices } from './terms.ts';
import { isLevel, secondsPerUnit, type Use } from './uses.ts';

export interface Meter {
  sku: string;
  rate: string;
  used: Q;
  included: Q;
  amount: Q;
}

/** How much of each allowance has been drawn. */
export type Drawn = Map<string, Q>;

/** A use, with what no allowance has covered yet. */
type Open = Use & { left: Q };

interface Allowance {
  key: string;
  size: Q;
  covers(time: number): boolean;
}

export function draw(drawn: Drawn, key: string, size: Q, wanted: Q): Q {
  const before = drawn.get(key) ?? ZERO;
  const taken = least(wanted, size.minus(before));
  drawn.set(key, before.plus(taken));
  return taken;
}

const priceOf = ({ pricing }: Use) => listPrice(pricing) ?? ZERO;

/** One SKU's uses: the dearest rate first within each stretch of constant prices, and otherwise the earliest. */
function dearestFirst(uses: readonly Open[], stretchOf: (time: number) => number): Open[] {
  return [...uses].sort(
    (a, b) =>
      stretchOf(a.time) - stretchOf(b.time) || ascending(priceOf(b), priceOf(a)) || a.rate.localeCompare(b.rate),
  );
}

function reserve(scenario: Scenario, period: Period, hour: Span, uses: readonly Open[]): void {
  for (const { sku, count, term } of held(scenario, 'reservation')) {
    const seconds = q(count).times(q(shared(hour, term)));
    let spare = seconds.over(secondsPerUnit(scenario, sku, period));
    for (const use of uses.filter((one) => one.sku === sku)) {
      const taken = least(use.left, spare);
      [use.left, spare] = [use.left.minus(taken), spare.minus(taken)];
    }
  }
}

function save(scenario: Scenario, hour: Span, uses: readonly Open[]): void {
  const plans = held(scenario, 'savings-plan').sort(
    (a, b) => Object.keys(a.rates).length - Object.keys(b.rates).length,
  );
  for (const { hourly, rates, term } of plans.filter((plan) => shared(hour, plan.term))) {
    const rateOf = (use: Use) => {
      const own = listPrice(quoteAt(scenario, use.sku, use.time, {}).pricing);
      return q(rates[use.sku] ?? 0).times(own?.n ? priceOf(use).over(own) : q(1));
    };
    const worth = (use: Use) => priceOf(use).over(rateOf(use));
    const eligible = uses
      .filter((use) => rates[use.sku])
      .sort((a, b) => ascending(worth(b), worth(a)) || ascending(rateOf(a), rateOf(b)) || a.sku.localeCompare(b.sku));
    let spare = q(hourly).times(q(shared(hour, term)).over(HOUR));
    for (const use of eligible) {
      const taken = least(use.left, spare.over(rateOf(use)));
      [use.left, spare] = [use.left.minus(taken), spare.minus(taken.times(rateOf(use)))];
    }
  }
}

/** One SKU's allowances for a period, in the order in which they are drawn. */
function* allowances(scenario: Scenario, sku: string, period: Period): Generator<Allowance> {
  const mine = <Type extends 'pool' | 'pack' | 'commitment'>(type: Type) =>
    held(scenario, type).filter((one) => 'sku' in one && one.sku === sku && shared(one.term, period) > 0);
  const share = (name: string, quantity: string, term: Span): Allowance => ({
    key: `${name} ${sku} ${term.start} ${period.start}`,
    size: q(quantity).times(shareOf(period, term)),
    covers: (time) => within(time, term),
  });
  const level = (name: string, all: { quantity: string; term: Span }[]) => {
    const sums = slices(period, all).map(({ start }) => total(inForce(all, start).map(({ quantity }) => q(quantity))));
    return { key: `${name} ${sku} ${period.start}`, size: sums.reduce(most) };
  };
  for (const { name, count, term } of mine('pool')) {
    const hours = q(shared(period, term)).over(HOUR);
    const seconds = q(count).times((scenario.catalog.skus[sku]?.roundUp ? hours.ceil() : hours).times(HOUR));
    const size = seconds.over(secondsPerUnit(scenario, sku, period));
    yield { key: `${name} ${term.start} ${period.start}`, size, covers: () => true };
  }
  const plans = planStretches(scenario).map(({ plan, term }) => ({ quantity: plan.includes?.[sku] ?? '0', term }));
  if (isLevel(scenario, sku)) yield { ...level('plans', plans), covers: () => true };
  else for (const { quantity, term } of plans) yield share('plan', quantity, term);
  for (const { name, quantity, term } of mine('pack')) {
    yield { key: `${name} ${term.start}`, size: q(quantity), covers: (time) => within(time, term) };
  }
  const commitments = mine('commitment');
  const committed = (time: number) => inForce(commitments, time).length > 0;
  if (isLevel(scenario, sku)) yield { ...level('commitments', commitments), covers: committed };
  else for (const { name, quantity, term } of commitments) yield share(name, quantity, term);
}

/** `uses` are those of one rate of one SKU, in order of time. */
function priced(scenario: Scenario, uses: readonly Open[]): Meter {
  const { sku, rate } = uses[0] as Use;
  const commitments = held(scenario, 'commitment').filter((one) => one.sku === sku);
  const sales = [];
  let amount = ZERO;
  for (const { time, left, pricing, stoppedPrice } of uses.filter((use) => use.left.n)) {
    const overage = inForce(commitments, time).map((one) => q(one.overageRate ?? one.rate));
    if (stoppedPrice) amount = amount.plus(left.times(q(stoppedPrice)));
    else if (overage.length) amount = amount.plus(left.times(overage.reduce(least)));
    else if (isPriced(pricing)) sales.push({ pricing, units: left });
  }
  const used = total(uses.map(({ units }) => units));
  const included = used.minus(total(uses.map(({ left }) => left)));
  return { sku, rate, used, included, amount: money(scenario, amount.plus(onDemand(sales))) };
}

/** One for each rate of each SKU that was used. */
export function metersOf(scenario: Scenario, period: Period, uses: readonly Use[], drawn: Drawn): Meter[] {
  const open = uses.map((use) => ({ ...use, left: use.units }));
  const skus = groupBy(
    open.filter(({ stoppedPrice }) => !stoppedPrice),
    ({ sku }) => sku,
  );
  const ordered = [...skus].flatMap(([sku, own]) => dearestFirst(own, priceStretches(scenario, sku)));
  const hourOf = (time: number) => hourAt(scenario.account.timeZone, time);
  const unpadded = ordered.filter(({ padding, pricing }) => !padding && pricing.price !== '0');
  for (const [start, own] of groupBy(unpadded, ({ time }) => hourOf(time).start)) {
    reserve(scenario, period, hourOf(start), own);
    save(scenario, hourOf(start), own);
  }
  for (const [sku, own] of groupBy(ordered, (use) => use.sku)) {
    for (const { key, size, covers } of allowances(scenario, sku, period)) {
      for (const use of own) if (covers(use.time)) use.left = use.left.minus(draw(drawn, key, size, use.left));
    }
  }
  return [...groupBy(open, ({ sku, rate }) => sku + rate).values()].map((own) => priced(scenario, own));
}
