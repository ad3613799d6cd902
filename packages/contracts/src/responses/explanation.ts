// What lies behind an invoice's lines.
import { z } from 'zod';
import { count, currency, decimal, instant, named, period, text, texts, where } from '../shapes.ts';
import { lineHead } from './events.ts';

const share = { quantity: decimal, amount: decimal };

export const ExplanationRow = named(
  'ExplanationRow',
  z.object({
    kind: text,
    description: text,
    quantity: decimal.nullable(),
    unitPrice: decimal.nullable(),
    amount: decimal,
  }),
);
export type ExplanationRow = z.infer<typeof ExplanationRow>;

const rows = z.array(ExplanationRow);

export const MeterExplanation = z.object({
  sku: text,
  where: where.optional(),
  unit: text,
  amount: decimal,
  rows,
  resources: z.array(z.object({ resource: text, ...share, roundedUp: decimal.optional() })),
  otherResources: z.object({ count, ...share }).optional(),
  groups: z.array(z.object({ value: text.nullable(), ...share })).optional(),
  hours: z.array(z.object({ start: instant, ...share, revision: count.optional() })).optional(),
  changedLater: z.object(share).optional(),
});
export type MeterExplanation = z.infer<typeof MeterExplanation>;

export const LineExplanation = z.object({
  line: count,
  ...lineHead,
  amount: decimal,
  meters: z.array(MeterExplanation),
  rows,
  notes: texts,
});
export type LineExplanation = z.infer<typeof LineExplanation>;

export const Explanation = named(
  'Explanation',
  z.object({
    account: text,
    invoice: count,
    currency,
    ...period,
    total: decimal,
    lines: z.array(LineExplanation),
    creditNotes: z
      .array(z.object({ number: count, issuedAt: instant, reason: text, writeOff: z.boolean(), total: decimal }))
      .optional(),
  }),
);
export type Explanation = z.infer<typeof Explanation>;
