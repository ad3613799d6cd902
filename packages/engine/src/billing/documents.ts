// What month-close stores about an account. Optional fields are left out while they are empty, and in format 1.
import {
  NEVER,
  type AlertChange,
  type ArrearsStatus,
  type CreditEvent,
  type Invoice,
  type InvoiceStatus,
} from '@meterline/contracts';
import { accountKey, type Codec } from '@meterline/state';
import { packTotals, unpackTotals, type PackedTotal, type Receipt, type UsageTotal } from '@meterline/terms';
import type { AddedCharge, Billed, ForgivenCycle } from '@meterline/rating';

/** The key that holds every account's ledger. */
export const LEDGERS = 'ledgers';

/** The key of an account's books, receivables, invoices, credit notes and arrears events. */
export const booksKey = (account: string) => accountKey('books', account);
export const BOOKS = 'books';
export const invoiceField = (number: number) => `invoice:${number}`;
export const creditNoteField = (number: number) => `credit-note:${number}`;
export const arrearsField = (sequence: number) => `arrears:${sequence}`;

/** Something that will move the balance or the arrears status when the clock reaches it. */
export type Pending =
  | { kind: 'payment' | 'refund' | 'due'; at: number; amount: string; invoice?: number | undefined }
  | { kind: 'credit'; at: number; event: CreditEvent; receipt: Receipt }
  | { kind: 'frozen' | 'released' | 'fees' | 'charge' | 'end'; at: number };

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
  /** When `charged` last rose. */
  chargedAt?: number;
  creditNotes?: number;
  /** Whether its invoices and credit notes are in the shard's register. If not, the next tick enters them. */
  registered?: true;
  /** On a balance: the version of the terms under which the closed periods were last worked out. */
  reviewed?: number;
  /** On a balance: what corrections will deduct with the next invoice. */
  corrections?: string;
  ended?: true;
  /** Whether it has an access record. */
  restricted?: true;
  watch?: Watch;
}

export type RaisedAlert = Omit<AlertChange, 'status' | 'sequence'>;

/** The state of an account's alerts. */
export interface Watch {
  /** When they were last decided, and when they must be again. */
  last: number;
  next: number;
  changes: number;
  raised: RaisedAlert[];
}

type Stated = Pick<
  Invoice,
  'number' | 'reference' | 'periodStart' | 'periodEnd' | 'issuedAt' | 'dueAt' | 'currency' | 'total'
>;

export interface Receivable extends Stated {
  credited: string;
  paid: string;
  remaining: string;
  status: InvoiceStatus;
}

export interface PeriodBook {
  start: number;
  usage: UsageTotal[];
  billed: Billed;
  /** From the balance, before its invoice. */
  deducted: string;
  /** To the balance, because the closed period has fallen since its invoice. It is negative. */
  givenBack?: string;
  /** By credit notes. */
  credited?: string;
  /** Those that its invoice carried. */
  charges?: AddedCharge[];
}

/** The periods that can still change. */
export interface Books {
  finalBefore: number;
  /** What the periods before that drew from packs and credits, as exact ratios. */
  drawn: [balanceKey: string, ratio: string][];
  periods: PeriodBook[];
  /** Those that no invoice has carried yet. */
  charges?: AddedCharge[];
  forgiven?: ForgivenCycle[];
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
  registered: true,
});

export const newBooks = (): Books => ({ finalBefore: 0, drawn: [], periods: [] });
