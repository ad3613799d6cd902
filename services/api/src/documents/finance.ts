// The bodies that tell of what is billed and owed.
import { INVOICE_STATUSES } from '@meterline/contracts';
import {
  AGEING_BUCKETS,
  type Ageing,
  type Draft,
  type MonthFigures,
  type Receivable,
  type Statement,
} from '@meterline/engine';
import { z } from 'zod';
import { EVENTS, creditNote, invoice } from './events.ts';
import { count, currency, decimal, instant, next, text, texts } from './values.ts';

const receivable = invoice
  .pick({
    number: true,
    reference: true,
    periodStart: true,
    periodEnd: true,
    issuedAt: true,
    dueAt: true,
    currency: true,
    total: true,
  })
  .extend({
    credited: decimal,
    paid: decimal,
    remaining: decimal,
    status: z.enum(INVOICE_STATUSES),
  }) satisfies z.ZodType<Receivable>;

const documentRow = z.union([
  z.object({ kind: z.literal('invoice'), account: text, ...receivable.shape }),
  z.object({
    kind: z.literal('credit_note'),
    account: text,
    ...creditNote.omit({ seller: true, billTo: true, cause: true }).shape,
  }),
]);

const monthFigures = z.object({
  period: text.describe("The month in which the invoices' periods start, and that of the credit notes' dates."),
  currency,
  invoices: count,
  subtotal: decimal,
  tax: decimal,
  total: decimal,
  remaining: decimal.describe('What is left to pay of those invoices today.'),
  credited: decimal.describe('Tax included. writtenOff is a part of it.'),
  creditedTax: decimal,
  writtenOff: decimal,
  byType: z.array(z.object({ type: text, amount: decimal })),
  bySku: z.array(z.object({ sku: text, amount: decimal })).describe('Before discounts and credits. Largest first.'),
}) satisfies z.ZodType<MonthFigures>;

const ageing = z.object({
  currency,
  total: decimal,
  buckets: z
    .array(z.object({ bucket: z.enum(AGEING_BUCKETS), invoices: count, amount: decimal }))
    .describe('By days past due.'),
  byDueDate: z.array(z.object({ due: text, invoices: count, amount: decimal })),
}) satisfies z.ZodType<Ageing>;

const ranked = z.array(z.object({ account: text, total: decimal, previous: decimal, change: decimal }));
const state = z.enum(['ended', 'open']);

const draftRow = z.object({
  account: text,
  state,
  currency,
  periodStart: instant,
  periodEnd: instant,
  total: decimal.describe('For an open period, the bill so far and the accrued fees.'),
  lastTotal: decimal.nullable().describe("The last invoice's."),
  jump: z.boolean().describe('Whether it is over half more than lastTotal, or if it has ended, less.'),
  unpricedSkus: texts,
  problems: texts.describe("The codes of the account's warnings and rejections in the period or since."),
});

const timelineEntry = z.object({
  kind: z.enum(['edit', 'invoice', 'credit_note', 'payment', 'refund', 'charge', 'arrears', 'alert']),
  at: instant,
  amount: decimal.optional().describe('For arrears, what is owed. For an alert, its value.'),
  number: count.optional().describe('Of an invoice or a credit note.'),
  reference: text.optional().describe("Theirs, or a money event's id."),
  invoice: count.optional().describe('The invoice that it credits or pays.'),
  status: text.optional().describe("An invoice's today, or that which arrears or an alert took."),
  text: text.optional().describe("A reason, a description or an alert's name."),
  version: count.optional().describe('Of an edit, as are by and changes.'),
  by: text.nullable().optional(),
  changes: texts.optional(),
});

export const FINANCE_BODIES = {
  Draft: invoice.omit({ number: true, reference: true, issuedAt: true }) satisfies z.ZodType<Draft>,
  Receivables: z.object({ receivables: z.array(receivable), next }),
  CreditNotePage: z.object({ creditNotes: z.array(EVENTS['credit_note.issued'].schema), next }),
  Statement: z.object({
    currency,
    entries: z.array(
      z.object({
        at: instant,
        kind: z.enum(['invoice', 'credit_note', 'payment', 'refund']),
        reference: text,
        amount: decimal.describe('What it adds to the debt.'),
        debt: decimal.describe('After it.'),
      }),
    ),
    debt: decimal.describe('Negative if it is owed to the account.'),
    ledgerDebt: decimal.describe('The same by the ledger. The two are equal once month-close has caught up.'),
  }) satisfies z.ZodType<Statement>,
  Timeline: z.object({ entries: z.array(timelineEntry), next }),
  DocumentPage: z.object({ documents: z.array(documentRow), total: count, next }),
  Finance: z.object({ months: z.array(monthFigures).describe('The latest first.'), ageing: z.array(ageing) }),
  LargestAccounts: z.object({
    period: text.nullable(),
    previous: text.nullable(),
    currencies: z.array(z.object({ currency, largest: ranked, changes: ranked })),
  }),
  DraftPage: z.object({
    asOf: instant.describe('When the survey of the accounts began.'),
    surveyed: count.describe('Less than `of` while the first survey is under way: ask again.'),
    of: count,
    totals: z.array(z.object({ currency, state, accounts: count, total: decimal })).describe('Whatever the filters.'),
    drafts: z.array(draftRow),
    total: count,
    next,
  }),
};
