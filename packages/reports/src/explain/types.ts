import type { Range } from '@meterline/calendar';
import type { CreditNote, Invoice, LineType, Meter, SettledEvent, UsageRecord } from '@meterline/contracts';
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
  /** The account's credit notes. Those of the invoice are listed. */
  creditNotes?: readonly CreditNote[] | undefined;
  /** The account's terms. They tell how long a month was that an invoice has only part of, and an old surcharge's steps. */
  terms?: Terms | undefined;
}

export type RowKind =
  | 'usage'
  | 'rounded_up'
  | 'allowance'
  | 'rate'
  | 'changed_since'
  | 'rerated'
  | 'fee'
  | 'minimum'
  | 'discount'
  | 'surcharge'
  | 'credit'
  | 'tax'
  | 'billed_before'
  | 'record_rounding'
  | 'rounding'
  | 'unexplained';

export interface Row {
  kind: RowKind;
  description: string;
  quantity: string | null;
  /** Null where there is none, or more than one. */
  unitPrice: string | null;
  /** To 8 decimals. */
  amount: string;
}

/** Usage in the meter's units, and what it costs at list price. */
export interface Share {
  quantity: string;
  amount: string;
}

export interface MeterExplanation {
  sku: string;
  /** The rate, if the SKU has several. */
  where?: Meter['where'];
  unit: string;
  amount: string;
  /** They add up to `amount`. */
  rows: Row[];
  /** With `otherResources`, they add up to the `usage` rows. */
  resources: (Share & { resource: string; roundedUp?: string })[];
  otherResources?: Share & { count: number };
  /** By the values of the dimension in `groupBy`; null for usage without it. They add up to the `usage` rows. */
  groups?: (Share & { value: string | null })[];
  hours?: (Share & { start: string; revision?: number })[];
  /** What later revisions of the hours changed. It is not in `amount`. */
  changedLater?: Share;
}

export interface LineExplanation {
  line: number;
  type: LineType;
  description: string;
  subscription: string | null;
  from: string;
  to: string;
  amount: string;
  /** The meters and the rows add up to `amount`. */
  meters: MeterExplanation[];
  rows: Row[];
  notes: string[];
}

export interface Explanation {
  account: string;
  invoice: number;
  currency: string;
  periodStart: string;
  periodEnd: string;
  total: string;
  lines: LineExplanation[];
  /** They are not in `total`. Left out if there are none. */
  creditNotes?: Pick<CreditNote, 'number' | 'issuedAt' | 'reason' | 'writeOff' | 'total'>[];
}
