// Turns painted seconds and counts into what each measure adds, second by second.
import type { Usage } from './paint.ts';
import { pricingAt } from './prices.ts';
import { q, total, ZERO, type Q } from './rational.ts';
import { groupBy, within, type Scenario, type Span } from './scenario.ts';

export interface Use {
  time: number;
  resource: string;
  /** In unit-hours for the `time` measure. */
  units: Q;
  /** Set where stopped time has a price of its own. */
  stoppedPrice?: string | undefined;
  padding?: true;
}

export const HOUR = q(3600);

function timeUses(scenario: Scenario, sku: string, { cells }: Usage): Use[] {
  const grain = q(scenario.grainSeconds).over(HOUR);
  const uses: Use[] = cells.map(({ time, resource, quantity, stopped }) => {
    const stoppedPrice = stopped ? pricingAt(scenario, sku, time).stoppedPrice : undefined;
    return { time, resource, units: quantity.times(grain), stoppedPrice };
  });
  if (!scenario.catalog.skus[sku]?.roundUp) return uses;
  for (const own of groupBy(uses, ({ resource }) => resource).values()) {
    const used = total(own.map(({ units }) => units));
    const last = own.filter(({ stoppedPrice }) => !stoppedPrice).at(-1) ?? own.at(-1);
    if (last) uses.push({ ...last, units: used.ceil().minus(used), padding: true });
  }
  return uses.sort((a, b) => a.time - b.time);
}

function maxUses({ cells, counts }: Usage): Use[] {
  const levels = counts.map(({ time, quantity }) => ({ time, level: q(quantity) }));
  for (const [time, held] of groupBy(cells, (cell) => cell.time)) {
    levels.push({ time, level: total(held.map(({ quantity }) => quantity)) });
  }
  const uses: Use[] = [];
  let peak = ZERO;
  for (const { time, level } of levels.sort((a, b) => a.time - b.time)) {
    if (!level.above(peak)) continue;
    uses.push({ time, resource: '', units: level.minus(peak) });
    peak = level;
  }
  return uses;
}

/** `span` starts where a period does. */
export function usesOf(scenario: Scenario, usage: Usage, sku: string, span: Span): Use[] {
  const mine = (item: { sku: string; time: number }) => item.sku === sku && within(item.time, span);
  const own = { cells: usage.cells.filter(mine), counts: usage.counts.filter(mine) };
  const measure = scenario.catalog.skus[sku]?.measure;
  if (measure === 'time') return timeUses(scenario, sku, own);
  if (measure === 'max') return maxUses(own);
  if (measure === 'sum')
    return own.counts.map(({ time, resource, quantity }) => ({ time, resource, units: q(quantity) }));
  const firsts = own.counts.filter((count) => own.counts.find(({ key }) => key === count.key) === count);
  return firsts.map(({ time }) => ({ time, resource: '', units: q(1) }));
}
