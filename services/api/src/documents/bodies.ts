import { z } from 'zod';
import type * as Body from '../responses.ts';
import { CHANGE_BODIES, payment } from './changes.ts';
import { EVENTS, invoiceLine, lineHead, usageRecord } from './events.ts';
import { FINANCE_BODIES } from './finance.ts';
import { TERMS_BODIES, problemGroup } from './terms.ts';
import {
  allowanceType,
  count,
  currency,
  decimal,
  instant,
  named,
  next,
  paymentMode,
  text,
  texts,
  where,
} from './values.ts';

const period = { periodStart: instant, periodEnd: instant };
const span = { start: instant, end: instant, settled: z.boolean() };

const balance = z.object({
  currency,
  status: z.enum(['good', 'grace', 'frozen', 'released']),
  balance: decimal.describe('What was paid, less what has fallen due or been deducted.'),
  owed: decimal,
  upcoming: decimal.describe('Invoiced, but not yet due.'),
  next: z
    .object({ status: z.enum(['frozen', 'released']), at: instant })
    .nullable()
    .describe('The next step, unless the debt is paid first.'),
});

const skuBurnDown = z.object({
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

const account = z.object({
  account: text,
  timeZone: text,
  payment: paymentMode,
  plan: text.nullable().describe('The one in force.'),
  end: instant.nullable(),
  ...balance.shape,
  invoices: count.describe('Their numbers run from 1 to this.'),
  creditNotes: count,
  settledThrough: instant.nullable(),
  unpricedSkus: texts,
}) satisfies z.ZodType<Body.AccountSummary>;

const allowance = z.object({
  subscription: text,
  type: allowanceType,
  sku: text,
  unit: text,
  size: decimal.describe("What it includes in the period. A pack's is for its whole term."),
  used: decimal,
  remaining: decimal,
});

const share = { quantity: decimal, amount: decimal };
const rows = z.array(
  named(
    'ExplanationRow',
    z.object({
      kind: text,
      description: text,
      quantity: decimal.nullable(),
      unitPrice: decimal.nullable(),
      amount: decimal,
    }),
  ),
);

const meterExplanation = z.object({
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

const seconds = z.number().nullable();
const partitionHealth = z.object({
  worker: z.enum(['windowing', 'month-close']),
  partition: count,
  state: z.enum(['running', 'stalled', 'stopped', 'dead']),
  position: count.nullable(),
  endOffset: count,
  lagRecords: count,
  lagSeconds: z.number(),
  clock: instant.nullable(),
  settledThrough: instant.nullable(),
  settledAgeSeconds: seconds,
  outboxDepth: count,
  ownerSeenAt: instant.nullable(),
  ownerAgeSeconds: seconds,
  commitSeconds: seconds,
  alarm: text.nullable(),
});

const pipelineStatus = z.object({
  mode: z.literal('deployment'),
  namespace: text,
  shards: count,
  clockMode: z.enum(['wall', 'manual']),
  readAt: instant,
  healthy: z.boolean(),
  partitions: z.array(partitionHealth),
  totals: z.object({
    accepted: count,
    rejected: count,
    late: count,
    duplicate: count,
    unpriced: count,
    forwarded: count,
    invoices: count,
    creditNotes: count,
    alerts: count,
  }),
  warnings: z.record(text, count).describe('How many were raised, by code.'),
  alarms: texts,
  checkpoints: z.array(
    z.object({
      shard: count,
      offset: count.nullable(),
      takenAt: instant.nullable(),
      uncoveredSeconds: z.number(),
      retentionUsed: z.number(),
      alarm: text.nullable(),
    }),
  ),
}) satisfies z.ZodType<Body.Status>;

const BODIES = {
  Problem: z.object({
    type: z.literal('about:blank'),
    title: text,
    status: count,
    detail: text,
    errors: z
      .array(
        z.object({
          detail: text,
          index: count.optional(),
          id: text.optional(),
          code: text.optional(),
          path: z.array(z.union([text, count])).optional(),
        }),
      )
      .optional()
      .describe('The invalid events of a batch, or the invalid places of a configuration.'),
  }) satisfies z.ZodType<Body.ProblemBody>,
  Session: z.object({
    mode: z.enum(['deployment', 'files']),
    scopes: z.array(z.enum(['ingest', 'read', 'admin'])),
    account: text.nullable(),
  }) satisfies z.ZodType<Body.Session>,
  Status: z.union([pipelineStatus, z.object({ mode: z.literal('files') })]),
  Account: account,
  AccountPage: z.object({
    accounts: z.array(account),
    total: count.describe('How many match the search and the status.'),
    counts: z.object({ good: count, grace: count, frozen: count, released: count }),
    next,
  }) satisfies z.ZodType<Body.AccountPage>,
  Balance: balance.extend({
    available: decimal.describe(
      'The balance, less all that is not taken from it yet: unsettled usage, corrections and invoices not due.',
    ),
  }) satisfies z.ZodType<Body.Balance>,
  ArrearsPage: z.object({ arrears: z.array(EVENTS['arrears.changed'].schema), next }),
  PaymentPage: z.object({ payments: z.array(payment), next }),
  Usage: z.object({
    granularity: z.enum(['hour', 'day', 'month']),
    currency,
    timeZone: text,
    from: instant,
    to: instant,
    buckets: z.array(
      z.object({
        ...span,
        meters: z.array(
          z.object({
            sku: text,
            unit: text,
            dimensions: z.record(text, text).optional().describe('With groupBy: the values that it has of those.'),
            quantity: decimal,
            amount: decimal.nullable().describe('At list price, before allowances. Null if some is unpriced.'),
          }),
        ),
      }),
    ),
  }) satisfies z.ZodType<Body.Usage>,
  RecordPage: z.object({
    hours: z.array(z.object({ ...span, records: z.array(usageRecord) })),
    next,
  }) satisfies z.ZodType<Body.RecordPage>,
  LiveBill: z.object({
    currency,
    ...period,
    asOf: instant,
    total: decimal,
    lines: z.array(invoiceLine),
    accrued: z
      .object({ total: decimal, lines: z.array(invoiceLine) })
      .describe(
        "The part that has passed of the plan's, commitments' and reservations' fees, before tax. It is not in total.",
      ),
    allowances: z.array(allowance),
  }) satisfies z.ZodType<Body.LiveBill>,
  BurnDown: z.object({ ...period, skus: z.array(skuBurnDown) }) satisfies z.ZodType<Body.BurnDown>,
  InvoicePage: z.object({ invoices: z.array(EVENTS['invoice.issued'].schema), next }),
  Explanation: z.object({
    account: text,
    invoice: count,
    currency,
    ...period,
    total: decimal,
    lines: z.array(
      z.object({ line: count, ...lineHead, amount: decimal, meters: z.array(meterExplanation), rows, notes: texts }),
    ),
    creditNotes: z
      .array(z.object({ number: count, issuedAt: instant, reason: text, writeOff: z.boolean(), total: decimal }))
      .optional(),
  }),
  RecentRejections: z.object({ events: z.array(EVENTS['event.rejected'].schema) }),
  RecentWarnings: z.object({ events: z.array(EVENTS['warning.raised'].schema) }),
  UnpricedSkus: z.object({
    skus: z.array(z.object({ sku: text, accountCount: count, accounts: texts.describe('The first ten.') })),
  }) satisfies z.ZodType<Body.UnpricedSkus>,
  ProblemGroups: z.object({ groups: z.array(problemGroup) }),
  Document: z.record(text, z.unknown()),
};

for (const [name, schema] of Object.entries({ ...BODIES, ...CHANGE_BODIES, ...TERMS_BODIES, ...FINANCE_BODIES }))
  named(name, schema);
