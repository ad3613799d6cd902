// The bodies that tell of the configuration and of acts.
import { z } from 'zod';
import { INPUTS } from '../acts/inputs.ts';
import { count, currency, decimal, instant, next, reference, text, texts } from './values.ts';

const priceChange = z.object({
  currency,
  invoiced: decimal.describe('For periods that have their invoice. The next invoice carries it as corrections.'),
  open: decimal.describe('For the rest: the usage so far, and the fees of the open period.'),
  total: decimal,
});

const editPrice = z.object({
  totals: z.array(priceChange).describe('By currency. Empty if no bill changes.'),
  accounts: z
    .array(priceChange.extend({ account: text }))
    .describe('Those whose bills change, the largest change first.'),
  priced: count.describe('Less than `of` if time ran out.'),
  of: count,
});

export const payment = z.object({ source: text, id: text, time: instant, amount: decimal, invoice: count.optional() });

const configVersion = z.object({
  version: count,
  previous: count.describe('0 for the first.'),
  at: instant,
  by: text.nullable().describe("A token's name, or cli: and a user. Null where that was not recorded."),
  changes: texts.describe('The first 100.'),
  changeCount: count,
  restores: count.optional().describe('The version that a rollback brought back.'),
});

export const CHANGE_BODIES = {
  ...INPUTS,
  VersionedConfig: z.object({ version: count, config: reference('Config') }),
  VersionedAccountConfig: z.object({
    version: count,
    config: reference('AccountConfig').describe('With the defaults filled in.'),
    written: reference('AccountConfig').describe(
      'As it was written. Edit this one, so that it goes on following the defaults.',
    ),
  }),
  ConfigResult: z.object({
    version: count.nullable().describe('Null for a dry run. The latest as it was, if nothing changed.'),
    changes: texts,
    warnings: texts,
    kept: count.describe('How many accounts the document left out, and did not remove.'),
    overwritten: texts.describe('The accounts whose own latest write the document replaces.'),
    price: editPrice.optional().describe('On a dry run: how much more is billed, tax included.'),
  }),
  ConfigHistory: z.object({ versions: z.array(configVersion), next }),
  MoneyResult: payment.omit({ invoice: true }).extend({
    warnings: texts.optional(),
    effect: z
      .object({
        currency,
        debtBefore: decimal.describe('Invoiced or deducted, due or not, less what was paid. Negative in credit.'),
        debtAfter: decimal,
        nextInvoice: decimal.describe('What it adds to the next invoice, tax included.'),
      })
      .optional()
      .describe('On a dry run.'),
  }),
};
