// What an entry is, and the ledgers that it posts to.
import { sumDecimals, type Decimal } from '@meterline/money';

export const CASH = 'assets:cash';
export const RECEIVABLE = 'assets:receivable';
export const UNBILLED = 'assets:unbilled';
export const PREPAID = 'liabilities:prepaid';
export const DEFERRED = 'liabilities:deferred';
export const TAX = 'liabilities:tax:sales';
export const BAD_DEBT = 'expenses:bad-debt';
/** Followed by a SKU or a type of line. */
export const REVENUE = 'revenue:';

export const ENTRY_KINDS = [
  'billed',
  'earned',
  'invoice',
  'payment',
  'refund',
  'allocation',
  'credit_note',
  'write_off_reversed',
] as const;

/**
 * `billed` books an invoice's lines before tax, and `earned` what a period earned of fees that were paid in advance.
 * `allocation` pays invoices with money that was in hand, or takes it back from them.
 */
export type EntryKind = (typeof ENTRY_KINDS)[number];

export interface Posting {
  ledger: string;
  /** A debit is positive, and a credit negative. */
  amount: string;
  /** On `assets:receivable`: the invoice's number. A refund of more than was paid is owed without one. */
  invoice?: number | undefined;
  /** On `liabilities:deferred`: which fee it is about. */
  deferral?: string | undefined;
}

export interface JournalEntry {
  /** From 1 for each account, in the order of posting, which need not be that of `at`. */
  number: number;
  kind: EntryKind;
  /** RFC 3339, on the account's wall clock. */
  at: string;
  /** That of the document, or the id of the payment or refund. Empty where there is none. */
  reference: string;
  currency: string;
  /** They sum to 0. An invoice of 0 has none. */
  postings: Posting[];
}

/** The day in the account's zone. */
export const dateOf = ({ at }: JournalEntry) => at.slice(0, 10);

export const sumOfLedgers = (postings: readonly Posting[], ...ledgers: string[]): Decimal =>
  sumDecimals(postings.flatMap(({ ledger, amount }) => (ledgers.includes(ledger) ? amount : [])));
