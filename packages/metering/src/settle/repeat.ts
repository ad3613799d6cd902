import type { Range } from '@meterline/calendar';
import type { Terms } from '@meterline/terms';
import type { Settling } from '../measures/index.ts';
import type { HourDocument } from './documents.ts';
import { fingerprintOf } from './hour-store.ts';
import type { RoundedUse } from './rounding.ts';
import type { Tally } from './tally.ts';

/**
 * The result of an hour in which states alone accrued and nothing changed. Until something does, each next hour of the
 * same length comes to the same. Only records would differ, so this serves runs that want none.
 */
export class Repeat {
  readonly tally: Tally;
  readonly rounded: RoundedUse[];
  readonly fingerprint: string | undefined;
  private readonly terms: Terms;
  private readonly until: number;
  private last: Range;

  /** `expires` is when the first of the states runs out. */
  constructor(
    settling: Settling,
    readonly document: HourDocument,
    skus: Iterable<string>,
    expires: number,
  ) {
    const { terms, hour, period } = settling;
    ({ tally: this.tally, rounded: this.rounded, terms: this.terms, hour: this.last } = settling);
    this.fingerprint = fingerprintOf(document);
    const edges = [
      ...[...skus].flatMap((sku) => terms.pieces(sku, period).map(({ end }) => end)),
      ...[...terms.subscriptions('reservation', period), ...terms.subscriptions('savings-plan', period)].flatMap(
        ({ active }) => [active.start, active.end],
      ),
    ];
    this.until = edges.reduce(
      (first, edge) => (edge > hour.start && edge < first ? edge : first),
      Math.min(expires, period.end, terms.end),
    );
  }

  /** Whether it holds for an hour that has no events of its own. If so, that hour becomes its last. */
  extendTo(hour: Range, terms: Terms): boolean {
    const { last } = this;
    const alike = hour.start === last.end && hour.end - hour.start === last.end - last.start;
    if (!alike || hour.end > this.until || terms !== this.terms) return false;
    this.last = hour;
    return true;
  }
}
