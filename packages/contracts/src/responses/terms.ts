// An account's prices and commitments, and what a purchase would cost.
import { z } from 'zod';
import type { Pricing, Subscription } from '../config/types.ts';
import { currency, decimal, definedElsewhere, instant, named, next, text, texts, where } from '../shapes.ts';
import { lineHead, meterAllowance, meterRate } from './events.ts';

export const AccountTerms = named(
  'AccountTerms',
  z.object({
    currency,
    asOf: instant,
    plan: text.nullable(),
    prices: z.array(
      z.object({
        sku: text,
        measure: text,
        unit: text,
        dimensions: texts,
        pricing: (z.record(text, z.unknown()) as z.ZodType as z.ZodType<Pricing>)
          .nullable()
          .describe('The price keys of the configuration. Null if it has no price.'),
        source: z.enum(['own', 'plan', 'list']).describe('The most particular price list that names the SKU.'),
        until: instant.nullable().describe('When it next changes.'),
      }),
    ),
    subscriptions: z.array(
      z.object({
        name: text,
        state: z.enum(['upcoming', 'active', 'ended']),
        config: definedElsewhere<Subscription>('Subscription'),
      }),
    ),
  }),
);
export type AccountTerms = z.infer<typeof AccountTerms>;

export const CommitmentUse = z.object({
  subscription: text,
  type: text,
  periodStart: instant,
  periodEnd: instant,
  unit: text.describe("That of its SKU's meter, or for a savings plan, the currency."),
  size: decimal,
  used: decimal.describe('In this period, late usage included.'),
  remaining: decimal.describe('For a pack, after the earlier periods too.'),
  utilisation: decimal.nullable().describe('used over size, from 0 to 1.'),
  coverage: decimal.nullable().describe("The share of the period's usage of its SKUs that it covered."),
});
export type CommitmentUse = z.infer<typeof CommitmentUse>;

const commitments = z.array(CommitmentUse);

export const Commitments = named(
  'Commitments',
  z.object({
    open: commitments.describe('In the open period. Reservations and savings plans count up to now.'),
    invoiced: commitments.describe('Newest first. A page is of invoices.'),
    next,
  }),
);
export type Commitments = z.infer<typeof Commitments>;

export const EstimatedItem = z.object({
  sku: text,
  quantity: decimal,
  each: decimal.optional(),
  where: where.optional(),
  used: decimal,
  unit: text,
  allowances: z.array(meterAllowance).optional().describe('What covered some of it.'),
  rates: z.array(meterRate),
  amount: decimal,
});
export type EstimatedItem = z.infer<typeof EstimatedItem>;

export const Estimate = named(
  'Estimate',
  z.object({
    currency,
    at: instant,
    periodStart: instant.optional().describe('Set where it is the invoice of this billing period, and not of 30 days.'),
    periodEnd: instant.optional(),
    items: z.array(EstimatedItem),
    adjustments: z.array(z.object({ type: z.enum(['discount', 'surcharge']), subscription: text, amount: decimal })),
    otherLines: z
      .array(z.object({ ...lineHead, amount: decimal }).omit({ from: true, to: true }))
      .describe("The invoice's fees, minimum and credits."),
    tax: decimal.nullable(),
    total: decimal,
  }),
);
export type Estimate = z.infer<typeof Estimate>;
