import type { Range } from '@meterline/calendar';
import { NEVER, type Dimensions } from '@meterline/contracts';
import { toUnits } from '@meterline/money';
import { Series } from './series.ts';

/** What is held over some seconds, and how strongly that is claimed. */
export interface Claim {
  readonly quantity: string;
  readonly revision: number;
  readonly stopped: boolean;
  readonly dimensions: Dimensions;
}

export interface Span extends Claim, Range {
  /** Seconds that an interval ended partway into. Any whole claim beats them. */
  readonly tail: boolean;
}

/**
 * A string is a span of that load: its quantity, and after a space its dimensions if it has any. Three numbers give the
 * gap before the spans that follow, their length and their rank: twice the revision, plus 1 if running, and with its
 * bits inverted for a tail.
 */
export type PackedSpans = (number | string)[];

/** A row is a span's start, end, load and rank. */
type Cells = (number | string)[];

const invert = (rank: number) => -1 - rank;

function quantityOf(load: string): string {
  const space = load.indexOf(' ');
  return space < 0 ? load : load.slice(0, space);
}

const dimensionsOf = (load: string) => load.slice(quantityOf(load).length + 1);

function beats(load: string, rank: number, oldLoad: string, oldRank: number): boolean {
  if (rank < 0 && oldRank < 0) return beats(load, invert(rank), oldLoad, invert(oldRank));
  if (load === oldLoad || Math.floor(rank / 2) !== Math.floor(oldRank / 2)) return rank > oldRank;
  const [quantity, oldQuantity] = [quantityOf(load), quantityOf(oldLoad)];
  if (quantity !== oldQuantity) return toUnits(quantity) > toUnits(oldQuantity);
  return rank === oldRank ? dimensionsOf(load) < dimensionsOf(oldLoad) : rank > oldRank;
}

/** Whether two whole claims of one revision have different dimensions. */
const areRivals = (load: string, rank: number, oldLoad: string, oldRank: number) =>
  rank >= 0 && Math.floor(rank / 2) === Math.floor(oldRank / 2) && dimensionsOf(load) !== dimensionsOf(oldLoad);

function append(cells: Cells, start: number, end: number, load: string, rank: number): void {
  if (start >= end) return;
  const last = cells.length - 4;
  const merges = last >= 0 && cells[last + 1] === start && cells[last + 2] === load && cells[last + 3] === rank;
  if (merges) cells[last + 1] = end;
  else cells.push(start, end, load, rank);
}

/**
 * The seconds of one resource and SKU. Each second keeps its strongest claim, so painting is idempotent and
 * commutative: duplicates and arrival order cannot show. Equal neighbours merge, so heartbeats take no room.
 */
export class Timeline extends Series<PackedSpans> {
  /** Set when a second is painted with other dimensions than it has, at the same revision. It is not stored. */
  isAmbiguous = false;

  constructor(
    readonly resource: string,
    readonly sku: string,
  ) {
    super(4);
  }

  /** Returns whether any second changed. */
  paint(start: number, end: number, { quantity, revision, stopped, dimensions }: Claim, tail = false): boolean {
    const rank = 2 * revision + (stopped ? 0 : 1);
    return this.paintRanked(
      start,
      end,
      dimensions ? `${quantity} ${dimensions}` : quantity,
      tail ? invert(rank) : rank,
    );
  }

  paintSpan(span: Span): boolean {
    return this.paint(span.start, span.end, span, span.tail);
  }

  /** The spans inside a range, cut to it. */
  within(range?: Range): Span[] {
    const spans: Span[] = [];
    this.visit(range, (start, end, load, rank) => {
      const tail = rank < 0;
      const whole = tail ? invert(rank) : rank;
      const [revision, stopped] = [Math.floor(whole / 2), whole % 2 === 0];
      spans.push({ start, end, quantity: quantityOf(load), dimensions: dimensionsOf(load), revision, stopped, tail });
    });
    return spans;
  }

  /** The first instant after this one at which a span starts or ends, or NEVER. */
  edgeAfter(instant: number): number {
    const end = (this.cells[this.seek(1, instant + 1) + 1] as number | undefined) ?? NEVER;
    return Math.min(end, this.startFrom(instant + 1));
  }

  /** Moves everything before `end` to an empty timeline. */
  moveBefore(end: number, target: Timeline): void {
    const { cells } = this;
    target.cells = this.cutBefore(1, end + 1);
    if (this.earliest >= end) return;
    append(target.cells, this.earliest, end, cells[2] as string, cells[3] as number);
    cells[0] = end;
  }

  pack(range?: Range): PackedSpans {
    const packed: PackedSpans = [];
    let [at, gap, length, lastRank] = [0, 0, 0, 0];
    this.visit(range, (start, end, load, rank) => {
      if (start !== at + gap || end !== start + length || rank !== lastRank) {
        packed.push((gap = start - at), (length = end - start), (lastRank = rank));
      }
      packed.push(load);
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
    each: (start: number, end: number, load: string, rank: number) => void,
  ): void {
    const { cells } = this;
    const { start, end } = range ?? { start: 0, end: NEVER };
    for (let cell = this.seek(1, start + 1); cell < cells.length && (cells[cell] as number) < end; cell += 4) {
      const from = Math.max(cells[cell] as number, start);
      each(from, Math.min(cells[cell + 1] as number, end), cells[cell + 2] as string, cells[cell + 3] as number);
    }
  }

  private paintRanked(start: number, end: number, load: string, rank: number): boolean {
    const { cells } = this;
    if (start >= end) return false;
    const last = cells.length - 4;
    if (last >= 0 && start < (cells[last + 1] as number)) {
      // Each heartbeat that is not on the second starts in the tail of the one before.
      const coversTail = last > 0 && rank >= 0 && (cells[last + 3] as number) < 0 && cells[last] === start;
      if (!coversTail || end < (cells[last + 1] as number)) return this.paintOver(start, end, load, rank);
      cells.length = last;
    }
    append(cells, start, end, load, rank);
    return true;
  }

  private paintOver(start: number, end: number, load: string, rank: number): boolean {
    const { cells } = this;
    // Spans that only touch are taken too, so that they can merge.
    const [first, stop] = [this.seek(1, start), this.seek(0, end + 1)];
    const painted: Cells = [];
    let changed = false;
    let at = start;
    for (let cell = first; cell < stop; cell += 4) {
      const [oldStart, oldEnd, oldLoad, oldRank] = cells.slice(cell, cell + 4) as [number, number, string, number];
      const [from, to] = [Math.max(oldStart, start), Math.min(oldEnd, end)];
      const wins = from < to && beats(load, rank, oldLoad, oldRank);
      if (from < to && load !== oldLoad && areRivals(load, rank, oldLoad, oldRank)) this.isAmbiguous = true;
      changed ||= wins || at < from;
      append(painted, oldStart, from, oldLoad, oldRank);
      append(painted, at, from, load, rank);
      append(painted, from, to, wins ? load : oldLoad, wins ? rank : oldRank);
      append(painted, to, oldEnd, oldLoad, oldRank);
      at = to;
    }
    append(painted, at, end, load, rank);
    if (!changed && at >= end) return false;
    // Arguments are limited in number, so only a few cells can be spliced in.
    if (painted.length <= 64) cells.splice(first, stop - first, ...painted);
    else this.cells = cells.slice(0, first).concat(painted, cells.slice(stop));
    return true;
  }
}
