import { moment } from './clock.ts';
import { least, most, q, total, ZERO, type Q } from './rational.ts';
import type { PriceList, Pricing, Scenario } from './scenario.ts';

const MINOR_UNITS: Record<string, number> = { JPY: 0, KWD: 3 };

export function currencyOf({ catalog, account }: Scenario): string {
  return catalog.plans[account.plan ?? '']?.currency ?? catalog.currency;
}

export const money = (scenario: Scenario, amount: Q): Q => amount.round(MINOR_UNITS[currencyOf(scenario)] ?? 2);
export const isPriced = (pricing: Pricing): boolean => Boolean(pricing.price ?? pricing.tiers ?? pricing.package);

/** What one second of a SKU costs this account. */
export function pricingAt(scenario: Scenario, sku: string, time: number): Pricing {
  const { catalog, account } = scenario;
  const at = (text: string) => moment(account.timeZone, text);
  const entries = (list: PriceList | undefined, when: number): Pricing[] =>
    !list || (list.until && when >= at(list.until))
      ? []
      : [list, ...(list.changes ?? []).filter(({ from }) => at(from) <= when)];
  const listed = (when: number) => [
    ...(currencyOf(scenario) === catalog.currency ? entries(catalog.skus[sku], when) : []),
    ...entries(catalog.plans[account.plan ?? '']?.prices[sku], when),
  ];
  const pinned = listed(account.pricesAsOf ? Math.min(time, at(account.pricesAsOf)) : time);
  const layers = [...(pinned.some(isPriced) ? pinned : listed(time)), ...entries(account.prices[sku], time)].reverse();
  if (!layers.some(isPriced)) return {};
  const { price, tiers, package: pack } = layers.find(isPriced) ?? {};
  const stoppedPrice = layers.find((layer) => layer.stoppedPrice)?.stoppedPrice;
  return { price, tiers, package: pack, stoppedPrice } as Pricing;
}

/** The price that hourly records show. */
export function listPrice({ price, tiers, package: pack }: Pricing): Q | undefined {
  if (pack) return q(pack.price).over(q(pack.size));
  const first = price ?? tiers?.steps[0]?.price;
  return first === undefined ? undefined : q(first);
}

/** What the first `units` of a period cost, other than in volume tiers. */
function costOfFirst({ price, tiers, package: pack }: Pricing, units: Q): Q {
  if (pack) return units.over(q(pack.size)).ceil().times(q(pack.price));
  if (!tiers) return units.times(q(price ?? 0));
  return total(
    tiers.steps.map((step, index) => {
      const floor = q(tiers.steps[index - 1]?.upTo ?? 0);
      const inStep = most(ZERO, least(units, step.upTo ? q(step.upTo) : units).minus(floor));
      return inStep.above(ZERO) ? inStep.times(q(step.price)).plus(q(step.fee ?? 0)) : ZERO;
    }),
  );
}

/** `sales` are one period's, in order of time. */
export function onDemand(sales: readonly { pricing: Pricing; units: Q }[]): Q {
  const all = total(sales.map(({ units }) => units));
  let [position, amount, volumeFee] = [ZERO, ZERO, ZERO];
  for (const { pricing, units } of sales) {
    const next = position.plus(units);
    const reached = pricing.tiers?.steps.find(({ upTo }) => !upTo || !all.above(q(upTo)));
    if (reached && pricing.tiers?.mode === 'volume') {
      amount = amount.plus(units.times(q(reached.price)));
      volumeFee = q(reached.fee ?? 0);
    } else {
      amount = amount.plus(costOfFirst(pricing, next)).minus(costOfFirst(pricing, position));
      volumeFee = ZERO;
    }
    position = next;
  }
  return amount.plus(volumeFee);
}
