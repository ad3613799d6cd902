// Invoices, drafts and credit notes, and what is left to pay of them.
import { z } from 'zod';
import { INVOICE_STATUSES } from '../events-out.ts';
import { count, currency, decimal, instant, named, next, text, texts } from '../shapes.ts';
import { InvoiceHold } from './accounts.ts';
import { CreditNoteIssued, InvoiceIssued, creditNote, invoice } from './events.ts';

export const InvoicePage = named('InvoicePage', z.object({ invoices: z.array(InvoiceIssued), next }));
export type InvoicePage = z.infer<typeof InvoicePage>;

export const CreditNotePage = named('CreditNotePage', z.object({ creditNotes: z.array(CreditNoteIssued), next }));
export type CreditNotePage = z.infer<typeof CreditNotePage>;

export const Draft = named(
  'Draft',
  invoice.omit({ number: true, reference: true, issuedAt: true, rulesVersion: true, replaces: true, cause: true }),
);
export type Draft = z.infer<typeof Draft>;

export const Receivable = invoice
  .pick({
    number: true,
    reference: true,
    periodStart: true,
    periodEnd: true,
    issuedAt: true,
    dueAt: true,
    currency: true,
    total: true,
    replaces: true,
  })
  .extend({
    credited: decimal.describe('By credit notes.'),
    writtenOff: decimal.describe('The part of credited that was written off.'),
    paid: decimal,
    remaining: decimal,
    status: z.enum(INVOICE_STATUSES),
    replacedBy: count.optional().describe('The number of the invoice that a reissue put in its place.'),
  });
export type Receivable = z.infer<typeof Receivable>;

export const Receivables = named('Receivables', z.object({ receivables: z.array(Receivable), next }));
export type Receivables = z.infer<typeof Receivables>;

export const StatementEntry = z.object({
  at: instant,
  kind: z.enum(['invoice', 'credit_note', 'payment', 'refund']),
  reference: text.describe("The document's, or the event's id."),
  amount: decimal.describe('What it adds to the debt.'),
  debt: decimal.describe('After it.'),
});
export type StatementEntry = z.infer<typeof StatementEntry>;

export const Statement = named(
  'Statement',
  z.object({
    currency,
    entries: z.array(StatementEntry),
    debt: decimal.describe('Negative if it is owed to the account.'),
    ledgerDebt: decimal.describe('The same figure, from the balances that are kept beside the journal.'),
  }),
);
export type Statement = z.infer<typeof Statement>;

export const DocumentRow = z.union([
  z.object({ kind: z.literal('invoice'), account: text, ...Receivable.shape }),
  z.object({
    kind: z.literal('credit_note'),
    account: text,
    ...creditNote.omit({ seller: true, billTo: true, cause: true }).shape,
  }),
]);
export type DocumentRow = z.infer<typeof DocumentRow>;

export const DocumentPage = named('DocumentPage', z.object({ documents: z.array(DocumentRow), total: count, next }));
export type DocumentPage = z.infer<typeof DocumentPage>;

const state = z.enum(['ended', 'open']);

export const DraftRow = z.object({
  account: text,
  state,
  currency,
  periodStart: instant,
  periodEnd: instant,
  total: decimal.describe('For an open period, the bill so far and the accrued fees.'),
  lastTotal: decimal.nullable().describe("The last invoice's."),
  jump: z.boolean().describe('Whether it is over half more than lastTotal, or if it has ended, less.'),
  unpricedSkus: texts,
  isNext: z.boolean().describe("Whether it is the account's next invoice, which is the one that can be held."),
  hold: InvoiceHold.nullable().describe('Why it waits for approval.'),
  comingHold: text.nullable().describe('For an ended period: the review rule that will hold it at its close.'),
  problems: texts.describe("The codes of the account's warnings and rejections in the period or since."),
});
export type DraftRow = z.infer<typeof DraftRow>;

export const DraftPage = named(
  'DraftPage',
  z.object({
    asOf: instant.describe('When the scan of the accounts began.'),
    surveyed: count.describe(
      'How many accounts are read. Less than `of` while the first scan is under way: ask again.',
    ),
    of: count,
    totals: z.array(z.object({ currency, state, accounts: count, total: decimal })).describe('Whatever the filters.'),
    drafts: z.array(DraftRow),
    total: count,
    next,
  }),
);
export type DraftPage = z.infer<typeof DraftPage>;
