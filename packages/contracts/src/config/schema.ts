import { DAY_SECONDS } from '@meterline/calendar';
import { z } from 'zod';
import { isObject } from '../fields.ts';
import { DEFAULT_ACCOUNT, DEFAULT_CATALOG } from './defaults.ts';
import { importsSchema } from './import-schema.ts';
import { ownPrice, plan, sku } from './price-schema.ts';
import { subscription } from './subscription-schema.ts';
import { byName, currency, decimal, flag, list, moment, name, named, object, oneOf, whole, zone } from './values.ts';

const days = whole(0, 36_500);

const party = object({
  name: name.describe('The legal name.'),
  address: name.optional().describe('The postal address. It may have several lines.'),
  taxId: name.optional().describe('The VAT or other tax number.'),
  email: name.optional().describe('An address for questions about invoices.'),
}).meta({ id: 'party' });

const planChange = object({
  from: moment.describe('When the change takes effect.'),
  plan: name.nullable().describe('null leaves the account with no plan.'),
});

const alert = object({
  spend: decimal.optional().describe("Raised when the period's usage fee so far has reached this."),
  used: decimal.optional().describe("Raised when the period's usage of sku has reached this."),
  balance: decimal.optional().describe('Raised when the balance, less what is not deducted yet, has fallen to this.'),
  sku: name.optional().describe('The one SKU that it counts and blocks.'),
  block: flag.optional().describe('Denies access while it is raised.'),
});

const review = object({
  above: decimal.optional().describe('Holds an invoice whose total is above this.'),
  growthPercent: decimal.optional().describe('Holds one that exceeds the last invoice by more than this percentage.'),
  unpriced: flag.optional().describe('Holds one with usage that has no price.'),
  always: flag.optional().describe('Holds every invoice.'),
});

const fallback = (key: keyof typeof DEFAULT_ACCOUNT, description: string) => ({
  description,
  default: DEFAULT_ACCOUNT[key],
});

/** Nothing is filled in, so that `accountDefaults` can tell what an account leaves out. */
export const accountSchema = object({
  timeZone: zone.optional().describe('Left out, the top-level timeZone.'),
  billingDay: whole(1, 31)
    .optional()
    .meta(fallback('billingDay', 'The day on which billing periods start. A shorter month uses its last day.')),
  payment: oneOf('invoice', 'balance')
    .optional()
    .meta(fallback('payment', 'invoice: the total falls due after the period. balance: it is deducted every hour.')),
  dueDays: days.optional().meta(fallback('dueDays', "Local days from a period's end until its invoice is due.")),
  graceDays: days.optional().meta(fallback('graceDays', 'Days of 24 hours from grace to frozen.')),
  retentionDays: days.optional().meta(fallback('retentionDays', 'Days of 24 hours from frozen to released.')),
  billTo: party.optional().describe('Whom its invoices name. It stays in the log for good.'),
  start: moment.optional().describe('Its first activity. Its plan runs from here.'),
  end: moment.optional().describe('When its last period and every subscription end.'),
  changes: list(planChange).optional().describe('Later plans, in order of time.'),
  plan: name.nullable().optional().describe('The plan whose prices apply. null declines that of accountDefaults.'),
  pricesAsOf: moment.optional().describe('Keeps the list prices of that moment.'),
  taxRate: decimal.optional().describe('A fraction: "0.09" is 9%.'),
  prices: byName(ownPrice)
    .optional()
    .describe("The account's own prices by SKU. They beat those of the plan and the SKU."),
  subscriptions: byName(subscription).optional().describe('Subscriptions by name.'),
  alerts: byName(alert).optional().describe('Alerts by name.'),
  review: review.optional().describe('Which of its invoices wait for approval.'),
});

export const configSchema = object({
  $schema: name.optional().describe('Where an editor finds this schema. Meterline ignores it.'),
  currency: currency.prefault(DEFAULT_CATALOG.currency).describe('An ISO 4217 code, which decides the minor unit.'),
  timeZone: zone
    .prefault(DEFAULT_CATALOG.timeZone)
    .describe('An IANA name, or an offset such as "+05:45" or UTC+8 (east of Greenwich).'),
  settleDelaySeconds: whole(0, 7 * DAY_SECONDS)
    .prefault(DEFAULT_CATALOG.settleDelaySeconds)
    .describe('An hour is settled this long after it ends.'),
  closeDelaySeconds: whole(0, 27 * DAY_SECONDS)
    .prefault(DEFAULT_CATALOG.closeDelaySeconds)
    .describe('A billing period is invoiced this long after it ends.'),
  acceptLateDays: days
    .prefault(DEFAULT_CATALOG.acceptLateDays)
    .describe('How far behind the clock usage and edits still take effect.'),
  unknownAccounts: oneOf('open', 'reject')
    .optional()
    .describe('Whether usage of an account that is not configured opens it, which is the default, or is rejected.'),
  skus: named(sku).describe('What is metered, and its list prices, by name.'),
  plans: named(plan).describe('Price lists by name.'),
  seller: party.optional().describe('Who issues the invoices.'),
  accountDefaults: accountSchema
    .optional()
    .describe('For keys that an account leaves out, and accounts that usage opens.'),
  accounts: byName(accountSchema).optional().describe('Accounts by name. One that is not listed has the defaults.'),
  imports: importsSchema,
});

/** A record of names, and each object in it, may be left empty in YAML. */
function allowEmpty({ jsonSchema }: { jsonSchema: z.core.JSONSchema.BaseSchema }): void {
  if (!jsonSchema.propertyNames) return;
  for (const schema of [jsonSchema, jsonSchema.additionalProperties]) {
    if (isObject(schema) && schema.type === 'object') Object.assign(schema, { type: ['object', 'null'] });
  }
}

/** What schemas/config.schema.json holds. */
export function configJsonSchema(): object {
  return {
    ...z.toJSONSchema(configSchema, { io: 'input', target: 'draft-7', override: allowEmpty }),
    title: 'Meterline configuration',
    description: 'The shape of the document. Rules between keys are checked by `meterline apply --dry-run`.',
  };
}
