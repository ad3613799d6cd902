// Nets one SKU's usage against allowances, one second after another, and prices the rest.
import { hourAt, termOf } from './clock.ts';
import { isPriced, money, onDemand, pricingAt } from './prices.ts';
import { least, q, total, ZERO, type Q } from './rational.ts';
import { shared, within, type Scenario, type Span, type Subscription } from './scenario.ts';
import { HOUR, type Use } from './uses.ts';

export interface Meter {
  used: Q;
  included: Q;
  amount: Q;
}

/** How much of each allowance has been drawn. */
export type Drawn = Map<string, Q>;

type Held<Type> = Extract<Subscription, { type: Type }> & { name: string; term: Span };

/** Earliest to expire first. */
export function held<Type extends Subscription['type']>({ account }: Scenario, type: Type): Held<Type>[] {
  return Object.entries(account.subscriptions)
    .map(([name, one]) => ({ ...one, name, term: termOf(account.timeZone, one) }))
    .filter((one) => one.type === type)
    .sort(
      (a, b) => a.term.end - b.term.end || a.term.start - b.term.start || (a.name < b.name ? -1 : 1),
    ) as Held<Type>[];
}

export const shareOf = (period: Span, term: Span): Q => q(shared(period, term)).over(q(period.end - period.start));

export function draw(drawn: Drawn, key: string, size: Q, wanted: Q): Q {
  const before = drawn.get(key) ?? ZERO;
  const taken = least(wanted, size.minus(before));
  drawn.set(key, before.plus(taken));
  return taken;
}

/** How many of the SKU's unit-hours make one of its meter's units. */
export function hoursPerUnit({ catalog }: Scenario, sku: string, period: Span): Q {
  return catalog.skus[sku]?.per === 'month' ? q(period.end - period.start).over(HOUR) : q(1);
}

export function meter(scenario: Scenario, sku: string, period: Span, uses: readonly Use[], drawn: Drawn): Meter {
  const unit = hoursPerUnit(scenario, sku, period);
  const mine = <Type extends 'reservation' | 'pool' | 'pack' | 'commitment'>(type: Type) =>
    held(scenario, type).filter((one) => 'sku' in one && one.sku === sku && shared(one.term, period) > 0);
  const [reservations, pools, packs, commitments] = [
    mine('reservation'),
    mine('pool'),
    mine('pack'),
    mine('commitment'),
  ];
  const overage = commitments.map(({ rate, overageRate }) => q(overageRate ?? rate));
  const sales = [];
  let [included, amount] = [ZERO, ZERO];
  for (const { time, units, stoppedPrice, padding } of uses) {
    let left = units.over(unit);
    if (stoppedPrice) {
      amount = amount.plus(left.times(q(stoppedPrice)));
      continue;
    }
    const cover = (key: string, size: Q) => {
      const taken = draw(drawn, key, size, left);
      [left, included] = [left.minus(taken), included.plus(taken)];
    };
    for (const { name, count, term } of padding ? [] : reservations) {
      const hour = hourAt(scenario.account.timeZone, time);
      cover(
        `${name} ${hour.start}`,
        q(count)
          .times(q(shared(hour, term)).over(HOUR))
          .over(unit),
      );
    }
    for (const { name, count, term } of pools) {
      const hours = q(shared(period, term)).over(HOUR);
      cover(
        `${name} ${period.start}`,
        q(count)
          .times(scenario.catalog.skus[sku]?.roundUp ? hours.ceil() : hours)
          .over(unit),
      );
    }
    for (const { name, quantity, term } of packs) if (within(time, term)) cover(name, q(quantity));
    for (const { name, quantity, term } of commitments)
      cover(`${name} ${period.start}`, q(quantity).times(shareOf(period, term)));
    if (!left.above(ZERO)) continue;
    const pricing = pricingAt(scenario, sku, time);
    if (overage.length) amount = amount.plus(left.times(overage.reduce(least)));
    else if (isPriced(pricing)) sales.push({ pricing, units: left });
  }
  const used = total(uses.map(({ units }) => units)).over(unit);
  return { used, included, amount: money(scenario, amount.plus(onDemand(sales))) };
}
