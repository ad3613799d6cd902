// What an account has used, and its bill so far.
import { z } from 'zod';
import { allowanceType, currency, decimal, instant, named, next, period, text } from '../shapes.ts';
import { invoiceLine, usageRecord } from './events.ts';

const span = { start: instant, end: instant, settled: z.boolean() };

export const Granularity = z.enum(['hour', 'day', 'month']);
export type Granularity = z.infer<typeof Granularity>;

export const UsageMeter = z.object({
  sku: text,
  unit: text,
  dimensions: z.record(text, text).optional().describe('With groupBy: the values that it has of those.'),
  quantity: decimal,
  amount: decimal.nullable().describe('At list price, before allowances. Null if some is unpriced.'),
});
export type UsageMeter = z.infer<typeof UsageMeter>;

export const UsageBucket = z.object({
  ...span,
  meters: z.array(UsageMeter),
});
export type UsageBucket = z.infer<typeof UsageBucket>;

export const Usage = named(
  'Usage',
  z.object({
    granularity: Granularity,
    currency,
    timeZone: text,
    from: instant,
    to: instant,
    buckets: z.array(UsageBucket),
  }),
);
export type Usage = z.infer<typeof Usage>;

export const HourRecords = z.object({ ...span, records: z.array(usageRecord) });
export type HourRecords = z.infer<typeof HourRecords>;

export const RecordPage = named(
  'RecordPage',
  z.object({
    hours: z.array(HourRecords),
    next,
  }),
);
export type RecordPage = z.infer<typeof RecordPage>;

export const AllowanceUse = z.object({
  subscription: text,
  type: allowanceType,
  sku: text,
  unit: text,
  size: decimal.describe("What it includes in the period. A pack's is for its whole term."),
  used: decimal,
  remaining: decimal,
});
export type AllowanceUse = z.infer<typeof AllowanceUse>;

export const LiveBill = named(
  'LiveBill',
  z.object({
    currency,
    ...period,
    asOf: instant,
    total: decimal,
    lines: z
      .array(invoiceLine)
      .describe(
        'As on an invoice, with the corrections that wait for it. The minimum and later fees are not in it yet.',
      ),
    accrued: z
      .object({ total: decimal, lines: z.array(invoiceLine) })
      .describe("The part that has passed of the plans' and commitments' fees, before tax. It is not in total."),
    allowances: z.array(AllowanceUse),
  }),
);
export type LiveBill = z.infer<typeof LiveBill>;

export const SkuBurnDown = z.object({
  sku: text,
  unit: text,
  subscriptions: z.array(z.object({ subscription: text, type: allowanceType })),
  opening: decimal.describe('What they held together when the period began.'),
  used: decimal.describe('In this period, late usage included.'),
  remaining: decimal,
  days: z
    .array(z.object({ start: instant, end: instant, remaining: decimal }))
    .describe('What was left after each day so far, before rounding up. Empty once the period can no longer change.'),
});
export type SkuBurnDown = z.infer<typeof SkuBurnDown>;

export const BurnDown = named('BurnDown', z.object({ ...period, skus: z.array(SkuBurnDown) }));
export type BurnDown = z.infer<typeof BurnDown>;
