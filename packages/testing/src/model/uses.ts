// Turns painted seconds and counts into what each measure adds, second by second.
import { hourAt } from './clock.ts';
import { sortKey, type Cell, type Count, type Usage } from './paint.ts';
import { quoteAt, type Quote } from './prices.ts';
import { ascending, HOUR, least, q, total, ZERO, type Q } from './rational.ts';
import { groupBy, type Period, type Scenario, type Sku } from './scenario.ts';

export interface Use extends Quote {
  time: number;
  sku: string;
  /** In the unit of the SKU's meter. */
  units: Q;
  /** Set where stopped time has a price of its own. */
  stoppedPrice?: string | undefined;
  /** From `roundUp`. */
  padding?: true;
}

type Quoted<Item> = Item & Quote;

/** One SKU's usage in a period, as far as `upTo`. */
interface Own {
  scenario: Scenario;
  sku: Sku;
  period: Period;
  upTo: number;
  cells: Quoted<Cell>[];
  counts: Quoted<Count>[];
  reversals: Quoted<Count>[];
}

export const isLevel = ({ catalog }: Scenario, sku: string): boolean =>
  ['max', 'unique', 'percentile'].includes(catalog.skus[sku]?.measure ?? '');

/** How many unit-seconds make one unit of a `time` SKU's meter. */
export const secondsPerUnit = ({ catalog }: Scenario, sku: string, period: Period): Q =>
  catalog.skus[sku]?.per === 'month' ? q(period.monthSeconds) : HOUR;

function timeUses({ scenario, sku, period, upTo, cells }: Own): Use[] {
  const uses = cells.map((cell) => {
    const seconds = Math.min(scenario.grainSeconds, upTo - cell.time) + (cell.paddingSeconds ?? 0);
    const units = cell.quantity.times(q(seconds)).over(secondsPerUnit(scenario, cell.sku, period));
    return { ...cell, units, stoppedPrice: cell.stopped ? cell.pricing.stoppedPrice : undefined };
  });
  const rounded = uses.filter(({ stoppedPrice }) => sku.roundUp && !stoppedPrice);
  const padding = [...groupBy(rounded, ({ resource, rate }) => resource + rate).values()].map((own): Use => {
    const last = own.at(-1) as Use;
    const hoursPerUnit = secondsPerUnit(scenario, last.sku, period).over(HOUR);
    const hours = total(own.map(({ units }) => units)).times(hoursPerUnit);
    return { ...last, units: hours.ceil().minus(hours).over(hoursPerUnit), padding: true };
  });
  return [...uses, ...padding];
}

/** What reversals leave of each count. They first take usage with their own dimensions, and then with further ones. */
function sumUses({ scenario, counts, reversals: all }: Own): Use[] {
  const hourOf = ({ time }: Count) => hourAt(scenario.account.timeZone, time).start;
  const byDimensions = (a: Count, b: Count) => Number(sortKey(a) > sortKey(b)) - Number(sortKey(a) < sortKey(b));
  const uses = counts.map((count) => ({ ...count, units: count.quantity }));
  const reversals = all
    .map((reversal) => ({ ...reversal, left: reversal.quantity }))
    .sort((a, b) => a.time - b.time || a.resource.localeCompare(b.resource) || byDimensions(a, b));
  const isAlike = (use: Count, reversal: Count) => sortKey(use) === sortKey(reversal);
  const hasMore = (use: Count, { dimensions }: Count) =>
    Object.entries(dimensions).every(([name, value]) => use.dimensions[name] === value);
  const ordered = uses.toSorted((a, b) => hourOf(a) - hourOf(b) || byDimensions(a, b));
  for (const matches of [isAlike, hasMore]) {
    for (const reversal of reversals) {
      const found = ordered.filter((use) => matches(use, reversal));
      const earlier = found.filter(({ time }) => time <= reversal.time).reverse();
      for (const use of [...earlier, ...found.filter(({ time }) => time > reversal.time)]) {
        const taken = least(reversal.left, use.units);
        [reversal.left, use.units] = [reversal.left.minus(taken), use.units.minus(taken)];
      }
    }
  }
  return uses;
}

/** What each reading adds to the highest before it. */
function growth(readings: Use[]): Use[] {
  let peak = ZERO;
  return readings
    .sort((a, b) => a.time - b.time)
    .flatMap((reading) => {
      if (!reading.units.above(peak)) return [];
      const units = reading.units.minus(peak);
      peak = reading.units;
      return [{ ...reading, units }];
    });
}

function maxUses({ cells, counts }: Own): Use[] {
  const moments = [...counts.map((count) => [count]), ...groupBy(cells, ({ time }) => time).values()];
  return growth(moments.map((all) => ({ ...(all[0] as Quoted<Count>), units: total(all.map((one) => one.quantity)) })));
}

function uniqueUses({ counts }: Own): Use[] {
  const firsts = counts.filter((count) => counts.find(({ key }) => key === count.key) === count);
  return firsts.map((count) => ({ ...count, units: q(1) }));
}

function percentileUses({ sku: { percentile = 95, sampleSeconds = 300 }, period, counts }: Own): Use[] {
  const slots = Math.ceil((period.end - period.start) / sampleSeconds);
  const dropped = Math.floor((slots * (100 - percentile)) / 100);
  const readings = counts.map((count, index) => {
    const filled = groupBy(counts.slice(0, index + 1), ({ time }) => Math.floor((time - period.start) / sampleSeconds));
    const sums = [...filled.values()].map((slot) => total(slot.map(({ quantity }) => quantity)));
    return { ...count, units: sums.sort(ascending).reverse()[dropped] ?? ZERO };
  });
  return growth(readings);
}

const MEASURES = { max: maxUses, unique: uniqueUses, percentile: percentileUses };

/** In order of time. */
export function usesOf(scenario: Scenario, usage: Usage, period: Period, upTo = period.end): Use[] {
  const uses = Object.entries(scenario.catalog.skus).flatMap(([name, sku]) => {
    const mine = <Item extends Count>(items: Item[]) =>
      items
        .filter((item) => item.sku === name && period.start <= item.time && item.time < upTo)
        .map((item) => ({ ...item, ...quoteAt(scenario, name, item.time, item.dimensions) }));
    const [cells, counts, reversals] = [mine(usage.cells), mine(usage.counts), mine(usage.reversals)];
    const own = { scenario, sku, period, upTo, cells, counts, reversals };
    const { measure } = sku;
    if (measure === 'time') return timeUses(own);
    if (measure === 'sum' || measure === 'duration') return sumUses(own);
    return [...new Set([...cells, ...counts].map(({ rate }) => rate))].flatMap((rate) => {
      const at = <Item extends Quote>(items: Item[]) => items.filter((item) => item.rate === rate);
      return MEASURES[measure]({ ...own, cells: at(cells), counts: at(counts), reversals: at(reversals) });
    });
  });
  return uses.filter(({ units }) => units.n).sort((a, b) => a.time - b.time);
}
