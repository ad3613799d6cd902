// The hourly records, as they stand once everything has arrived.
import { hourAt } from './clock.ts';
import { paint, type Cell } from './paint.ts';
import { listPrice, quoteAt } from './prices.ts';
import { HOUR, q, total, type Q } from './rational.ts';
import { groupBy, type Scenario } from './scenario.ts';
import { periodOf } from './terms.ts';
import { secondsPerUnit, usesOf } from './uses.ts';

export interface HourRecord {
  hour: number;
  sku: string;
  /** Empty for counts, which are compared for the whole account. */
  resource: string;
  state: string;
  /** 0 for counts. */
  start: number;
  seconds: number;
  quantity: Q;
  price: Q | undefined;
  /** Only of time. */
  dimensions?: string;
  rate?: string;
}

const kindOf = ({ state, price, dimensions, rate }: HourRecord) => [state, price?.text(30), dimensions, rate].join(' ');

function recordOf(scenario: Scenario, { time, sku, resource, quantity, stopped, dimensions }: Cell): HourRecord {
  const { pricing, rate } = quoteAt(scenario, sku, time, dimensions);
  const stoppedPrice = stopped ? pricing.stoppedPrice : undefined;
  const unit = secondsPerUnit(scenario, sku, periodOf(scenario, time)).over(HOUR);
  return {
    ...{ sku, resource, rate, quantity, start: time, seconds: scenario.grainSeconds },
    hour: hourAt(scenario.account.timeZone, time).start,
    state: stoppedPrice ? 'stopped' : 'running',
    price: (stoppedPrice ? q(stoppedPrice) : listPrice(pricing))?.over(unit),
    dimensions: Object.entries(dimensions).join(),
  };
}

function stretchesOf(grains: readonly HourRecord[]): HourRecord[] {
  const stretches: HourRecord[] = [];
  const likeness = (record: HourRecord) => `${kindOf(record)} ${record.quantity.text()}`;
  for (const next of grains) {
    const last = stretches.at(-1);
    if (last && last.start + last.seconds === next.start && likeness(last) === likeness(next))
      last.seconds += next.seconds;
    else stretches.push(next);
  }
  return stretches;
}

function folded(stretches: HourRecord[]): HourRecord[] {
  if (stretches.length <= 12) return stretches;
  return [...groupBy(stretches, kindOf).values()].map((alike) => {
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
  const grains = timed.map((cell) => recordOf(scenario, cell));
  const timelines = groupBy(grains, ({ hour, sku, resource }) => `${hour} ${sku} ${resource}`);
  const padding = timed.flatMap((cell): HourRecord[] => {
    const { time, paddingSeconds: seconds } = cell;
    return seconds ? [{ ...recordOf(scenario, cell), start: time + scenario.grainSeconds, seconds }] : [];
  });
  const records = [...[...timelines.values()].flatMap((own) => folded(stretchesOf(own))), ...padding];
  const starts = new Set([...usage.cells, ...usage.counts].map(({ time }) => periodOf(scenario, time).start));
  const counted = [...starts]
    .flatMap((start) => usesOf(scenario, usage, periodOf(scenario, start)))
    .filter(({ sku }) => catalog.skus[sku]?.measure !== 'time')
    .map(({ time, sku, units, pricing }) => ({
      ...{ hour: hourOf(time), sku, resource: '', state: 'running', start: 0, seconds: 0 },
      quantity: units,
      price: listPrice(pricing),
    }));
  return [...records, ...counted];
}
