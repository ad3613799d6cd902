// What all accounts were billed and still owe.
import { z } from 'zod';
import { AGEING_BUCKETS } from '../ageing.ts';
import { count, currency, decimal, named, text } from '../shapes.ts';

export const MonthFigures = z.object({
  period: text.describe("The month in which the invoices' periods start, and that of the credit notes' dates."),
  currency,
  invoices: count,
  subtotal: decimal,
  tax: decimal,
  total: decimal,
  replaced: decimal.describe('The part of total that is on invoices which a reissue has replaced.'),
  remaining: decimal.describe('What is left to pay of those invoices today.'),
  credited: decimal.describe('Tax included. writtenOff is a part of it.'),
  creditedTax: decimal,
  writtenOff: decimal,
  byType: z.array(z.object({ type: text, amount: decimal })),
  bySku: z.array(z.object({ sku: text, amount: decimal })).describe('Before discounts and credits. Largest first.'),
});
export type MonthFigures = z.infer<typeof MonthFigures>;

export const Ageing = z.object({
  currency,
  total: decimal,
  buckets: z
    .array(z.object({ bucket: z.enum(AGEING_BUCKETS), invoices: count, amount: decimal }))
    .describe('By days past due.'),
  byDueDate: z.array(z.object({ due: text, invoices: count, amount: decimal })),
});
export type Ageing = z.infer<typeof Ageing>;

export const Finance = named(
  'Finance',
  z.object({ months: z.array(MonthFigures).describe('The latest first.'), ageing: z.array(Ageing) }),
);
export type Finance = z.infer<typeof Finance>;

const ranked = z.array(z.object({ account: text, total: decimal, previous: decimal, change: decimal }));

export const LargestAccounts = named(
  'LargestAccounts',
  z.object({
    period: text.nullable(),
    previous: text.nullable(),
    currencies: z.array(z.object({ currency, largest: ranked, changes: ranked })),
  }),
);
export type LargestAccounts = z.infer<typeof LargestAccounts>;
