// The events that Meterline publishes. Their types are in events-out.ts, and published-types.ts keeps the two equal.
import { z } from 'zod';
import { LINE_TYPES, WARNING_CODES, type OutputType } from '../events-out.ts';
import { REJECTION_CODES } from '../rejection.ts';
import {
  allowanceType,
  count,
  currency,
  decimal,
  instant,
  named,
  openEnum,
  paymentMode,
  text,
  where,
} from '../shapes.ts';
import { adjustmentStep, allowanceDraw, usageStretch } from './trace.ts';

export const usageRecord = named(
  'UsageRecord',
  z.object({
    resource: text.describe('Empty for a count that named no resource.'),
    sku: text,
    state: z.enum(['running', 'stopped']),
    start: instant,
    end: instant,
    dimensions: z.record(text, text).optional(),
    where: where.optional(),
    padding: z.literal(true).optional().describe('Set on what minimumSeconds added to a run.'),
    seconds: count,
    quantity: decimal.describe('Negative, as is the amount, for what a reversal took back.'),
    unitPrice: decimal.nullable(),
    amount: decimal.nullable().describe('At list price, to 8 decimals. Null while the usage is unpriced.'),
  }),
);

export const meterRate = z.object({
  type: z.enum(['on_demand', 'stopped', 'overage', 'tier', 'tier_fee', 'package']),
  quantity: decimal,
  unitPrice: decimal,
  amount: decimal,
});

export const meterAllowance = z.object({
  type: allowanceType,
  subscription: text,
  quantity: decimal,
  spent: decimal.optional().describe('For a savings plan: the money that this took of it.'),
});

const meter = named(
  'Meter',
  z.object({
    sku: text,
    where: where.optional(),
    unit: text,
    used: decimal,
    included: decimal,
    billable: decimal,
    amount: decimal,
    roundedUp: decimal.optional(),
    unpriced: decimal.optional(),
    allowances: z.array(meterAllowance),
    rates: z.array(meterRate),
    stretches: z
      .array(usageStretch)
      .optional()
      .describe('Left out on a correction, and where it would make the invoice too large.'),
  }),
);

export const lineHead = {
  type: z.enum(LINE_TYPES),
  description: text,
  subscription: text.nullable(),
  from: instant,
  to: instant,
};

export const invoiceLine = named(
  'InvoiceLine',
  z.object({
    ...lineHead,
    quantity: decimal,
    unitPrice: decimal,
    amount: decimal,
    meters: z.array(meter),
    rate: decimal.optional().describe('On tax and discount: a fraction.'),
    base: decimal.optional().describe('On discount, surcharge and true_up: the amount that it was worked out from.'),
    correctsPeriod: z
      .literal(true)
      .optional()
      .describe('Set where the line corrects the closed period that from and to name.'),
    corrects: text.optional().describe("On such a line: the reference of that period's invoice, if it has one."),
    date: instant.optional().describe("On a license's correction, whose date is not its from: that date."),
    allowances: z.array(allowanceDraw).optional().describe('On usage_fee: every allowance of the period, used or not.'),
    steps: z
      .array(adjustmentStep)
      .optional()
      .describe('On discount, true_up, surcharge and credit: how it was worked out.'),
  }),
);

export const settledHour = z.object({
  start: instant,
  end: instant,
  revision: count.describe('A revision replaces every part of the revisions before it.'),
  currency,
  invoicePeriodEnd: instant,
  lateNumber: count
    .optional()
    .describe("Set where the hour's period had closed. It rises with each such revision of the account."),
  part: count,
  parts: count,
  records: z.array(usageRecord),
});

const party = named(
  'Party',
  z.object({ name: text, address: text.optional(), taxId: text.optional(), email: text.optional() }),
);

const issued = {
  number: count.describe('From 1, with no gaps, for each account. Invoices and credit notes are counted apart.'),
  reference: text.describe('Unique in the deployment.'),
  issuedAt: instant,
  seller: party.nullable(),
  billTo: party.nullable(),
  currency,
  subtotal: decimal.describe('Before tax.'),
  tax: decimal,
  taxRate: decimal.nullable().describe('A fraction.'),
  total: decimal,
};

const eventName = z.object({ source: text, id: text });

export const invoice = z.object({
  ...issued,
  periodStart: instant,
  periodEnd: instant,
  dueAt: instant,
  payment: paymentMode,
  lines: z.array(invoiceLine),
  lateThrough: count
    .optional()
    .describe("On a held invoice and a reissue: what it rated also has the hours' revisions up to this lateNumber."),
  rulesVersion: count
    .optional()
    .describe('The version of the billing rules that it was worked out by. Left out before version 3.'),
  replaces: count.optional().describe('On a reissue: the number of the invoice that it replaces.'),
  cause: eventName.optional().describe('On a reissue: the invoice.reissued event that asked for it.'),
});

/** The topic keeps invoices as they were issued, which may be without these. */
const publishedInvoice = invoice.partial({
  reference: true,
  issuedAt: true,
  seller: true,
  billTo: true,
  subtotal: true,
  tax: true,
  taxRate: true,
});

export const creditNote = z.object({
  ...issued,
  invoice: count.describe('The number of the invoice that it credits. The debt falls by total.'),
  invoiceReference: text,
  reason: text,
  writeOff: z.boolean(),
  cause: eventName.describe('The invoice.credited, invoice.reissued or account.discarded event that asked for it.'),
});

export const alertChange = z.object({
  alert: text,
  status: z.enum(['raised', 'cleared']),
  at: instant,
  value: decimal.describe('The spend, usage or balance at that moment.'),
  kind: z.enum(['spend', 'used', 'balance']),
  threshold: decimal,
  sku: text.optional(),
  block: z.boolean(),
  sequence: count.describe('Rises by one for each account.'),
});

export const arrearsChange = z.object({
  status: z.enum(['grace', 'frozen', 'released', 'cleared']),
  at: instant,
  owed: decimal,
  currency,
  sequence: count.describe('Rises by one for each account. Order by it, not by at.'),
});

export const rejection = z.object({
  code: z.enum(REJECTION_CODES),
  reason: text,
  origin: z.union([
    z.object({ topic: text, partition: count, offset: count }),
    z.object({ file: text, line: count, nth: count.optional() }),
  ]),
  partial: z.boolean().describe('Whether only the part behind the horizon was cut off.'),
  original: text,
  originalEncoding: z.enum(['utf8', 'base64']),
  truncated: z.literal(true).optional(),
  headers: z.record(text, text).optional(),
});

export const warning = z.object({
  code: openEnum(WARNING_CODES),
  message: text,
  sku: text.optional(),
  resource: text.optional(),
  subscription: text.optional(),
});

function cloudEvent<Type extends OutputType, Data extends z.ZodType, Subject extends z.ZodType>(
  type: Type,
  data: Data,
  subject: Subject,
) {
  return z.object({
    specversion: z.literal('1.0'),
    id: text.describe('A redelivery has the same id and the same bytes.'),
    source: z.literal('meterline'),
    type: z.literal(type),
    subject: subject.describe('The account.'),
    time: instant,
    datacontenttype: z.literal('application/json'),
    data,
  });
}

const PeriodSettled = named(
  'PeriodSettled',
  cloudEvent('period.settled', settledHour, text).describe('An hour was settled, or settled again.'),
);
export const InvoiceIssued = named(
  'InvoiceIssued',
  cloudEvent('invoice.issued', publishedInvoice, text).describe('A billing period was invoiced.'),
);
export const ArrearsChanged = named(
  'ArrearsChanged',
  cloudEvent('arrears.changed', arrearsChange, text).describe("An account's arrears status changed."),
);
export const EventRejected = named(
  'EventRejected',
  cloudEvent('event.rejected', rejection, text.optional()).describe('An event could not be used.'),
);
export const WarningRaised = named(
  'WarningRaised',
  cloudEvent('warning.raised', warning, text.optional()).describe('Something needs an operator.'),
);
export const CreditNoteIssued = named(
  'CreditNoteIssued',
  cloudEvent('credit_note.issued', creditNote, text).describe('An invoice was credited.'),
);
const AlertChanged = named(
  'AlertChanged',
  cloudEvent('alert.changed', alertChange, text).describe('An alert was raised or cleared.'),
);

export const EVENTS = {
  'period.settled': PeriodSettled,
  'invoice.issued': InvoiceIssued,
  'arrears.changed': ArrearsChanged,
  'event.rejected': EventRejected,
  'warning.raised': WarningRaised,
  'credit_note.issued': CreditNoteIssued,
  'alert.changed': AlertChanged,
} satisfies Record<OutputType, z.ZodType>;
