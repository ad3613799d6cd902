import type { Range } from '@meterline/calendar';
import { NEVER } from '@meterline/contracts';
import { toUnits } from '@meterline/money';
import { Series } from './series.ts';

/** What is held over some seconds, and how strongly that is claimed. */
export interface Claim {
  readonly quantity: string;
  readonly revision: number;
  readonly stopped: boolean;
}

export interface Span extends Claim, Range {}

/**
 * A string is a span of that quantity. Three numbers give the gap before the spans that follow, their length and
 * their rank: twice the revision, plus 1 if running.
 */
export type PackedSpans = (number | string)[];

/** A row is a span's start, end, quantity and rank. */
type Cells = (number | string)[];

function beats(quantity: string, rank: number, oldQuantity: string, oldRank: number): boolean {
  if (quantity === oldQuantity || Math.floor(rank / 2) !== Math.floor(oldRank / 2)) return rank > oldRank;
  return toUnits(quantity) > toUnits(oldQuantity);
}

function append(cells: Cells, start: number, end: number, quantity: string, rank: number): void {
  if (start >= end) return;
  const last = cells.length - 4;
  const merges = last >= 0 && cells[last + 1] === start && cells[last + 2] === quantity && cells[last + 3] === rank;
  if (merges) cells[last + 1] = end;
  else cells.push(start, end, quantity, rank);
}

/**
 * The seconds of one resource and SKU. Each second keeps its strongest claim, so painting is idempotent and
 * commutative: duplicates and arrival order cannot show. Equal neighbours merge, so heartbeats take no room.
 */
export class Timeline extends Series {
  constructor(
    readonly resource: string,
    readonly sku: string,
  ) {
    super(4);
  }

  /** Returns whether any second changed. */
  paint(start: number, end: number, { quantity, revision, stopped }: Claim): boolean {
    return this.paintRanked(start, end, quantity, 2 * revision + (stopped ? 0 : 1));
  }

  /** The spans inside a range, cut to it. */
  within(range?: Range): Span[] {
    const spans: Span[] = [];
    this.visit(range, (start, end, quantity, rank) => {
      spans.push({ start, end, quantity, revision: Math.floor(rank / 2), stopped: rank % 2 === 0 });
    });
    return spans;
  }

  /** Moves everything before `end` to an empty timeline. */
  moveBefore(end: number, target: Timeline): void {
    const { cells } = this;
    target.cells = cells.splice(0, this.seek(1, end + 1));
    if (this.earliest >= end) return;
    append(target.cells, this.earliest, end, cells[2] as string, cells[3] as number);
    cells[0] = end;
  }

  pack(range?: Range): PackedSpans {
    const packed: PackedSpans = [];
    let [at, gap, length, lastRank] = [0, 0, 0, 0];
    this.visit(range, (start, end, quantity, rank) => {
      if (start !== at + gap || end !== start + length || rank !== lastRank) {
        packed.push((gap = start - at), (length = end - start), (lastRank = rank));
      }
      packed.push(quantity);
      at = end;
    });
    return packed;
  }

  /** Paints the packed spans. */
  unpack(packed: PackedSpans): void {
    let [at, gap, length, rank] = [0, 0, 0, 0];
    for (let index = 0; index < packed.length; index++) {
      if (typeof packed[index] === 'number')
        [gap, length, rank] = packed.slice(index, (index += 3)) as [number, number, number];
      this.paintRanked(at + gap, (at += gap + length), packed[index] as string, rank);
    }
  }

  private visit(
    range: Range | undefined,
    each: (start: number, end: number, quantity: string, rank: number) => void,
  ): void {
    const { cells } = this;
    const { start, end } = range ?? { start: 0, end: NEVER };
    for (let cell = this.seek(1, start + 1); cell < cells.length && (cells[cell] as number) < end; cell += 4) {
      const from = Math.max(cells[cell] as number, start);
      each(from, Math.min(cells[cell + 1] as number, end), cells[cell + 2] as string, cells[cell + 3] as number);
    }
  }

  private paintRanked(start: number, end: number, quantity: string, rank: number): boolean {
    const { cells } = this;
    if (start >= end) return false;
    if (cells.length > 0 && start < (cells[cells.length - 3] as number))
      return this.paintOver(start, end, quantity, rank);
    append(cells, start, end, quantity, rank);
    return true;
  }

  private paintOver(start: number, end: number, quantity: string, rank: number): boolean {
    const { cells } = this;
    // Spans that only touch are taken too, so that they can merge.
    const [first, stop] = [this.seek(1, start), this.seek(0, end + 1)];
    const painted: Cells = [];
    let changed = false;
    let at = start;
    for (let cell = first; cell < stop; cell += 4) {
      const [oldStart, oldEnd, oldQuantity, oldRank] = cells.slice(cell, cell + 4) as [number, number, string, number];
      const [from, to] = [Math.max(oldStart, start), Math.min(oldEnd, end)];
      const wins = from < to && beats(quantity, rank, oldQuantity, oldRank);
      changed ||= wins || at < from;
      append(painted, oldStart, from, oldQuantity, oldRank);
      append(painted, at, from, quantity, rank);
      append(painted, from, to, wins ? quantity : oldQuantity, wins ? rank : oldRank);
      append(painted, to, oldEnd, oldQuantity, oldRank);
      at = to;
    }
    append(painted, at, end, quantity, rank);
    if (!changed && at >= end) return false;
    // Arguments are limited in number, so only a few cells can be spliced in.
    if (painted.length <= 64) cells.splice(first, stop - first, ...painted);
    else this.cells = cells.slice(0, first).concat(painted, cells.slice(stop));
    return true;
  }
}
