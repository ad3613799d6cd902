import type { Range } from '@meterline/calendar';
import { toUnits } from '@meterline/money';
import { firstWhere } from './search.ts';

/** What is held over some seconds, and how strongly that is claimed. */
export interface Claim {
  readonly quantity: string;
  readonly revision: number;
  readonly stopped: boolean;
}

export interface Span extends Claim {
  start: number;
  end: number;
}

/** Five values a span: the gap before it, its length, quantity, revision, and 1 if stopped. */
export type PackedSpans = (number | string)[];

function beats(a: Claim, b: Claim): boolean {
  if (a.revision !== b.revision) return a.revision > b.revision;
  if (a.quantity !== b.quantity) return toUnits(a.quantity) > toUnits(b.quantity);
  return b.stopped && !a.stopped;
}

function append(spans: Span[], start: number, end: number, { quantity, revision, stopped }: Claim): void {
  if (start >= end) return;
  const last = spans[spans.length - 1];
  if (last?.end === start && last.quantity === quantity && last.revision === revision && last.stopped === stopped) {
    last.end = end;
  } else spans.push({ start, end, quantity, revision, stopped });
}

/**
 * The seconds of one resource and SKU. Each second keeps its strongest claim, so painting is idempotent and
 * commutative: duplicates and arrival order cannot show. Equal neighbours merge, so heartbeats take no room.
 */
export class Timeline {
  spans: Span[] = [];

  constructor(
    readonly resource: string,
    readonly sku: string,
  ) {}

  /** Returns whether any second changed. */
  paint(start: number, end: number, claim: Claim): boolean {
    const { spans } = this;
    if (start < (spans[spans.length - 1]?.end ?? 0)) return this.paintOver(start, end, claim);
    append(spans, start, end, claim);
    return start < end;
  }

  /** Copies of the spans inside a range, cut to it. */
  within({ start, end }: Range): Span[] {
    const found: Span[] = [];
    for (let index = firstWhere(this.spans, (span) => span.end > start); ; index++) {
      const span = this.spans[index];
      if (!span || span.start >= end) return found;
      append(found, Math.max(span.start, start), Math.min(span.end, end), span);
    }
  }

  /** Removes everything before `end`, and returns it. */
  takeBefore(end: number): Span[] {
    const taken = this.spans.splice(
      0,
      firstWhere(this.spans, (span) => span.end > end),
    );
    const cut = this.spans[0];
    if (cut && cut.start < end) {
      append(taken, cut.start, end, cut);
      cut.start = end;
    }
    return taken;
  }

  private paintOver(start: number, end: number, claim: Claim): boolean {
    // Spans that only touch are taken too, so that they can merge.
    const first = firstWhere(this.spans, (span) => span.end >= start);
    const stop = firstWhere(this.spans, (span) => span.start > end);
    const painted: Span[] = [];
    let changed = false;
    let at = start;
    for (const old of this.spans.slice(first, stop)) {
      const [from, to] = [Math.max(old.start, start), Math.min(old.end, end)];
      const wins = from < to && beats(claim, old);
      changed ||= wins || at < from;
      append(painted, old.start, from, old);
      append(painted, at, from, claim);
      append(painted, from, to, wins ? claim : old);
      append(painted, to, old.end, old);
      at = to;
    }
    append(painted, at, end, claim);
    if (!changed && at >= end) return false;
    const after = this.spans.splice(stop);
    this.spans.length = first;
    for (const span of painted) this.spans.push(span);
    for (const span of after) this.spans.push(span);
    return true;
  }
}

export function packSpans(spans: readonly Span[]): PackedSpans {
  const packed: PackedSpans = [];
  let at = 0;
  for (const { start, end, quantity, revision, stopped } of spans) {
    packed.push(start - at, end - start, quantity, revision, stopped ? 1 : 0);
    at = end;
  }
  return packed;
}

export function paintPacked(timeline: Timeline, packed: PackedSpans): void {
  for (let index = 0, at = 0; index < packed.length; index += 5) {
    const start = at + Number(packed[index]);
    at = start + Number(packed[index + 1]);
    const claim = {
      quantity: String(packed[index + 2]),
      revision: Number(packed[index + 3]),
      stopped: !!packed[index + 4],
    };
    timeline.paint(start, at, claim);
  }
}
