import type { Period } from '@meterline/calendar';
import { sortedByKey, type OutputEvent } from '@meterline/contracts';
import { Fraction } from '@meterline/money';
import type { Terms } from '@meterline/terms';
import type { Head, PeriodHead } from './head.ts';
import { allocate } from './measures/reversals.ts';
import { excessReversalNotice, type Notice } from './notices.ts';
import type { PeriodDocument } from './settle/documents.ts';
import { bounded, unpricedWarning } from './warnings.ts';

const UNPRICED_LISTED = 20;

/** Looks over a period's usage for what the bill will leave out, and warns of each thing once. */
export class PeriodReview {
  constructor(
    private readonly account: { name: string; head: Head; terms: Terms },
    private readonly listed: PeriodHead,
    private readonly document: PeriodDocument,
    private readonly events: OutputEvent[],
  ) {}

  raise(notices: readonly Notice[]): void {
    const { name, terms } = this.account;
    for (const notice of notices.toSorted((a, b) => (a.message < b.message ? -1 : 1))) {
      const event = bounded(
        name,
        terms,
        { since: this.listed.start, span: 'period', keys: this.document.warned },
        notice,
      );
      if (event) this.events.push(event);
    }
  }

  /** Notes which SKUs the period has used, and warns of each that is newly found to be unpriced. */
  prices(): void {
    const { listed, document, period } = this;
    const { name, terms, head } = this.account;
    const known = new Set(document.unpriced);
    const unpriced = new Set<string>();
    for (const total of document.tally.totals()) {
      const { sku } = total;
      if (terms.skuIn(sku, period) && !head.skus.includes(sku)) head.skus.push(sku);
      if (terms.isPriced(total, period) || unpriced.has(sku)) continue;
      unpriced.add(sku);
      if (!known.has(sku)) this.events.push(unpricedWarning(name, terms, period, total));
    }
    document.unpriced = [...unpriced];
    listed.unpriced = document.unpriced.slice(0, UNPRICED_LISTED);
  }

  /** Until a period is closed, later usage can still give a reversal something to take back. */
  reversals(): void {
    const { terms } = this.account;
    const notices = sortedByKey(this.document.reversals).flatMap(([sku, ledger]) => {
      const { perUnit } = terms.metering(sku, terms.skuIn(sku, this.period)?.measure ?? 'sum', this.period);
      const { excess } = allocate(ledger);
      return excess ? [excessReversalNotice(sku, Fraction.ofUnits(excess).over(perUnit).toText())] : [];
    });
    this.raise(notices);
  }

  private get period(): Period {
    return this.account.terms.calendar.periodAt(this.listed.start);
  }
}
