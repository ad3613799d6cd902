import { overlapSeconds } from '@meterline/calendar';
import { fromUnits, toUnits } from '@meterline/money';
import type { Group } from '../settle/overlay.ts';
import { HourMeter, unitsOf, type Piece, type Settling, type Use } from './hour-meter.ts';

/** With more stretches than this, a resource's hour is folded into one record per price. */
const MAX_STRETCHES = 12;

interface Stretch extends Use {
  start: number;
  end: number;
  quantity: string;
}

const samePrice = (a: Use, b: Use) => a.stopped === b.stopped && a.price?.text === b.price?.text;

function extend(stretch: Stretch, by: Stretch): void {
  stretch.end = by.end;
  stretch.seconds += by.seconds;
  stretch.units += by.units;
}

function fold(stretches: readonly Stretch[]): Stretch[] {
  const folded: Stretch[] = [];
  for (const stretch of stretches) {
    const same = folded.find((other) => samePrice(other, stretch));
    if (same) extend(same, stretch);
    else folded.push(stretch);
  }
  return folded;
}

/** One resource's unit-seconds within a piece. Adds its stretches to `stretches`, if there is such a list. */
function measurePiece({ spans }: Group, piece: Piece, stretches: Stretch[] | undefined) {
  const totals = { running: 0n, stopped: 0n };
  for (const span of spans) {
    const [start, end] = [Math.max(span.start, piece.start), Math.min(span.end, piece.end)];
    if (start >= end) continue;
    const { quantity } = span;
    const stopped = span.stopped && piece.pricesStopped;
    const units = unitsOf(quantity) * BigInt(end - start);
    if (stopped) totals.stopped += units;
    else totals.running += units;
    if (!stretches) continue;
    const price = stopped ? piece.stoppedPrice : piece.price;
    const stretch = { start, end, seconds: end - start, quantity, units, stopped, price };
    const last = stretches[stretches.length - 1];
    if (last?.end === start && last.quantity === quantity && samePrice(last, stretch)) extend(last, stretch);
    else stretches.push(stretch);
  }
  return totals;
}

/** Each reservation covers the hour's earliest running time, whichever resources it came from. */
function reserve(meter: HourMeter, totals: readonly { piece: Piece; running: bigint }[]): void {
  const { terms, hour } = meter.settling;
  for (const { id, config, active } of terms.subscriptions('reservation', hour, meter.sku)) {
    let left = toUnits(config.count) * BigInt(overlapSeconds(active, hour));
    for (const total of totals) {
      const covered = left < total.running ? left : total.running;
      meter.add(total.piece, 'reserved', covered, id);
      total.running -= covered;
      left -= covered;
    }
  }
}

/** Quantity times duration. */
export function measureTime(settling: Settling, sku: string, groups: readonly Group[]): void {
  const meter = new HourMeter(settling, sku, 'time');
  const totals = meter.pieces.map((piece) => ({ piece, running: 0n, stopped: 0n }));
  for (const group of groups) {
    const { resources } = group;
    const stretches = settling.records && ([] as Stretch[]);
    for (const total of totals) {
      const { running, stopped } = measurePiece(group, total.piece, stretches);
      total.running += running * BigInt(resources.length);
      if (stopped) total.stopped += stopped * BigInt(resources.length);
      if (!meter.definition?.roundUp) continue;
      if (running) settling.rounded.push([sku, total.piece.name, false, fromUnits(running), resources]);
      if (stopped) settling.rounded.push([sku, total.piece.name, true, fromUnits(stopped), resources]);
    }
    if (!stretches) continue;
    for (const one of stretches.length > MAX_STRETCHES ? fold(stretches) : stretches) meter.record(resources, one, one);
  }
  for (const { piece, running, stopped } of totals) {
    meter.add(piece, 'running', running);
    meter.add(piece, 'stopped', stopped);
  }
  if (meter.definition) reserve(meter, totals);
}
