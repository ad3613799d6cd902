// What an entry is, and the ledgers that it posts to.
import type { JournalEntry, Posting } from '@meterline/contracts/responses';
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

export type { JournalEntry, Posting };
export type EntryKind = JournalEntry['kind'];

/** The day in the account's zone. */
export const dateOf = ({ at }: JournalEntry) => at.slice(0, 10);

export const sumOfLedgers = (postings: readonly Posting[], ...ledgers: string[]): Decimal =>
  sumDecimals(postings.flatMap(({ ledger, amount }) => (ledgers.includes(ledger) ? amount : [])));
