// What each act answers.
import { count, currency, decimal, instant, next, text, texts } from '@meterline/contracts/shapes';
import { z } from 'zod';

const priceChange = z.object({
  currency,
  invoiced: decimal.describe('For periods that have their invoice. The next invoice carries it as corrections.'),
  open: decimal.describe('For the rest: the usage so far, and the fees of the open period.'),
  total: decimal,
});

const editPrice = z.object({
  totals: z.array(priceChange).describe('By currency. Empty if no bill so far changes.'),
  accounts: z
    .array(priceChange.extend({ account: text }))
    .describe('Those whose bills change, the largest change first.'),
  later: z
    .array(z.object({ account: text, currency, periodStart: instant, amount: decimal }))
    .describe(
      'How much more the fees of each later period come to, before tax: for twelve periods, or up to the last plan or subscription that starts. The first 1,000.',
    ),
  priced: count.describe('Less than `of` if time ran out.'),
  of: count,
});

const configVersion = z.object({
  version: count,
  previous: count.describe('0 for the first.'),
  at: instant,
  by: text.nullable().describe("A token's name, or cli: and a user. Null where that was not recorded."),
  changes: texts.describe('The first 100.'),
  changeCount: count,
  from: instant.nullable().optional().describe('When what it edits in place takes effect. Null for the horizon.'),
  restores: count.optional().describe('The version that a rollback brought back.'),
  reverts: count.optional().describe('The version that a revert undid.'),
});

export const RESULTS = {
  ConfigResult: z.object({
    version: count.nullable().describe('Null for a dry run. The latest as it was, if nothing changed.'),
    changes: texts,
    warnings: texts,
    kept: count.describe('How many accounts the document left out and did not remove, or whose acts a rollback kept.'),
    overwritten: texts.describe('The accounts whose own latest write the document replaces.'),
    undone: z.array(count).optional().describe('The versions that a rollback or revert undoes.'),
    noEffect: text.optional().describe('Set if nothing changes, and so no version is written. It says why.'),
    price: editPrice.optional().describe('On a dry run: how much more is billed, tax included.'),
  }),
  ConfigHistory: z.object({ versions: z.array(configVersion), next }),
  MoneyResult: z.object({
    source: text,
    id: text,
    time: instant,
    amount: decimal,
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

export type ConfigResult = z.infer<typeof RESULTS.ConfigResult>;
export type ConfigHistory = z.infer<typeof RESULTS.ConfigHistory>;
export type EditPrice = z.infer<typeof editPrice>;
export type MoneyResult = z.infer<typeof RESULTS.MoneyResult>;
