// Turns a chart's description into uPlot's options. Only here do figures become floats, as coordinates.
import uPlot from 'uplot';

export interface Series {
  label: string;
  /** One for each slot: a decimal string or a count, or null where there is none. */
  values: readonly (string | number | null)[];
  /** A dashed line to compare with. */
  guide?: boolean;
}

export interface Slot {
  title: string;
  /** Its label on the axis. Slots without one get no tick. */
  tick?: string | undefined;
  href?: string | undefined;
  /** Not yet final. */
  open?: boolean;
  pale?: boolean;
}

export interface Drawing {
  kind: 'bars' | 'lines';
  slots: readonly Slot[];
  series: readonly Series[];
  /** Goes before each figure on the axis. */
  prefix?: string;
  /** The axis steps in whole numbers. */
  whole?: boolean;
}

const FONT = '11px Inter, system-ui, sans-serif';
const TICK_SPACE_PX = 64;
const WHOLE_STEPS = Array.from({ length: 15 }, (_, power) => [1, 2, 5].map((step) => step * 10 ** power)).flat();
const compact = new Intl.NumberFormat('en', { notation: 'compact', maximumSignificantDigits: 3 });

export const colorOf = ({ guide }: Series, index: number) => `var(--series-${guide ? 5 : index % 6})`;

/** A canvas knows no CSS variables, so an element resolves them. */
function resolve(host: HTMLElement, color: string, opacity = 1): string {
  host.style.color = color;
  return getComputedStyle(host).color.replace('rgb(', 'rgba(').replace(')', `, ${opacity})`);
}

/** Bars are stacked away from zero, the negative ones downwards, and drawn from the outermost in. */
export function dataOf({ kind, slots, series }: Drawing): uPlot.AlignedData {
  const [above, below] = [slots.map(() => 0), slots.map(() => 0)];
  const columns = series.map(({ values }) =>
    values.map((value, index) => {
      if (value === null) return null;
      const sums = Number(value) < 0 ? below : above;
      return kind === 'bars' ? (sums[index] = (sums[index] ?? 0) + Number(value)) : Number(value);
    }),
  );
  return [slots.map((_, index) => index), ...columns.reverse()];
}

export function axisLabels(splits: readonly number[], prefix: string): string[] {
  const sizes = splits.map(Math.abs);
  const labels = sizes.map((size) => compact.format(size));
  const marked = (label: string, index: number) => `${(splits[index] ?? 0) < 0 ? '−' : ''}${prefix}${label}`;
  if (!prefix || Math.max(...sizes) >= 1000) return labels.map(marked);
  const decimals = Math.max(...labels.map((label) => label.split('.')[1]?.length ?? 0));
  return sizes.map((size) => size.toFixed(decimals && Math.max(2, decimals))).map(marked);
}

function ticksOf(slots: readonly Slot[], widthPx: number): number[] {
  const gap = (TICK_SPACE_PX * slots.length) / Math.max(1, widthPx);
  let last = -Infinity;
  return slots.flatMap(({ tick }, index) => (tick && index - last >= gap ? [(last = index)] : []));
}

function seriesOf(host: HTMLElement, current: () => Drawing, one: Series, index: number): uPlot.Series {
  const paint = (opacity?: number) => resolve(host, colorOf(one, index), opacity);
  const color = paint();
  if (current().kind === 'lines') {
    const look = one.guide ? { dash: [4, 4], width: 1 } : { fill: paint(0.08), width: 1.75 };
    return { stroke: color, points: { show: false }, ...look };
  }
  const paths = uPlot.paths.bars?.({ size: [0.72, 44] });
  return { fill: color, width: 0, points: { show: false }, ...(paths && { paths }) };
}

function veil(plot: uPlot, slots: readonly Slot[], color: string): void {
  const edge = (index: number) => Math.round(plot.valToPos(index - 0.5, 'x', true));
  plot.ctx.save();
  plot.ctx.fillStyle = color;
  for (const [index, { pale }] of slots.entries()) {
    if (pale) plot.ctx.fillRect(edge(index), plot.bbox.top, edge(index + 1) - edge(index), plot.bbox.height);
  }
  plot.ctx.restore();
}

export function optionsOf(host: HTMLElement, current: () => Drawing, onPoint: (index?: number) => void): uPlot.Options {
  const { kind, series, prefix = '', whole } = current();
  const axis = { stroke: resolve(host, 'var(--muted)'), font: FONT, ticks: { show: false } };
  const [margin, veilColor] = [kind === 'bars' ? 0.5 : 0, resolve(host, 'var(--surface)', 0.45)];
  return {
    width: host.clientWidth,
    height: host.clientHeight,
    // A tick's label is centred on its slot, and the last slot can lie at the very edge.
    padding: [10, TICK_SPACE_PX / 2, 0, 0],
    legend: { show: false },
    cursor: { y: false, points: { show: false }, drag: { x: false, y: false } },
    scales: {
      x: { time: false, range: () => [-margin, Math.max(1, current().slots.length - 1 + margin)] },
      y: { range: (_plot, min, max) => [Math.min(0, min * 1.08), Math.max(max * 1.08, whole ? 4 : 0) || 1] },
    },
    axes: [
      {
        ...axis,
        size: 28,
        grid: { show: false },
        splits: () => ticksOf(current().slots, host.clientWidth - 70),
        values: (_plot, splits) => splits.map((index) => current().slots[index]?.tick ?? ''),
      },
      {
        ...axis,
        size: (_plot, labels: string[] | null) => 16 + 7 * Math.max(3, ...(labels ?? []).map(({ length }) => length)),
        space: 38,
        grid: { stroke: resolve(host, 'var(--line)'), width: 1 },
        values: (_plot, splits) => axisLabels(splits, prefix),
        ...(whole && { incrs: WHOLE_STEPS }),
      },
    ],
    series: [{}, ...series.map((one, index) => seriesOf(host, current, one, index)).reverse()],
    hooks: {
      setCursor: [({ cursor }) => onPoint(cursor.idx ?? undefined)],
      draw: [(plot) => veil(plot, current().slots, veilColor)],
    },
  };
}
