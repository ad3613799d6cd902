// Turns painted seconds and counts into what each measure adds, second by second.
import { hourAt } from './clock.ts';
import { stretchesOf, type Stretch } from './levels.ts';
import { sortKey, type Cell, type Count, type Usage } from './paint.ts';
import { quoteAt, type Quote } from './prices.ts';
import { ascending, HOUR, least, most, q, total, ZERO, type Q } from './rational.ts';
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
  /** Of a level. `units` are then its share of what the use adds to its figure. */
  stretch?: Stretch;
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

/** What all resources held together, grain by grain. */
const heldTogether = (cells: Quoted<Cell>[]): Use[] =>
  [...groupBy(cells, ({ time }) => time).values()].map((all) => ({
    ...(all[0] as Quoted<Cell>),
    units: total(all.map(({ quantity }) => quantity)),
  }));

/** `own` has one rate's usage from the period's start to the stretch's end, all quoted at the stretch's prices. */
type LevelMeasure = (own: Own, stretch: Stretch) => Use[];

const isIn =
  ({ start, isFirst }: Stretch) =>
  (item: { time: number }) =>
    isFirst || item.time >= start;
const fromStart = (stretch: Stretch) => (use: Use) => (isIn(stretch)(use) ? use : { ...use, time: stretch.start });

const maxUses: LevelMeasure = ({ cells, counts }, stretch) => {
  const readings = counts.map((count) => ({ ...count, units: count.quantity }));
  const latest = readings.findLast((count) => !isIn(stretch)(count))?.time;
  const counted = readings.filter((count) => isIn(stretch)(count) || count.time === latest).map(fromStart(stretch));
  return growth([...counted, ...heldTogether(cells.filter(isIn(stretch)))]);
};

const uniqueUses: LevelMeasure = ({ counts }, stretch) =>
  counts
    .filter((count) => counts.find(({ key }) => key === count.key) === count)
    .map((count) => fromStart(stretch)({ ...count, units: q(1) }));

const percentileUses: LevelMeasure = ({ scenario, sku, upTo, cells, counts }, { start, end }) => {
  const { percentile = 95, sampleSeconds = 300 } = sku;
  const dropped = Math.floor((Math.ceil((end - start) / sampleSeconds) * (100 - percentile)) / 100);
  const slotAt = (time: number) => Math.floor((time - start) / sampleSeconds);
  // A coarse grain can reach into several slots.
  const held = heldTogether(cells).flatMap((use) => {
    const last = slotAt(Math.min(use.time + scenario.grainSeconds, upTo) - 1);
    return Array.from({ length: last - slotAt(use.time) + 1 }, (_, later) => {
      const time = Math.max(use.time, start + (slotAt(use.time) + later) * sampleSeconds);
      return { ...use, time, isHeld: true };
    });
  });
  const samples = [...held, ...counts.map((count) => ({ ...count, units: count.quantity, isHeld: false }))];
  const slots = new Map<number, { counted: Q; peak: Q }>();
  const readings = samples
    .filter(({ time }) => time >= start)
    .sort((a, b) => a.time - b.time)
    .map((sample) => {
      const { counted = ZERO, peak = ZERO } = slots.get(slotAt(sample.time)) ?? {};
      const raised = sample.isHeld
        ? { counted, peak: most(peak, sample.units) }
        : { counted: counted.plus(sample.units), peak };
      slots.set(slotAt(sample.time), raised);
      const sizes = slots.size > dropped ? [...slots.values()].map((slot) => slot.counted.plus(slot.peak)) : [];
      return { ...sample, units: sizes.sort(ascending).reverse()[dropped] ?? ZERO };
    });
  return growth(readings);
};

const LEVELS = { max: maxUses, unique: uniqueUses, percentile: percentileUses };

function levelUses(own: Own, name: string, measure: LevelMeasure): Use[] {
  const { scenario, period, upTo } = own;
  if (own.cells.length + own.counts.length === 0) return [];
  return stretchesOf(scenario, name, period)
    .filter(({ start, isFirst }) => isFirst || start < upTo)
    .flatMap((stretch) => {
      const quoted = <Item extends Count>(items: Item[]) =>
        items
          .filter(({ time }) => time < stretch.end)
          .map((item) => ({ ...item, ...quoteAt(scenario, name, stretch.start, item.dimensions) }));
      const [cells, counts] = [quoted(own.cells), quoted(own.counts)];
      return [...new Set([...cells, ...counts].map(({ rate }) => rate))]
        .flatMap((rate) => {
          const at = <Item extends Quote>(items: Item[]) => items.filter((item) => item.rate === rate);
          return measure({ ...own, cells: at(cells), counts: at(counts) }, stretch);
        })
        .map((use) => ({ ...use, stretch, units: use.units.times(stretch.share) }));
    });
}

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
    return measure === 'sum' || measure === 'duration' ? sumUses(own) : levelUses(own, name, LEVELS[measure]);
  });
  return uses.filter(({ units }) => units.n).sort((a, b) => a.time - b.time);
}
