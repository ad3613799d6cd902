// What month-close stores about an account.
import { NEVER, type ArrearsStatus } from '@meterline/contracts';
import { accountKey, type Codec } from '@meterline/state';
import { packTotals, unpackTotals, type PackedTotal, type UsageTotal } from '@meterline/terms';
import type { Billed } from './corrections.ts';

/** The key that holds every account's ledger. */
export const LEDGERS = 'ledgers';

/** The key of an account's books, invoices and arrears events. */
export const booksKey = (account: string) => accountKey('books', account);
export const BOOKS = 'books';
export const invoiceField = (number: number) => `invoice:${number}`;
export const arrearsField = (sequence: number) => `arrears:${sequence}`;

/** Something that will move the balance or the arrears status when the clock reaches it. */
export type Pending =
  { kind: 'payment' | 'due'; at: number; amount: string } | { kind: 'frozen' | 'released' | 'fees'; at: number };

/** The part that stays in a worker's memory. */
export interface Ledger {
  paid: string;
  /** What has fallen due or been deducted. */
  charged: string;
  status: Exclude<ArrearsStatus, 'cleared'> | 'good';
  /** The latest `at` of any arrears event, and how many there were. */
  changedAt: number;
  changes: number;
  /** In the order in which they take effect. */
  pending: Pending[];
  invoices: number;
  /** The end of the latest closed period; 0 before the first. */
  closedThrough: number;
  firstActivity: number;
  /** The bill so far has been deducted up to this instant. */
  deductedThrough: number;
}

export interface AddedCharge {
  date: number;
  amount: string;
  description: string;
}

export interface PeriodBook {
  start: number;
  usage: UsageTotal[];
  billed: Billed;
  /** From the balance, before its invoice. */
  deducted: string;
}

/** The periods that can still change. */
export interface Books {
  finalBefore: number;
  /** What the periods before that drew from packs and credits, as exact ratios. */
  drawn: [purse: string, ratio: string][];
  periods: PeriodBook[];
}

type StoredBooks = Omit<Books, 'periods'> & { periods: (Omit<PeriodBook, 'usage'> & { usage: PackedTotal[] })[] };

export const booksCodec: Codec<Books> = {
  encode: (books) =>
    JSON.stringify({ ...books, periods: books.periods.map((book) => ({ ...book, usage: packTotals(book.usage) })) }),
  decode(text) {
    const books = JSON.parse(text) as StoredBooks;
    return { ...books, periods: books.periods.map((book) => ({ ...book, usage: unpackTotals(book.usage) })) };
  },
};

export const newLedger = (): Ledger => ({
  paid: '0',
  charged: '0',
  status: 'good',
  changedAt: 0,
  changes: 0,
  pending: [],
  invoices: 0,
  closedThrough: 0,
  firstActivity: NEVER,
  deductedThrough: 0,
});

export const newBooks = (): Books => ({ finalBefore: 0, drawn: [], periods: [] });
