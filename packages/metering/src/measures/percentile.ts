import { Fraction, fromUnits, toUnits } from '@meterline/money';
import type { Samples } from '../settle/documents.ts';
import { addTo } from '../settle/tally.ts';
import type { CountSeries } from '../usage/count-series.ts';
import { CountedUnits } from './counted.ts';
import { unitsOf, type HourMeter, type Piece } from './hour-meter.ts';
import { byRate, meterName } from './levels.ts';

type Slots = Map<number, bigint>;

/** The highest slot that is left when `dropped` are taken out. A slot with no counts is 0. */
function figureOf(slots: Slots, dropped: number): bigint {
  if (slots.size <= dropped) return 0n;
  return [...slots.values()].sort((a, b) => (a > b ? -1 : a < b ? 1 : 0))[dropped] ?? 0n;
}

function slotsByRate(meter: HourMeter, all: readonly CountSeries[], sampleSeconds: number) {
  const rates = new Map<string, Map<Piece, Slots>>();
  for (const series of all) {
    for (const { at, sum } of series.within()) {
      const piece = meter.pieceAt(at);
      const { rate } = meter.lot(piece, series.dimensions);
      const pieces = rates.get(rate) ?? new Map<Piece, Slots>();
      const slots = pieces.get(piece) ?? new Map<number, bigint>();
      addTo(slots, Math.floor((at - meter.settling.period.start) / sampleSeconds), unitsOf(sum));
      rates.set(rate, pieces.set(piece, slots));
    }
  }
  return rates;
}

/** Slots still to come count as 0, so the figure only rises. Returns what this hour adds to the slots. */
function raiseFigure(counted: CountedUnits, rate: string, samples: Samples, added: Map<Piece, Slots>, dropped: number) {
  const { meter } = counted;
  const [slots, own]: [Slots, Slots] = [new Map(), new Map()];
  for (const [start, earlier] of added.size ? samples : []) {
    if (start < meter.settling.hour.start)
      for (const [slot, quantity] of earlier) addTo(slots, slot, toUnits(quantity));
  }
  let figure = figureOf(slots, dropped);
  for (const piece of meter.pieces.filter((one) => added.has(one))) {
    for (const [slot, units] of added.get(piece) ?? []) for (const into of [slots, own]) addTo(into, slot, units);
    const raised = figureOf(slots, dropped);
    counted.add('', meter.lot(piece, '', rate), raised - figure);
    figure = raised;
  }
  return [...own].sort(([a], [b]) => a - b).map(([slot, units]): [number, string] => [slot, fromUnits(units)]);
}

/** The period is cut into slots, each the sum of its counts. The highest are dropped, and the next is the figure. */
export function measurePercentile(meter: HourMeter, all: readonly CountSeries[]): void {
  const { hour, period, terms, document, outdated } = meter.settling;
  const { percentile, sampleSeconds } = meter.definition ?? {};
  if (percentile === undefined || sampleSeconds === undefined) throw new RangeError(`${meter.sku} has no percentile`);
  const slots = Math.max(0, Math.ceil((Math.min(period.end, terms.end) - period.start) / sampleSeconds));
  const dropped = slots - Number(Fraction.of(percentile).times(slots).over(100).ceil().toText());
  const added = slotsByRate(meter, all, sampleSeconds);
  const known = byRate(document.samples, meter.sku);
  const counted = new CountedUnits(meter);
  for (const rate of new Set([...known.keys(), ...added.keys()])) {
    const samples: Samples = known.get(rate) ?? new Map();
    const own = raiseFigure(counted, rate, samples, added.get(rate) ?? new Map(), dropped);
    if (String(own) === String(samples.get(hour.start) ?? [])) continue;
    for (const start of samples.keys()) if (start > hour.start) outdated.push(start);
    document.samples.set(meterName(meter.sku, rate), samples.set(hour.start, own));
  }
  counted.finish();
}
