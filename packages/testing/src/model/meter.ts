// Nets a period's usage against allowances, one second after another, and prices the rest.
import { NEVER, dayStart, hourAt } from './clock.ts';
import { isLevel, type Stretch } from './levels.ts';
import { isPriced, listPrice, money, numbered, onDemand, priceHistory, quoteAt } from './prices.ts';
import { ascending, HOUR, least, most, q, total, ZERO, type Q } from './rational.ts';
import { groupBy, shared, within, type Period, type Scenario, type Span } from './scenario.ts';
import { held, inForce, includedAt, planStretches, shareOf, termDates } from './terms.ts';
import { secondsPerUnit, type Use } from './uses.ts';

export interface Meter {
  sku: string;
  rate: string;
  used: Q;
  included: Q;
  amount: Q;
  /** Of a level: what each use adds to the figure of a stretch, with that stretch's start. */
  figures: [start: number, figure: Q][];
}

/** How much of each allowance has been drawn. */
export type Drawn = Map<string, Q>;

/** A use, with what no allowance has covered yet. */
type Open = Use & { left: Q };

interface Allowance {
  key: string;
  /** How much of it may have been drawn once a use has had its turn. */
  sizeAt: (time: number) => Q;
  /** Usage is in order of time between these stretches, as it is between those of constant prices. */
  stretchOf?: (time: number) => number;
}

export function draw(drawn: Drawn, key: string, size: Q, wanted: Q): Q {
  const before = drawn.get(key) ?? ZERO;
  const taken = most(ZERO, least(wanted, size.minus(before)));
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

const ofSku = <Type extends 'pool' | 'pack' | 'commitment'>(scenario: Scenario, type: Type, sku: string) =>
  held(scenario, type).filter((one) => 'sku' in one && one.sku === sku);

const during = (term: Span, size: Q) => (time: number) => (within(time, term) ? size : ZERO);

/** The sum of the plans' shares, but never more than the period would have had if the plan of the moment had stayed. */
function planAllowance(scenario: Scenario, sku: string, period: Period): Allowance {
  const plans = planStretches(scenario);
  const earnedBy = (end: number) =>
    total(plans.map(({ plan, term }) => q(plan.includes?.[sku] ?? 0).times(shareOf({ ...period, end }, term))));
  const toCome = (time: number) =>
    includedAt(scenario, sku, time).times(q(period.start + period.monthSeconds - time).over(q(period.monthSeconds)));
  const edges = plans.flatMap(({ term }) => [term.start, term.end]);
  return {
    key: `plans ${sku} ${period.start}`,
    sizeAt: (time) => least(earnedBy(period.end), earnedBy(time).plus(toCome(time))),
    stretchOf: numbered(edges, (time) => includedAt(scenario, sku, time).text()),
  };
}

/** The terms of a commitment that renews are one. Earliest to expire first. */
function wholeCommitments(scenario: Scenario, sku: string) {
  return [...groupBy(ofSku(scenario, 'commitment', sku), ({ name }) => name).values()]
    .map((terms) => {
      const [first, last] = [terms[0], terms.at(-1)] as [(typeof terms)[0], (typeof terms)[0]];
      const expiry =
        !first.months || (first.renew && !first.renewUntil)
          ? NEVER
          : dayStart(scenario.account.timeZone, termDates(scenario, first).at(-1)?.[1] ?? '');
      return { ...first, term: { start: first.term.start, end: last.term.end }, expiry };
    })
    .sort((a, b) => a.expiry - b.expiry || (a.name < b.name ? -1 : 1));
}

/** One SKU's allowances for a period, in the order in which they are drawn. */
function* allowances(scenario: Scenario, sku: string, period: Period): Generator<Allowance> {
  for (const { name, count, term } of ofSku(scenario, 'pool', sku)) {
    const hours = q(shared(period, term)).over(HOUR);
    const seconds = q(count).times((scenario.catalog.skus[sku]?.roundUp ? hours.ceil() : hours).times(HOUR));
    const size = seconds.over(secondsPerUnit(scenario, sku, period));
    if (size.n) yield { key: `${name} ${term.start} ${period.start}`, sizeAt: () => size };
  }
  yield planAllowance(scenario, sku, period);
  for (const { name, quantity, term } of ofSku(scenario, 'pack', sku)) {
    if (shared(term, period)) yield { key: `${name} ${term.start}`, sizeAt: during(term, q(quantity)) };
  }
  for (const { name, quantity, term } of wholeCommitments(scenario, sku)) {
    yield { key: `${name} ${period.start}`, sizeAt: during(term, q(quantity).times(shareOf(period, term))) };
  }
}

/** A stretch has the whole of what is in force in it, and takes its share of that. `opening` is from before the period. */
function netLevel(scenario: Scenario, uses: readonly Open[], opening: Drawn, drawn: Drawn): void {
  for (const [stretch, own] of groupBy(uses, (use) => use.stretch as Stretch)) {
    const { sku } = own[0] as Use;
    const cover = (size: Q) => {
      const spent: Drawn = new Map();
      for (const use of dearestFirst(own, () => 0)) {
        use.left = use.left.minus(draw(spent, '', size.times(stretch.share), use.left));
      }
      return spent.get('') ?? ZERO;
    };
    cover(includedAt(scenario, sku, stretch.start));
    for (const { name, quantity, term } of inForce(ofSku(scenario, 'pack', sku), stretch.start)) {
      const key = `${name} ${term.start}`;
      drawn.set(key, cover(q(quantity).minus(opening.get(key) ?? ZERO)).plus(drawn.get(key) ?? ZERO));
    }
    for (const { quantity } of inForce(ofSku(scenario, 'commitment', sku), stretch.start)) cover(q(quantity));
  }
}

const isFree = ({ pricing }: Use) => pricing.price === '0';

/** What is left of uses that count toward the same tiers, each taken `scale` times. They are in order of time. */
function costOfUses(scenario: Scenario, uses: readonly Open[], scale = q(1)): Q {
  const commitments = ofSku(scenario, 'commitment', uses[0]?.sku ?? '');
  const sales = [];
  let amount = ZERO;
  for (const use of uses.filter(({ left }) => left.n)) {
    const { time, rate, pricing, stoppedPrice, stretch } = use;
    const units = use.left.times(scale);
    const overage = inForce(commitments, stretch?.start ?? time).map((one) => q(one.overageRate ?? one.rate));
    if (stoppedPrice) amount = amount.plus(units.times(q(stoppedPrice)));
    else if (overage.length && !rate && !isFree(use)) amount = amount.plus(units.times(overage.reduce(least)));
    else if (isPriced(pricing)) sales.push({ pricing, units });
  }
  return amount.plus(onDemand(sales));
}

/** `uses` are those of one rate of one SKU. A level is charged only for the part of each stretch before `chargedUntil`. */
function priced(scenario: Scenario, uses: readonly Open[], chargedUntil: number): Meter {
  const { sku, rate } = uses[0] as Use;
  const costs = [...groupBy(uses, ({ stretch }) => stretch)].map(([stretch, own]) => {
    if (!stretch) return costOfUses(scenario, own);
    const passed = q(shared(stretch, { start: 0, end: chargedUntil })).over(q(stretch.end - stretch.start));
    return costOfUses(scenario, own, q(1).over(stretch.share)).times(stretch.share).times(passed);
  });
  const used = total(uses.map(({ units }) => units));
  const included = used.minus(total(uses.map(({ left }) => left)));
  const figures = uses.flatMap(({ stretch, units }): Meter['figures'] =>
    stretch ? [[stretch.start, units.over(stretch.share)]] : [],
  );
  return { sku, rate, used, included, figures, amount: money(scenario, total(costs)) };
}

/** What an alert takes a SKU's usage to be: for a level, the highest figure of any stretch. */
export function usedOf(meters: readonly Meter[], sku: string): Q {
  const own = meters.filter((meter) => meter.sku === sku);
  const stretches = [
    ...groupBy(
      own.flatMap(({ figures }) => figures),
      ([start]) => start,
    ).values(),
  ];
  if (!stretches.length) return total(own.map(({ used }) => used));
  return stretches.map((figures) => total(figures.map(([, figure]) => figure))).reduce(most);
}

/** One for each rate of each SKU that was used. With `before`, they have only what arose before that instant. */
export function metersOf(
  scenario: Scenario,
  period: Period,
  uses: readonly Use[],
  drawn: Drawn,
  before = NEVER,
): Meter[] {
  const opening = new Map(drawn);
  const open = uses.filter((use) => use.stretch ?? use.time < before).map((use) => ({ ...use, left: use.units }));
  const skus = groupBy(
    open.filter((use) => !use.stoppedPrice && !isFree(use)),
    ({ sku }) => sku,
  );
  const priceStretches = (sku: string) => {
    const { edges, pricesAt } = priceHistory(scenario, sku);
    return numbered(edges, pricesAt);
  };
  const stretches = new Map([...skus.keys()].map((sku) => [sku, priceStretches(sku)]));
  const inOrder = (sku: string, also?: Allowance['stretchOf']) =>
    dearestFirst(skus.get(sku) ?? [], (time) => (stretches.get(sku)?.(time) ?? 0) + (also?.(time) ?? 0));
  const hourOf = (time: number) => hourAt(scenario.account.timeZone, time);
  const unpadded = [...skus.keys()].flatMap((sku) => inOrder(sku)).filter(({ padding }) => !padding);
  for (const [start, own] of groupBy(unpadded, ({ time }) => hourOf(time).start)) {
    reserve(scenario, period, hourOf(start), own);
    save(scenario, hourOf(start), own);
  }
  for (const [sku, own] of skus) {
    if (isLevel(scenario, sku)) netLevel(scenario, own, opening, drawn);
    for (const { key, sizeAt, stretchOf } of isLevel(scenario, sku) ? [] : allowances(scenario, sku, period)) {
      for (const use of inOrder(sku, stretchOf))
        use.left = use.left.minus(draw(drawn, key, sizeAt(use.time), use.left));
    }
  }
  return [...groupBy(open, ({ sku, rate }) => sku + rate).values()].map((own) => priced(scenario, own, before));
}
