// The journal, and an accountant's reports by month and currency.
import { z } from 'zod';
import { count, currency, decimal, instant, named, next, openEnum, text } from '../shapes.ts';

const ENTRY_KINDS = [
  // An invoice's lines before tax.
  'billed',
  // What a period earned of fees that were paid in advance.
  'earned',
  'invoice',
  'payment',
  'refund',
  // Pays invoices with money that was in hand, or takes it back from them.
  'allocation',
  'credit_note',
  'write_off_reversed',
] as const;

export const Posting = z.object({
  ledger: text,
  amount: decimal.describe('A debit is positive, and a credit negative.'),
  invoice: count
    .optional()
    .describe("On assets:receivable: the invoice's number. A refund of more than was paid is owed without one."),
  deferral: text.optional().describe('On liabilities:deferred: which fee it is about.'),
});
export type Posting = z.infer<typeof Posting>;

export const JournalEntry = z.object({
  number: count.describe('From 1 for each account, in the order of posting, which need not be that of at.'),
  kind: openEnum(ENTRY_KINDS),
  at: instant,
  reference: text.describe('That of the document, or the id of the payment or refund. Empty where there is none.'),
  currency,
  postings: z.array(Posting).describe('They sum to 0.'),
});
export type JournalEntry = z.infer<typeof JournalEntry>;

export const JournalPage = named(
  'JournalPage',
  z.object({
    entries: z.array(JournalEntry.extend({ account: text, date: text.describe("The day in the account's zone.") })),
    next,
  }),
);
export type JournalPage = z.infer<typeof JournalPage>;

const month = { month: text.describe("Such as 2026-01, on each account's own wall clock."), currency };

export const TrialBalanceRow = z.object({
  ...month,
  ledger: text,
  opening: decimal.describe('A debit balance is positive, and a credit balance negative.'),
  debit: decimal,
  credit: decimal,
  closing: decimal,
});
export type TrialBalanceRow = z.infer<typeof TrialBalanceRow>;

export const RevenueRow = z.object({
  ...month,
  sku: text.describe('For what is not usage, the type of line, such as cycle_fee or discount.'),
  revenue: decimal.describe('Before tax, and after credit notes.'),
});
export type RevenueRow = z.infer<typeof RevenueRow>;

export const DeferredRevenueRow = z.object({
  ...month,
  opening: decimal,
  billed: decimal.describe('Fees that were billed in advance, and their corrections.'),
  earned: decimal,
  credited: decimal,
  closing: decimal.describe('opening and billed, less earned and credited.'),
});
export type DeferredRevenueRow = z.infer<typeof DeferredRevenueRow>;

export const TrialBalance = named('TrialBalance', z.object({ rows: z.array(TrialBalanceRow) }));
export const Revenue = named('Revenue', z.object({ rows: z.array(RevenueRow) }));
export const DeferredRevenue = named('DeferredRevenue', z.object({ rows: z.array(DeferredRevenueRow) }));
