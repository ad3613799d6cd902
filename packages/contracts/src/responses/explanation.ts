// What lies behind an invoice's lines.
import { z } from 'zod';
import { count, currency, decimal, instant, named, openEnum, period, text, texts, where } from '../shapes.ts';
import { lineHead } from './events.ts';

const ROW_KINDS = [
  'usage',
  'rounded_up',
  'allowance',
  'rate',
  'changed_since',
  'rerated',
  'fee',
  'minimum',
  'discount',
  'surcharge',
  'credit',
  'tax',
  'billed_before',
  'record_rounding',
  'rounding',
  'unexplained',
  'issuedAt',
  'reason',
  'writeOff',
  'total',
] as const;

/** Usage in the meter's units, and what it costs at list price. */
const share = { quantity: decimal, amount: decimal };

export const ExplanationRow = named(
  'ExplanationRow',
  z.object({
    kind: openEnum(ROW_KINDS),
    description: text,
    quantity: decimal.nullable(),
    unitPrice: decimal.nullable().describe('Null where there is none, or more than one.'),
    amount: decimal.describe('To 8 decimals.'),
  }),
);
export type ExplanationRow = z.infer<typeof ExplanationRow>;

const rows = z.array(ExplanationRow);

export const MeterExplanation = z.object({
  sku: text,
  where: where.optional(),
  unit: text,
  amount: decimal,
  rows: rows.describe('They add up to amount.'),
  resources: z
    .array(z.object({ resource: text, ...share, roundedUp: decimal.optional() }))
    .describe('With otherResources, they add up to the usage rows.'),
  otherResources: z.object({ count, ...share }).optional(),
  groups: z
    .array(z.object({ value: text.nullable(), ...share }))
    .optional()
    .describe('By the values of the dimension in groupBy; null for usage without it.'),
  hours: z.array(z.object({ start: instant, ...share, revision: count.optional() })).optional(),
  changedLater: z.object(share).optional().describe('What later revisions of the hours changed. It is not in amount.'),
});
export type MeterExplanation = z.infer<typeof MeterExplanation>;

export const LineExplanation = z.object({
  line: count,
  ...lineHead,
  amount: decimal,
  meters: z.array(MeterExplanation).describe('The meters and the rows add up to amount.'),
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
    replaces: count.optional().describe('On a reissue: the number of the invoice that it replaces.'),
    replacedBy: count.optional(),
    creditNotes: z
      .array(z.object({ number: count, issuedAt: instant, reason: text, writeOff: z.boolean(), total: decimal }))
      .optional()
      .describe('They are not in total. Left out if there are none.'),
  }),
);
export type Explanation = z.infer<typeof Explanation>;
