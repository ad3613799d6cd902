// An account's standing and history.
import { z } from 'zod';
import { count, currency, decimal, instant, named, next, paymentMode, text, texts } from '../shapes.ts';
import { ArrearsChanged, alertChange } from './events.ts';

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

export const InvoiceHold = z.object({
  cause: text.describe('The reason that was given, or the review rule that applies.'),
  since: instant.nullable().describe("Null until the invoice's period is closed."),
});
export type InvoiceHold = z.infer<typeof InvoiceHold>;

export const AccountSummary = named(
  'Account',
  z.object({
    account: text,
    timeZone: text,
    payment: paymentMode,
    plan: text.nullable().describe('The one in force.'),
    end: instant.nullable(),
    ...balance.shape,
    invoices: count.describe('Their numbers run from 1 to this.'),
    creditNotes: count,
    hold: InvoiceHold.nullable().describe(
      'Why its next invoice waits for approval. Always null for a token tied to the account.',
    ),
    settledThrough: instant.nullable().describe('The end of its latest hour with settled usage.'),
    unpricedSkus: texts.describe('Up to 20 for each period.'),
  }),
);
export type AccountSummary = z.infer<typeof AccountSummary>;

export const AccountPage = named(
  'AccountPage',
  z.object({
    accounts: z.array(AccountSummary),
    total: count.describe('How many match the search and the status.'),
    counts: z.object({ good: count, grace: count, frozen: count, released: count }),
    next,
  }),
);
export type AccountPage = z.infer<typeof AccountPage>;

export const Balance = named(
  'Balance',
  balance.extend({
    available: decimal.describe(
      'The balance, less all that is not taken from it yet: unsettled usage, corrections and invoices not due.',
    ),
  }),
);
export type Balance = z.infer<typeof Balance>;

export const Access = named(
  'Access',
  z.object({
    allowed: z.boolean(),
    reasons: texts.describe('Each is frozen, released, ended, or alert: and its name.'),
  }),
);
export type Access = z.infer<typeof Access>;

export const AlertState = alertChange.omit({ sequence: true }).extend({
  at: instant.nullable().describe('When it was raised.'),
  value: decimal.describe('As of now, so it can be a few seconds ahead of status.'),
});
export type AlertState = z.infer<typeof AlertState>;

export const Alerts = named('Alerts', z.object({ alerts: z.array(AlertState) }));
export type Alerts = z.infer<typeof Alerts>;

export const ArrearsPage = named('ArrearsPage', z.object({ arrears: z.array(ArrearsChanged), next }));
export type ArrearsPage = z.infer<typeof ArrearsPage>;

export const Payment = z.object({ source: text, id: text, time: instant, amount: decimal, invoice: count.optional() });
export type Payment = z.infer<typeof Payment>;

export const PaymentPage = named('PaymentPage', z.object({ payments: z.array(Payment), next }));
export type PaymentPage = z.infer<typeof PaymentPage>;

export const TimelineEntry = z.object({
  kind: z.enum([
    'edit',
    'invoice',
    'credit_note',
    'payment',
    'refund',
    'charge',
    'hold',
    'approval',
    'reissue',
    'discard',
    'arrears',
    'alert',
  ]),
  at: instant,
  amount: decimal.optional().describe('For arrears, what is owed. For an alert, its value.'),
  number: count
    .optional()
    .describe('Of an invoice or a credit note, or of the invoice that an approval or reissue issued.'),
  reference: text.optional().describe("Theirs, or a money event's id."),
  invoice: count.optional().describe('The invoice that it credits, pays or replaces.'),
  status: text
    .optional()
    .describe(
      "An invoice's status today; the new status of arrears or an alert; waiting for an act that is dated ahead.",
    ),
  text: text.optional().describe("A reason, a description or an alert's name."),
  version: count.optional().describe('Of an edit, as are by and changes.'),
  by: text.nullable().optional(),
  changes: texts.optional(),
});
export type TimelineEntry = z.infer<typeof TimelineEntry>;

export const Timeline = named('Timeline', z.object({ entries: z.array(TimelineEntry), next }));
export type Timeline = z.infer<typeof Timeline>;
