import { useEffect, useLayoutEffect, useRef, useState } from 'preact/hooks';
import uPlot from 'uplot';
import { useTheme } from '../theme.ts';
import { colorOf, dataOf, optionsOf, type Drawing, type Series } from './plot.ts';

interface ChartProps extends Drawing {
  label: string;
  heightPx?: number;
  format: (value: string) => string;
}

function Key({ series, index }: { series: Series; index: number }) {
  return (
    <span>
      <i class="swatch" style={{ background: colorOf(series, index) }} />
      {series.label}
    </span>
  );
}

function Tip({ slots, series, format, at }: ChartProps & { at: number }) {
  const slot = slots[at];
  if (!slot) return null;
  const percent = (100 * at) / slots.length;
  return (
    <div class="tip" style={percent < 45 ? { left: `${percent + 12}%` } : { right: `${102 - percent}%` }}>
      <strong>{slot.title}</strong>
      {slot.open && <small>Not settled yet</small>}
      {series.map((one, index) => {
        const value = one.values[at] ?? null;
        return value === null ? null : (
          <div class="row spread">
            <Key series={one} index={index} />
            <span class="number">{format(String(value))}</span>
          </div>
        );
      })}
    </div>
  );
}

/** The pointer or the arrow keys pick a slot, and a click or Enter follows its link. */
export function Chart(props: ChartProps) {
  const { label, kind, slots, series, prefix, heightPx = 220 } = props;
  const host = useRef<HTMLDivElement>(null);
  const plot = useRef<uPlot | undefined>(undefined);
  const latest = useRef(props);
  latest.current = props;
  const [at, setAt] = useState<number | undefined>(undefined);
  const shape = JSON.stringify([useTheme(), kind, prefix, series.map((one) => one.label)]);

  useLayoutEffect(() => {
    const element = host.current;
    if (!element) return;
    const options = optionsOf(element, () => latest.current, setAt);
    const made = (plot.current = new uPlot(options, dataOf(latest.current), element));
    const resized = new ResizeObserver(() => made.setSize({ width: element.clientWidth, height: heightPx }));
    resized.observe(element);
    return () => {
      resized.disconnect();
      made.destroy();
    };
  }, [shape, heightPx]);
  useEffect(() => plot.current?.setData(dataOf(latest.current)), [slots, series]);

  const point = (index: number) => plot.current?.setCursor({ left: plot.current.valToPos(index, 'x'), top: 0 });
  const follow = () => {
    const target = slots[plot.current?.cursor.idx ?? -1]?.href;
    if (target) location.assign(target);
  };
  const onKeyDown = (event: KeyboardEvent) => {
    if (event.key === 'Enter') return follow();
    const last = slots.length - 1;
    const next = { ArrowLeft: (at ?? last + 1) - 1, ArrowRight: (at ?? -1) + 1, Home: 0, End: last }[event.key];
    if (next === undefined || event.altKey || event.metaKey) return;
    event.preventDefault();
    point(Math.max(0, Math.min(last, next)));
  };

  return (
    <div class="chart">
      <div
        ref={host}
        class={slots[at ?? -1]?.href ? 'plot linked' : 'plot'}
        style={{ '--height': `${heightPx}px` }}
        role="application"
        aria-label={`${label}. The arrow keys read its values.`}
        tabIndex={0}
        onKeyDown={onKeyDown}
        onClick={follow}
        onBlur={() => plot.current?.setCursor({ left: -10, top: -10 })}
      />
      <div aria-live="polite">{at !== undefined && <Tip {...props} at={at} />}</div>
      <div class="legend">
        {series.map((one, index) => (
          <Key series={one} index={index} />
        ))}
      </div>
    </div>
  );
}
