// The hourly records, as they stand once everything has arrived.
import { hourAt, periodAt } from './clock.ts';
import { hoursPerUnit } from './meter.ts';
import { paint, type Cell } from './paint.ts';
import { listPrice, pricingAt } from './prices.ts';
import { q, total, ZERO, type Q } from './rational.ts';
import { groupBy, type Scenario } from './scenario.ts';
import { HOUR, usesOf } from './uses.ts';

export interface HourRecord {
  hour: number;
  sku: string;
  /** Empty for `max` and `unique`, which are figures of the whole account. */
  resource: string;
  state: string;
  /** 0 for counts. */
  start: number;
  seconds: number;
  quantity: Q;
  price: Q | undefined;
}

function stretchesOf(scenario: Scenario, hour: number, cells: readonly Cell[]): HourRecord[] {
  const stretches: HourRecord[] = [];
  const likeness = ({ state, quantity, price }: HourRecord) => `${state} ${quantity.text()} ${price?.text(30)}`;
  for (const { time, sku, resource, quantity, stopped } of cells) {
    const pricing = pricingAt(scenario, sku, time);
    const stoppedPrice = stopped ? pricing.stoppedPrice : undefined;
    const unit = hoursPerUnit(scenario, sku, periodAt(scenario.account, hour));
    const price = (stoppedPrice ? q(stoppedPrice) : listPrice(pricing))?.over(unit);
    const state = stoppedPrice ? 'stopped' : 'running';
    const next = { hour, sku, resource, state, start: time, seconds: scenario.grainSeconds, quantity, price };
    const last = stretches.at(-1);
    if (last && last.start + last.seconds === time && likeness(last) === likeness(next)) last.seconds += next.seconds;
    else stretches.push(next);
  }
  return stretches;
}

function folded(stretches: HourRecord[]): HourRecord[] {
  if (stretches.length <= 12) return stretches;
  return [...groupBy(stretches, ({ state, price }) => `${state} ${price?.text(30)}`).values()].map((alike) => {
    const seconds = alike.reduce((sum, stretch) => sum + stretch.seconds, 0);
    const quantity = total(alike.map((one) => one.quantity.times(q(one.seconds)))).over(q(seconds));
    return { ...(alike[0] as HourRecord), seconds, quantity };
  });
}

export function amountOf({ quantity, seconds, price }: HourRecord): Q | undefined {
  return price?.times(seconds ? quantity.times(q(seconds)).over(HOUR) : quantity).round(8);
}

/** Counts come as one record each: the caller adds up those of an hour. */
export function recordsOf(scenario: Scenario): HourRecord[] {
  const { catalog, account } = scenario;
  const usage = paint(scenario, scenario.until);
  const hourOf = (time: number) => hourAt(account.timeZone, time).start;
  const timed = usage.cells.filter(({ sku }) => catalog.skus[sku]?.measure === 'time');
  const timelines = groupBy(timed, ({ time, sku, resource }) => `${hourOf(time)} ${sku} ${resource}`);
  const records = [...timelines].flatMap(([key, cells]) => folded(stretchesOf(scenario, parseInt(key), cells)));
  const periods = new Set([...usage.cells, ...usage.counts].map(({ time }) => periodAt(account, time).start));
  for (const [sku, { measure }] of Object.entries(catalog.skus)) {
    if (measure === 'time') continue;
    const uses = [...periods].flatMap((start) => usesOf(scenario, usage, sku, periodAt(account, start)));
    for (const { time, resource, units } of uses.filter((use) => use.units.above(ZERO))) {
      const price = listPrice(pricingAt(scenario, sku, time));
      records.push({
        hour: hourOf(time),
        sku,
        resource,
        state: 'running',
        start: 0,
        seconds: 0,
        quantity: units,
        price,
      });
    }
  }
  return records;
}
