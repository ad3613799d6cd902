// What each act answers.
import { CreditNoteIssued, InvoiceIssued } from '@meterline/contracts/responses';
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

const verdict = z
  .enum(['accepted', 'pending'])
  .optional()
  .describe('With `Prefer: wait`: whether the workers have taken it. If they have not, the last warning says why.');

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
    verdict,
  }),
  ConfigHistory: z.object({ versions: z.array(configVersion), next }),
  MoneyResult: z.object({
    source: text,
    id: text,
    time: instant,
    amount: decimal.describe('0 for a hold, an approval or a reissue.'),
    warnings: texts.optional(),
    effect: z
      .object({
        currency,
        debtBefore: decimal.describe('As on the statement: invoiced, less credited and paid. Negative in credit.'),
        debtAfter: decimal,
        balanceBefore: decimal.describe('What was paid, less what has fallen due or been deducted.'),
        balanceAfter: decimal,
        nextInvoice: decimal.describe('What it adds to the invoices still to come, tax included.'),
      })
      .optional()
      .describe('On a dry run.'),
    documents: z
      .object({ invoices: z.array(InvoiceIssued), creditNotes: z.array(CreditNoteIssued) })
      .optional()
      .describe('On a dry run: what it would issue.'),
    supersedes: z.array(count).optional().describe('On a dry run: the credit notes that a reissue supersedes.'),
    verdict,
    issued: z
      .object({ invoices: z.array(count), creditNotes: z.array(count) })
      .optional()
      .describe('Once it is accepted: the numbers of the documents that it issued.'),
  }),
};

export type ConfigResult = z.infer<typeof RESULTS.ConfigResult>;
export type ConfigHistory = z.infer<typeof RESULTS.ConfigHistory>;
export type EditPrice = z.infer<typeof editPrice>;
export type MoneyResult = z.infer<typeof RESULTS.MoneyResult>;
