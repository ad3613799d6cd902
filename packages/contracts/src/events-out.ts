import type { Party, Where } from './config/types.ts';
import type { RejectionCode } from './rejection.ts';
import type { AdjustmentStep, AllowanceDraw, AllowanceType, UsageStretch } from './trace.ts';

/** Money and quantities are decimal strings, and instants are RFC 3339 on the account's wall clock. */
interface CloudEvent<Type extends string, Data> {
  specversion: '1.0';
  /** Follows from what the event is: a redelivery has the same id and the same bytes. */
  id: string;
  source: 'meterline';
  type: Type;
  /** The account. Only a rejected event or a warning can lack one. */
  subject: string;
  time: string;
  datacontenttype: 'application/json';
  data: Data;
}

/** Of an amount that is not yet rounded to a currency's minor unit. */
export const AMOUNT_DECIMALS = 8;

export interface UsageRecord {
  /** Empty for a count that named no resource. */
  resource: string;
  sku: string;
  /** `stopped` only where stopped time has a price of its own. */
  state: 'running' | 'stopped';
  start: string;
  end: string;
  /** Those that the SKU declares. Left out where there are none. */
  dimensions?: Record<string, string>;
  /** That of the rate which priced it, as on its meter. */
  where?: Where;
  /** Set on the time that `minimumSeconds` adds to a run. */
  padding?: true;
  /** 0 for every measure but `time`. */
  seconds: number;
  /** For `max` and `unique`, what this hour added to the billing period's figure. */
  quantity: string;
  /** By the hour for the `time` measure. It and `amount` are null while the usage is unpriced. */
  unitPrice: string | null;
  amount: string | null;
}

export interface SettledHour {
  start: string;
  end: string;
  revision: number;
  currency: string;
  /** The `periodEnd` of the invoice that carries this revision, unless a held invoice or a reissue has it sooner. */
  invoicePeriodEnd: string;
  /** Set where the hour's period had closed. It rises with each such revision of the account. */
  lateNumber?: number | undefined;
  /** From 1. A revision replaces every part of the revisions before it. */
  part: number;
  parts: number;
  records: UsageRecord[];
}

export interface MeterAllowance {
  type: AllowanceType;
  /** For `plan`, the plan's name. */
  subscription: string;
  /** What it covered. */
  quantity: string;
  /** For a savings plan: the money that this took of it. */
  spent?: string;
}

export interface MeterRate {
  type: 'on_demand' | 'stopped' | 'overage' | 'tier' | 'tier_fee' | 'package';
  /** In the meter's units; for `package` the number of packages, and for `tier_fee` 1. */
  quantity: string;
  unitPrice: string;
  /** To 8 decimals. The meter rounds the exact sum once. */
  amount: string;
}

export interface Meter {
  sku: string;
  /** Set on the meter of one of the SKU's `rates`. */
  where?: Where;
  /** Such as "MB-hours". */
  unit: string;
  used: string;
  included: string;
  billable: string;
  amount: string;
  /** The part of `used` that `roundUp` added. */
  roundedUp?: string;
  /** The part of `billable` that has no price yet, and is in no amount. */
  unpriced?: string;
  /** Empty on a correction, whose figures are differences. */
  allowances: MeterAllowance[];
  rates: MeterRate[];
  /** What was done with each quantity. Left out on a correction, and where it would make the invoice too large. */
  stretches?: UsageStretch[];
}

export const LINE_TYPES = [
  'usage_fee',
  'true_up',
  'credit',
  'upfront_fee',
  'commitment_fee',
  'one_time_fee',
  'purchase_fee',
  'cycle_fee',
  'correction',
  'usage_correction',
  'tax',
  'plan_fee',
  'discount',
  'surcharge',
  'adjustment',
] as const;

export type LineType = (typeof LINE_TYPES)[number];

/** The lines that a `usage_correction` nets, and that type itself. */
export const USAGE_LINE_TYPES: readonly LineType[] = [
  'usage_fee',
  'discount',
  'true_up',
  'surcharge',
  'credit',
  'usage_correction',
];

export interface InvoiceLine {
  type: LineType;
  description: string;
  subscription: string | null;
  from: string;
  to: string;
  quantity: string;
  unitPrice: string;
  amount: string;
  /** Empty except on `usage_fee` and `usage_correction`. */
  meters: Meter[];
  /** On `usage_fee`: every allowance of the period, used or not. */
  allowances?: AllowanceDraw[];
  /** On `discount`, `true_up`, `surcharge` and `credit`: how it was worked out. */
  steps?: AdjustmentStep[];
  /** On `tax` and `discount`: a fraction. */
  rate?: string;
  /** On `discount`, `surcharge` and `true_up`: the amount that it was worked out from. */
  base?: string;
  /** Set where the line corrects the closed period from `from` to `to`. */
  correctsPeriod?: true;
  /** On such a line: the reference of that period's invoice, if it has one. */
  corrects?: string;
  /** On a license's `correction`, whose date is not its `from`: that date. */
  date?: string;
}

/** What an invoice and a credit note both state. */
export interface Issued {
  /** Gapless per account, with invoices and credit notes counted apart. */
  number: number;
  /** Unique in the deployment, such as `INV-acme-000001`. Each account is a series of its own. */
  reference: string;
  issuedAt: string;
  /** As they were configured when it was issued. */
  seller: Party | null;
  billTo: Party | null;
  currency: string;
  /** Before tax. */
  subtotal: string;
  tax: string;
  /** A fraction: that of the invoice's own period. */
  taxRate: string | null;
  total: string;
}

export interface Invoice extends Issued {
  periodStart: string;
  periodEnd: string;
  dueAt: string;
  payment: 'invoice' | 'balance';
  lines: InvoiceLine[];
  /** The version of Meterline's billing rules that it was worked out by. Left out before version 3. */
  rulesVersion?: number;
  /** On a held invoice and a reissue: what it rated also has the hours' revisions up to this `lateNumber`. */
  lateThrough?: number;
  /** On a reissue: the number of the invoice that it replaces, and the `invoice.reissued` event that asked for it. */
  replaces?: number | undefined;
  cause?: { source: string; id: string };
}

/** Its amounts are positive: the debt falls by `total`. */
export interface CreditNote extends Issued {
  /** The number of the invoice that it credits. */
  invoice: number;
  invoiceReference: string;
  reason: string;
  writeOff: boolean;
  /** The `invoice.credited` or `invoice.reissued` event that asked for it. */
  cause: { source: string; id: string };
}

export const INVOICE_STATUSES = ['open', 'overdue', 'paid', 'credited'] as const;

export type InvoiceStatus = (typeof INVOICE_STATUSES)[number];

export interface AlertChange {
  alert: string;
  status: 'raised' | 'cleared';
  at: string;
  /** The spend, usage or balance at that moment. */
  value: string;
  kind: 'spend' | 'used' | 'balance';
  threshold: string;
  sku?: string;
  block: boolean;
  /** Rises by one per account. */
  sequence: number;
}

export type ArrearsStatus = 'grace' | 'frozen' | 'released' | 'cleared';

export interface ArrearsChange {
  status: ArrearsStatus;
  at: string;
  owed: string;
  currency: string;
  /** Rises by one per account. Order by it: a payment reported late clears with an earlier `at`. */
  sequence: number;
}

/** `nth` counts the events on one line of a file, and is left out for the first. */
export type Origin =
  { topic: string; partition: number; offset: number } | { file: string; line: number; nth?: number };

export interface RejectedEvent {
  code: RejectionCode;
  reason: string;
  origin: Origin;
  /** True where the event took effect from the horizon on, and only the part before it was cut off. */
  partial: boolean;
  /** The original bytes: as they were if `originalEncoding` is `utf8`, else in base64. */
  original: string;
  originalEncoding: 'utf8' | 'base64';
  /** Set where the original is too large to travel whole. The rest stays at `origin`. */
  truncated?: true;
  /** The attributes of an event that came in CloudEvents binary mode. */
  headers?: Record<string, string>;
}

export const WARNING_CODES = [
  'unpriced',
  'state_after_delete',
  'edit_behind_horizon',
  'currency_fixed',
  'shorter_than_a_second',
  'conflicting_duplicate',
  'quantity_assumed',
  'ambiguous_states',
  'items_missing',
  'property_missing',
  'dearer_than_list',
  'after_account_end',
  'reversal_exceeds_usage',
  'items_dropped',
  'ambiguous_resource',
  'long_duration',
  'before_account_start',
  // No longer raised, but a topic can still hold it.
  'level_priced_earlier',
  'too_many_dimensions',
  'dimension_undeclared',
  'never_in_force',
  'credited_twice',
  'currency_changed',
  'invoice_held',
  'refund_exceeds_paid',
] as const;

export type WarningCode = (typeof WARNING_CODES)[number];

export interface Warning {
  code: WarningCode;
  message: string;
  sku?: string;
  resource?: string;
  subscription?: string;
}

export type SettledEvent = CloudEvent<'period.settled', SettledHour>;
export type InvoiceEvent = CloudEvent<'invoice.issued', Invoice>;
export type ArrearsEvent = CloudEvent<'arrears.changed', ArrearsChange>;
export type CreditNoteEvent = CloudEvent<'credit_note.issued', CreditNote>;
export type AlertEvent = CloudEvent<'alert.changed', AlertChange>;
export type RejectionEvent = CloudEvent<'event.rejected', RejectedEvent>;
export type WarningEvent = CloudEvent<'warning.raised', Warning>;
export type OutputEvent =
  SettledEvent | InvoiceEvent | ArrearsEvent | CreditNoteEvent | AlertEvent | RejectionEvent | WarningEvent;
export type OutputType = OutputEvent['type'];

/** The topic of each type, after the namespace and a dot. */
export const OUTPUT_TOPICS = {
  'period.settled': 'settlements',
  'invoice.issued': 'invoices',
  'arrears.changed': 'arrears',
  'event.rejected': 'rejected',
  'warning.raised': 'warnings',
  'credit_note.issued': 'credit-notes',
  'alert.changed': 'alerts',
} as const satisfies Record<OutputType, string>;

type EventOf<Type extends OutputType> = Extract<OutputEvent, { type: Type }>;

/** `identity` tells the event from every other of its type and account. */
export function outputEvent<Type extends OutputType>(
  type: Type,
  account: string,
  identity: readonly (string | number)[],
  time: string,
  data: EventOf<Type>['data'],
): EventOf<Type> {
  const id = [type, account, ...identity].map((part) => encodeURIComponent(part)).join('/');
  const event: Record<string, unknown> = { specversion: '1.0', id, source: 'meterline', type };
  if (account !== '') event.subject = account;
  return Object.assign(event, { time, datacontenttype: 'application/json', data }) as unknown as EventOf<Type>;
}
