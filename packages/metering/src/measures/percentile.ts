import { Fraction, fromUnits, toUnits } from '@meterline/money';
import { beforeStartNotice } from '../notices.ts';
import type { Sample, Samples } from '../settle/documents.ts';
import type { Group } from '../settle/overlay.ts';
import type { CountSeries } from '../usage/count-series.ts';
import { CountedUnits } from './counted.ts';
import { unitsOf, type HourMeter, type Piece } from './hour-meter.ts';
import { figureName, heldTogether, ratesIn } from './levels.ts';

/** By their number within a stretch: the sum of each slot's counts, and the most that was held in it. */
class Slots {
  private readonly slots = new Map<number, { counted: bigint; held: bigint }>();

  add(slot: number, counted: bigint, held: bigint): void {
    const known = this.slots.get(slot);
    if (!known) return void this.slots.set(slot, { counted, held });
    known.counted += counted;
    if (held > known.held) known.held = held;
  }

  include(samples: readonly Sample[]): void {
    for (const [slot, counted, held] of samples) this.add(slot, toUnits(counted), held ? unitsOf(held) : 0n);
  }

  /** The highest slot that is left when `dropped` are taken out. A slot with no usage is 0. */
  figure(dropped: number): bigint {
    if (this.slots.size <= dropped) return 0n;
    const sizes = Array.from(this.slots.values(), ({ counted, held }) => counted + held);
    return sizes.sort((a, b) => (a > b ? -1 : a < b ? 1 : 0))[dropped] ?? 0n;
  }

  samples(): Sample[] {
    return [...this.slots]
      .filter(([, { counted, held }]) => counted || held)
      .sort(([a], [b]) => a - b)
      .map(([slot, { counted, held }]) =>
        held ? [slot, fromUnits(counted), fromUnits(held)] : [slot, fromUnits(counted)],
      );
  }
}

interface Usage {
  counts: readonly CountSeries[];
  groups: readonly Group[];
}

/** What the hour's part of a stretch adds to its slots. Usage before the account's start lies in none. */
function slotsByRate(meter: HourMeter, piece: Piece, { counts, groups }: Usage, sampleSeconds: number) {
  const rates = new Map<string, Slots>();
  const slotAt = (instant: number) => Math.floor((instant - piece.name) / sampleSeconds);
  let isEarly = false;
  const add = (rate: string, slot: number, counted: bigint, held: bigint) => {
    if (slot < 0) return void (isEarly = true);
    const slots = rates.get(rate) ?? new Slots();
    rates.set(rate, slots);
    slots.add(slot, counted, held);
  };
  for (const series of counts) {
    for (const { at, sum } of series.within(piece))
      add(meter.lot(piece, series.dimensions).rate, slotAt(at), unitsOf(sum), 0n);
  }
  for (const [rate, steps] of heldTogether(meter, piece, groups)) {
    for (const [index, { at, units }] of steps.entries()) {
      const last = slotAt((steps[index + 1]?.at ?? piece.end) - 1);
      for (let slot = slotAt(at); units && slot <= last; slot++) add(rate, slot, 0n, units);
    }
  }
  return { rates, isEarly };
}

/** Slots still to come count as 0, so the figure only rises. */
function riseBy(own: readonly Sample[], samples: Samples, hourStart: number, dropped: number): bigint {
  if (own.length === 0) return 0n;
  const slots = new Slots();
  for (const [start, earlier] of samples) if (start < hourStart) slots.include(earlier);
  const before = slots.figure(dropped);
  slots.include(own);
  return slots.figure(dropped) - before;
}

/** Each stretch is cut into slots from its start. The highest are dropped, and the next is the figure. */
export function measurePercentile(meter: HourMeter, usage: Usage): void {
  const { hour, terms, document, outdated, notices } = meter.settling;
  const { percentile, sampleSeconds } = meter.definition ?? {};
  if (percentile === undefined || sampleSeconds === undefined) throw new RangeError(`${meter.sku} has no percentile`);
  const counted = new CountedUnits(meter);
  for (const stretch of meter.stretches) {
    const piece = meter.pieces.find(({ name }) => name === stretch.name);
    if (!piece) continue;
    const slots = Math.max(0, Math.ceil((Math.min(stretch.end, terms.end) - stretch.name) / sampleSeconds));
    const dropped = slots - Number(Fraction.of(percentile).times(slots).over(100).ceil().toText());
    const { rates, isEarly } = slotsByRate(meter, piece, usage, sampleSeconds);
    if (isEarly) {
      notices.push(beforeStartNotice(meter.sku, terms.calendar.format(stretch.name)));
      // The period must remember the SKU, so that its hours are measured again if the start is moved.
      const name = figureName(meter, stretch, '');
      document.samples.set(name, document.samples.get(name) ?? new Map());
    }
    for (const rate of new Set([...ratesIn(document.samples, meter, stretch), ...rates.keys()])) {
      const name = figureName(meter, stretch, rate);
      const samples: Samples = document.samples.get(name) ?? new Map();
      const own = rates.get(rate)?.samples() ?? [];
      counted.add('', meter.lot(piece, '', rate), riseBy(own, samples, hour.start, dropped));
      if (JSON.stringify(own) === JSON.stringify(samples.get(hour.start) ?? [])) continue;
      for (const start of samples.keys()) if (start > hour.start && start < stretch.end) outdated.push(start);
      document.samples.set(name, samples.set(hour.start, own));
    }
  }
  counted.finish();
}
