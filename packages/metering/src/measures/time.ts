import { fromUnits } from '@meterline/money';
import type { Group } from '../settle/overlay.ts';
import type { ShortRun } from '../settle/short-runs.ts';
import { priceOf, unitsOf, type HourMeter, type Lot, type Use } from './hour-meter.ts';

/** With more stretches than this, a resource's hour is folded into one record per price. */
const MAX_STRETCHES = 12;

interface Stretch extends Use {
  start: number;
  end: number;
  quantity: string;
}

const areAlike = (a: Use, b: Use) =>
  a.stopped === b.stopped &&
  priceOf(a)?.text === priceOf(b)?.text &&
  a.lot.rate === b.lot.rate &&
  a.lot.dimensions === b.lot.dimensions;

function extend(stretch: Stretch, by: Stretch): void {
  stretch.end = by.end;
  stretch.seconds += by.seconds;
  stretch.units += by.units;
}

function fold(stretches: readonly Stretch[]): Stretch[] {
  const folded: Stretch[] = [];
  for (const stretch of stretches) {
    const same = folded.find((other) => areAlike(other, stretch));
    if (same) extend(same, stretch);
    else folded.push(stretch);
  }
  return folded;
}

/** Adds up unit-seconds by lot, so that the hour's tally is touched once for each. */
class Totals {
  private readonly lots = new Map<Lot, { running: bigint; stopped: bigint }>();

  constructor(private readonly meter: HourMeter) {}

  add(resources: string[], lot: Lot, running: bigint, stopped: bigint): void {
    const { meter } = this;
    let total = this.lots.get(lot);
    if (!total) this.lots.set(lot, (total = { running: 0n, stopped: 0n }));
    total.running += running * BigInt(resources.length);
    if (stopped) total.stopped += stopped * BigInt(resources.length);
    if (!running || !meter.definition?.roundUp) return;
    const use = { sku: meter.sku, pieceStart: lot.piece.name, rate: lot.rate };
    meter.settling.rounded.push({ ...use, unitSeconds: fromUnits(running), resources });
  }

  finish(): void {
    for (const [lot, { running, stopped }] of this.lots) {
      this.meter.add(lot, 'running', running);
      this.meter.add(lot, 'stopped', stopped);
    }
  }
}

function measureGroup(meter: HourMeter, { resources, spans }: Group, totals: Totals): void {
  const stretches = meter.settling.records && ([] as Stretch[]);
  for (const piece of meter.pieces) {
    let sum: { lot: Lot; running: bigint; stopped: bigint } | undefined;
    for (const span of spans) {
      const [start, end] = [Math.max(span.start, piece.start), Math.min(span.end, piece.end)];
      if (start >= end) continue;
      const lot = meter.lot(piece, span.dimensions);
      if (sum?.lot !== lot) {
        if (sum) totals.add(resources, sum.lot, sum.running, sum.stopped);
        sum = { lot, running: 0n, stopped: 0n };
      }
      const { quantity } = span;
      const stopped = span.stopped && lot.pricesStopped;
      const units = unitsOf(quantity) * BigInt(end - start);
      sum[stopped ? 'stopped' : 'running'] += units;
      if (!stretches) continue;
      const stretch = { start, end, seconds: end - start, quantity, units, stopped, lot };
      const last = stretches[stretches.length - 1];
      if (last?.end === start && last.quantity === quantity && areAlike(last, stretch)) extend(last, stretch);
      else stretches.push(stretch);
    }
    if (sum) totals.add(resources, sum.lot, sum.running, sum.stopped);
  }
  if (!stretches) return;
  for (const one of stretches.length > MAX_STRETCHES ? fold(stretches) : stretches) meter.record(resources, one, one);
}

/** Quantity times duration. A short run is padded at its last quantity and price. */
export function measureTime(meter: HourMeter, groups: readonly Group[], shortRuns: readonly ShortRun[]): void {
  const totals = new Totals(meter);
  for (const group of groups) measureGroup(meter, group, totals);
  for (const { resource, last, lackingSeconds: seconds } of shortRuns) {
    const lot = meter.lot(meter.pieceAt(last.end - 1), last.dimensions);
    const units = unitsOf(last.quantity) * BigInt(seconds);
    totals.add([resource], lot, units, 0n);
    meter.record(
      [resource],
      { start: last.end, end: last.end },
      { lot, units, seconds, stopped: false, padding: true },
    );
  }
  totals.finish();
}
