import { z } from 'zod';
import type { BurnDown } from '../routes/burn-down.ts';
import { allowanceType, decimal, instant, named, text } from './values.ts';

const sku = z.object({
  sku: text,
  unit: text,
  subscriptions: z.array(z.object({ subscription: text, type: allowanceType })),
  opening: decimal.describe('What they held together when the period began.'),
  used: decimal.describe("As on the period's invoice, or on the bill so far."),
  remaining: decimal,
  days: z
    .array(z.object({ start: instant, end: instant, remaining: decimal }))
    .describe('What was left after each day so far, before rounding up. Empty where the hours cannot tell.'),
});

named(
  'BurnDown',
  z.object({ periodStart: instant, periodEnd: instant, skus: z.array(sku) }) satisfies z.ZodType<BurnDown>,
);
