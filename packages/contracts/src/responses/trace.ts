// What rating did, as an invoice keeps it.
import { z } from 'zod';
import { allowanceType, decimal, instant, named, text } from '../shapes.ts';

const usagePart = z.union([
  z.object({ type: allowanceType, quantity: decimal, subscription: text }),
  z.object({ type: z.enum(['on_demand', 'stopped', 'overage', 'tier']), quantity: decimal, unitPrice: decimal }),
  z.object({ type: z.enum(['package', 'unpriced']), quantity: decimal }),
]);

export const usageStretch = named(
  'UsageStretch',
  z
    .object({
      from: instant,
      to: instant,
      stopped: z.literal(true).optional().describe('Set on stopped time that has a price of its own.'),
      listPrice: decimal.nullable().describe('The price of the first unit, as hourly records show it.'),
      roundedUp: decimal.optional().describe('How much of the parts roundUp added.'),
      level: z
        .object({ figure: decimal, share: decimal })
        .optional()
        .describe(
          "Where a level has several stretches: this one's figure, and the share of it that the parts add up to.",
        ),
      parts: z.array(usagePart).describe('What each allowance took, and what each price applied to.'),
    })
    .describe("A meter's usage during a time in which its prices and terms stayed the same."),
);

export const allowanceDraw = named(
  'AllowanceDraw',
  z
    .object({
      type: allowanceType,
      subscription: text.describe("For plan, the plan's name."),
      sku: text.nullable().describe('Null for a savings plan, which is measured in money.'),
      unit: text,
      from: instant,
      to: instant.nullable().describe('Null if it has no end.'),
      size: decimal.describe("What it includes between from and to, which are a pack's whole term."),
      opening: decimal.describe('What it had left when the period began.'),
      drawn: decimal,
      demand: decimal.describe("How much of it would have covered all the period's usage of its SKUs."),
    })
    .describe('One allowance in one period.'),
);

export const adjustmentStep = z.object({
  type: z.enum(['discount', 'minimum', 'surcharge', 'credit']),
  description: text,
  base: decimal.optional().describe('Where the step is a share of an amount: that amount.'),
  rate: decimal.optional().describe('The share, as a fraction.'),
  amount: decimal,
});
