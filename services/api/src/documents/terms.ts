// The bodies that tell of an account's prices.
import type { Access, AlertState, Utilisation } from '@meterline/engine';
import type { Estimate } from '@meterline/reports';
import { z } from 'zod';
import { alertChange, meterRate } from './events.ts';
import { count, currency, decimal, instant, reference, text, texts, where } from './values.ts';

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
  Utilisation: z.object({
    periodStart: instant,
    periodEnd: instant,
    subscriptions: z.array(
      z.object({
        subscription: text,
        type: z.enum(['reservation', 'savings-plan']),
        skus: texts,
        unit: text.describe("That of its SKU's meter, or for a savings plan, the currency."),
        bought: decimal.describe('For the part of the period that has passed.'),
        used: decimal,
        eligible: decimal.describe("All running usage of its SKUs; for a savings plan, at the plan's rates."),
        utilisation: decimal.nullable().describe('used over bought, from 0 to 1.'),
        coverage: decimal.nullable().describe('used over eligible.'),
      }),
    ),
  }) satisfies z.ZodType<Utilisation>,
  Alerts: z.object({
    alerts: z.array(alertChange.omit({ sequence: true }).extend({ at: instant.nullable().describe('When it was raised.'), value: decimal.describe('As of now.') })),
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
