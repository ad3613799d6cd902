import type { Usage } from '@meterline/api/responses';
import type { UsageBucket } from '@meterline/engine';
import { Decimal, sumDecimals } from '@meterline/money';
import { useMemo } from 'preact/hooks';
import { brief, currencyOf, figure, money } from '../format.ts';
import { href } from '../router.ts';
import { Empty } from '../ui/parts.tsx';
import { Chart } from './chart.tsx';
import type { Series } from './plot.ts';
import { secondsOf, slotAt, tile, type Span, type Step } from './slots.ts';

type Meters = UsageBucket['meters'];

const COLORS = 6;

const amounts = (meters: Meters) => meters.flatMap(({ amount }) => amount ?? []);
const total = (figures: string[]) => (figures.length ? sumDecimals(figures).toFixed() : null);

export const skusOf = ({ buckets }: Usage) =>
  [...new Set(buckets.flatMap(({ meters }) => meters.map(({ sku }) => sku)))].sort();

/** One series for each priced SKU, the costliest first. The smallest share one when the colours run out. */
function costSeries(columns: Meters[]): Series[] {
  const costs = new Map<string, Decimal>();
  for (const { sku, amount } of columns.flat()) {
    if (amount !== null) costs.set(sku, new Decimal(amount).plus(costs.get(sku) ?? 0));
  }
  const skus = [...costs].sort(([, a], [, b]) => b.comparedTo(a)).map(([sku]) => sku);
  const rest = skus.length > COLORS ? skus.splice(COLORS - 1) : [];
  return [...skus.map((sku) => [sku]), ...(rest.length ? [rest] : [])].map((group) => ({
    label: group === rest ? `${rest.length} others` : group.join(),
    values: columns.map((meters) => total(amounts(meters.filter(({ sku }) => group.includes(sku))))),
  }));
}

function quantitySeries(columns: Meters[], sku: string): Series[] {
  const own = columns.map((meters) => meters.filter((meter) => meter.sku === sku));
  return [...new Set(own.flat().map(({ unit }) => unit))].map((unit) => ({
    label: `${sku}, ${unit}`,
    values: own.map((meters) => meters.find((meter) => meter.unit === unit)?.quantity ?? null),
  }));
}

interface UsageChartProps {
  account: string;
  usage: Usage;
  span: Span;
  step: Step;
  /** Shows this SKU's quantity in place of every SKU's cost. */
  sku?: string | undefined;
  /** Makes every other bar pale. Without it, those are pale that are not settled yet. */
  pickedAt?: number | undefined;
  heightPx?: number;
}

export function UsageChart({ account, usage, span, step, sku, pickedAt, heightPx = 250 }: UsageChartProps) {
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
      series: sku ? quantitySeries(columns, sku) : costSeries(columns),
    };
  }, [usage, span.start, span.end, step, sku, pickedAt]);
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
