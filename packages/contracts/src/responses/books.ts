// An accountant's reports, by month and currency.
import { z } from 'zod';
import { currency, decimal, text } from '../shapes.ts';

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
