// The bodies that tell of an account's prices.
import type { Access, AlertState } from '@meterline/engine';
import type { CommitmentUse, Estimate } from '@meterline/reports';
import { z } from 'zod';
import { alertChange, meterRate } from './events.ts';
import { count, currency, decimal, instant, next, reference, text, texts, where } from './values.ts';

const commitments = z.array(
  z.object({
    subscription: text,
    type: text,
    periodStart: instant,
    periodEnd: instant,
    unit: text.describe("That of its SKU's meter, or for a savings plan, the currency."),
    size: decimal,
    used: decimal,
    utilisation: decimal.nullable().describe('used over size, from 0 to 1.'),
    coverage: decimal.nullable().describe("The share of the period's usage of its SKUs that it covered."),
  }) satisfies z.ZodType<Omit<CommitmentUse, 'type'>>,
);

export const TERMS_BODIES = {
  AccountTerms: z.object({
    currency,
    asOf: instant,
    plan: text.nullable(),
    prices: z.array(
      z.object({
        sku: text,
        measure: text,
        unit: text,
        dimensions: texts,
        pricing: z
          .record(text, z.unknown())
          .nullable()
          .describe('The price keys of the configuration. Null if it has no price.'),
        source: z.enum(['own', 'plan', 'list']).describe('The most particular price list that names the SKU.'),
        until: instant.nullable().describe('When it next changes.'),
      }),
    ),
    subscriptions: z.array(
      z.object({ name: text, state: z.enum(['upcoming', 'active', 'ended']), config: reference('Subscription') }),
    ),
  }),
  Commitments: z.object({
    open: commitments.describe('In the open period. Reservations and savings plans count up to now.'),
    invoiced: commitments.describe('Newest first. A page is of invoices.'),
    next,
  }),
  Alerts: z.object({
    alerts: z.array(
      alertChange
        .omit({ sequence: true })
        .extend({ at: instant.nullable().describe('When it was raised.'), value: decimal.describe('As of now.') }),
    ),
  }) satisfies z.ZodType<{ alerts: AlertState[] }>,
  Access: z.object({
    allowed: z.boolean(),
    reasons: texts.describe('Each is frozen, released, ended, or alert: and its name.'),
  }) satisfies z.ZodType<Access>,
  Estimate: z.object({
    currency,
    at: instant,
    items: z.array(
      z.object({
        sku: text,
        quantity: decimal,
        each: decimal.optional(),
        where: where.optional(),
        used: decimal,
        unit: text,
        rates: z.array(meterRate),
        amount: decimal,
      }),
    ),
    adjustments: z.array(z.object({ type: z.enum(['discount', 'surcharge']), subscription: text, amount: decimal })),
    tax: decimal.nullable(),
    total: decimal,
  }) satisfies z.ZodType<Estimate>,
};

export const problemGroup = z.object({
  type: z.enum(['event.rejected', 'warning.raised']),
  code: text,
  sku: text.nullable(),
  count,
  accountCount: count,
  accounts: texts.describe('The first ten.'),
  firstAt: instant,
  lastAt: instant,
  example: text.describe('The latest reason or message.'),
  remedy: text,
});
