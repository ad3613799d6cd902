import type { Usage, UsageBucket } from '@meterline/contracts/responses';
import { useMemo } from 'preact/hooks';
import { brief, currencyOf, figure, money } from '../format.ts';
import { href } from '../router.ts';
import { Empty } from '../ui/parts.tsx';
import { Chart } from './chart.tsx';
import type { Series } from './plot.ts';
import { seriesBy } from './series.ts';
import { secondsOf, slotAt, tile, type Span, type Step } from './slots.ts';

type Meters = UsageBucket['meters'];

export const skusOf = ({ buckets }: Usage) =>
  [...new Set(buckets.flatMap(({ meters }) => meters.map(({ sku }) => sku)))].sort();

type Meter = Meters[number];

/** Every SKU's cost, or one SKU's quantity; by the values of a dimension, if one is given. */
function usageSeries(all: Meters[], sku: string | undefined, group: string | undefined): Series[] {
  const columns = all.map((meters) => meters.filter((meter) => meter.sku === (sku ?? meter.sku)));
  const nameOf = ({ dimensions, ...meter }: Meter) => {
    const name = group ? (Object.values(dimensions ?? {})[0] ?? `No ${group}`) : meter.sku;
    return sku ? `${name}, ${meter.unit}` : name;
  };
  return seriesBy(columns, nameOf, ({ quantity, amount }) => (sku ? quantity : amount));
}

interface UsageChartProps {
  account: string;
  usage: Usage;
  span: Span;
  step: Step;
  /** Shows this SKU's quantity in place of every SKU's cost. */
  sku?: string | undefined;
  group?: string | undefined;
  /** Highlights this bar by making the rest pale. By default, the bars that are not settled yet are pale. */
  pickedAt?: number | undefined;
  heightPx?: number;
}

export function UsageChart({ account, usage, span, step, sku, group, pickedAt, heightPx = 250 }: UsageChartProps) {
  const { slots, series } = useMemo(() => {
    const tiles = tile(span, step, usage.timeZone, usage.buckets);
    const columns = tiles.map(({ item }) => item?.meters ?? []);
    const linkTo = (start: string) =>
      href(['accounts', account, 'records'], step === 'day' ? { day: start.slice(0, 10), sku } : { hour: start, sku });
    return {
      slots: tiles.map(({ start, item }) => ({
        ...slotAt(start, step, tiles.length),
        ...(item && {
          href: linkTo(start),
          open: !item.settled,
          pale: pickedAt === undefined ? !item.settled : pickedAt !== secondsOf(start),
        }),
      })),
      series: usageSeries(columns, sku, group),
    };
  }, [usage, span.start, span.end, step, sku, group, pickedAt]);
  if (series.length === 0) {
    return usage.buckets.length > 0 && !sku ? (
      <Empty title="None of this usage has a price">Pick a SKU to see its quantity.</Empty>
    ) : (
      <Empty title="No usage to show">There was none, or its hours are older than those that are kept.</Empty>
    );
  }
  return (
    <Chart
      kind="bars"
      label={`Usage by ${step}`}
      slots={slots}
      series={series}
      heightPx={heightPx}
      prefix={sku ? '' : currencyOf(usage.currency).symbol}
      format={(value) => brief(value, sku ? figure : (amount) => money(amount, usage.currency))}
    />
  );
}
