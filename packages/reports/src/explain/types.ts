import type { Range } from '@meterline/calendar';
import type { CreditNote, Invoice, SettledEvent, UsageRecord } from '@meterline/contracts';
import type { ExplanationRow, MeterExplanation } from '@meterline/contracts/responses';
import type { Terms } from '@meterline/terms';

export type Stream<T> = AsyncIterable<T> | Iterable<T>;

export type RecordSource =
  /** `period.settled` events in any order, with repeats and other accounts' among them. They are read twice. */
  | { settled(): Stream<SettledEvent> }
  /** The account's hours as they stand now, which tell nothing of revisions. */
  | { current(range: Range): Stream<{ start: string; records: readonly UsageRecord[] }> };

export interface ExplainOptions {
  /** From 1. By default, every line. */
  line?: number | undefined;
  /** Keeps only this SKU's meters, and the lines that have one. */
  sku?: string | undefined;
  /** Lists this resource alone, and only its share of each hour. */
  resource?: string | undefined;
  /** Lists each hour. The revised hours of a correction are always listed. */
  hours?: boolean | undefined;
  /** Also sums each meter's usage by the values of this dimension. */
  groupBy?: string | undefined;
  /** How many resources a meter lists, the costliest first. 20 by default. */
  limit?: number | undefined;
  /** The account's earlier invoices. They tell what a correction was measured against. */
  earlier?: readonly Invoice[] | undefined;
  /** The number of the invoice that a reissue has put in its place. */
  replacedBy?: number | undefined;
  /** The account's credit notes. Those of the invoice are listed. */
  creditNotes?: readonly CreditNote[] | undefined;
  /** The account's terms. They tell how long a month was that an invoice has only part of, and an old surcharge's steps. */
  terms?: Terms | undefined;
}

export type Row = ExplanationRow;
export type RowKind = Row['kind'];

/** Usage in the meter's units, and what it costs at list price. */
export type Share = Pick<MeterExplanation['resources'][number], 'quantity' | 'amount'>;
