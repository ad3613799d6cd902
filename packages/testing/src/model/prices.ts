import { moment } from './clock.ts';
import { least, most, q, total, ZERO, type Q } from './rational.ts';
import type { Dimensions, PriceList, Prices, Pricing, Rate, Scenario } from './scenario.ts';
import { inForce, planStretches } from './terms.ts';

const MINOR_UNITS: Record<string, number> = { JPY: 0, KWD: 3 };

function currencyOf({ catalog, account }: Scenario): string {
  return catalog.plans[account.plan ?? '']?.currency ?? catalog.currency;
}

export const money = (scenario: Scenario, amount: Q): Q => amount.round(MINOR_UNITS[currencyOf(scenario)] ?? 2);
export const isPriced = (pricing: Pricing): boolean => Boolean(pricing.price ?? pricing.tiers ?? pricing.package);

/** What usage costs, and which of its SKU's meters it is in. */
export interface Quote {
  /** The `where` of its rate, and empty where no rate matches. */
  rate: string;
  pricing: Pricing;
}

export const rateName = (where: Rate['where'] = {}): string => Object.entries(where).sort().join(' ');

function rateFor(rates: readonly Rate[], dimensions: Dimensions): Rate | undefined {
  const keys = ({ where }: Rate) => Object.keys(where).length;
  const matching = rates.filter(({ where }) =>
    Object.entries(where).every(([name, any]) => [any].flat().includes(dimensions[name] ?? '')),
  );
  const fullest = matching.filter((rate) => matching.every((other) => keys(other) <= keys(rate)));
  const pairs = ({ where }: Rate) =>
    Object.entries(where).flatMap(([name, any]) => [any].flat().map((one) => `${name}=${one}`));
  const isWithin = (a: Rate, b: Rate) => pairs(a).every((pair) => pairs(b).includes(pair));
  return fullest.find((rate) => !fullest.some((other) => isWithin(other, rate) && !isWithin(rate, other)));
}

/** Each later layer beats those before it. */
function flattened(layers: readonly Pricing[]): Pricing {
  const priced = layers.findLastIndex(isPriced);
  const stopped = layers.findLastIndex((layer) => layer.stoppedPrice);
  if (priced < 0) return {};
  const { price, tiers, package: pack } = layers[priced] as Pricing;
  let stoppedPrice = layers[stopped]?.stoppedPrice;
  if (stopped < priced && price && stoppedPrice && q(stoppedPrice).above(q(price))) stoppedPrice = price;
  return { price, tiers, package: pack, stoppedPrice } as Pricing;
}

/** What one second of a SKU costs this account. */
export function quoteAt(scenario: Scenario, sku: string, time: number, dimensions: Dimensions): Quote {
  const { catalog, account } = scenario;
  const at = (text: string) => moment(account.timeZone, text);
  const history = (list: PriceList | undefined, when: number): Prices[] =>
    !list || (list.until && when >= at(list.until))
      ? []
      : [list, ...(list.changes ?? []).filter(({ from }) => at(from) <= when)];
  const isSet = (list: Prices[]) => list.some((entry) => isPriced(entry) || entry.rates);
  const [stretch] = inForce(planStretches(scenario), time);
  const listed = (when: number) => [
    currencyOf(scenario) === catalog.currency ? history(catalog.skus[sku], when) : [],
    history(stretch?.plan.prices[sku], when),
  ];
  const pinned = listed(account.pricesAsOf ? Math.min(time, at(account.pricesAsOf)) : time);
  const lists = [...(pinned.some(isSet) ? pinned : listed(time)), history(account.prices[sku], time)];
  // The last list that gives a price takes only a stopped price from those before it.
  const winner = lists.findLastIndex((list) => list.some(isPriced));
  const layers = lists.flatMap((list, index): Prices[] =>
    index >= winner ? list : list.map(({ stoppedPrice }) => ({ stoppedPrice }) as Pricing),
  );
  const rate = rateFor(layers.findLast(({ rates }) => rates)?.rates ?? [], dimensions);
  return { rate: rateName(rate?.where), pricing: flattened([...layers, rate ?? {}]) };
}

/** The price that hourly records show. */
export function listPrice({ price, tiers, package: pack }: Pricing): Q | undefined {
  if (pack) return q(pack.price).over(q(pack.size));
  const first = price ?? tiers?.steps[0]?.price;
  return first === undefined ? undefined : q(first);
}

type Steps = NonNullable<Pricing['tiers']>['steps'];

/** How many of the units from `from` to `to` are in each step. */
export function inSteps(steps: readonly { upTo?: string }[], from: Q, to: Q): Q[] {
  return steps.map(({ upTo }, index) => {
    const floor = most(from, q(steps[index - 1]?.upTo ?? 0));
    return most(ZERO, least(to, upTo ? q(upTo) : to).minus(floor));
  });
}

/** A step's fee comes with the first unit that is priced in it. `entered` has the floors of the steps that had one. */
function graduated(steps: Steps, from: Q, to: Q, entered: Set<string>): Q {
  const amounts = inSteps(steps, from, to).map((units, index) => {
    const { price, fee = 0 } = steps[index] as Steps[0];
    const floor = steps[index - 1]?.upTo ?? '0';
    if (!units.n || entered.has(floor)) return units.times(q(price));
    entered.add(floor);
    return units.times(q(price)).plus(q(fee));
  });
  return total(amounts);
}

/** `sales` are one period's, in order of time. */
export function onDemand(sales: readonly { pricing: Pricing; units: Q }[]): Q {
  const all = total(sales.map(({ units }) => units));
  const [packed, entered] = [new Map<string, Q>(), new Set<string>()];
  let [position, amount, volumeFee] = [ZERO, ZERO, ZERO];
  for (const { pricing, units } of sales) {
    const { price = 0, tiers, package: pack } = pricing;
    if (pack) {
      const before = packed.get(pack.size) ?? ZERO;
      const opened = (count: Q) => count.over(q(pack.size)).ceil();
      amount = amount.plus(opened(before.plus(units)).minus(opened(before)).times(q(pack.price)));
      packed.set(pack.size, before.plus(units));
    } else if (tiers?.mode === 'volume') {
      const reached = tiers.steps.find(({ upTo }) => !upTo || !all.above(q(upTo))) as Steps[0];
      amount = amount.plus(units.times(q(reached.price)));
      volumeFee = q(reached.fee ?? 0);
    } else if (tiers) amount = amount.plus(graduated(tiers.steps, position, position.plus(units), entered));
    else amount = amount.plus(units.times(q(price)));
    position = position.plus(units);
  }
  return amount.plus(volumeFee);
}

/** When the prices of a SKU may change for this account, and what they all are at an instant. */
export function priceHistory(scenario: Scenario, sku: string) {
  const { catalog, account } = scenario;
  const plans = planStretches(scenario);
  const all = [catalog.skus[sku], account.prices[sku], ...plans.map(({ plan }) => plan.prices[sku])];
  const lists = all.flatMap((list) => list ?? []);
  const rates = lists.flatMap((list) => [list, ...(list.changes ?? [])]).flatMap((entry) => entry.rates ?? []);
  const dates = lists.flatMap(({ changes = [] }) => changes.map(({ from }) => from));
  const edges = [
    ...[...dates, ...lists.flatMap(({ until }) => until ?? [])].map((text) => moment(account.timeZone, text)),
    ...plans.flatMap(({ term }) => [term.start, term.end]),
  ];
  const samples = rates.flatMap(({ where }) =>
    [0, -1].map((pick) => Object.entries(where).map(([name, any]) => [name, [any].flat().at(pick)])),
  );
  const pricesAt = (time: number) =>
    JSON.stringify([[], ...samples].map((sample) => quoteAt(scenario, sku, time, Object.fromEntries(sample))));
  return { edges, pricesAt };
}

/** Numbers the stretches of time in which `read` gives the same. It can change only at the `edges`. */
export function numbered(edges: readonly number[], read: (time: number) => string): (time: number) => number {
  const changes = edges.filter((time) => read(time) !== read(time - 1));
  return (time) => changes.filter((change) => change <= time).length;
}
