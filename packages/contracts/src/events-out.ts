import type { RejectionCode } from './rejection.ts';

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

export interface UsageRecord {
  /** Empty for a count that named no resource. */
  resource: string;
  sku: string;
  /** `stopped` only where stopped time has a price of its own. */
  state: 'running' | 'stopped';
  start: string;
  end: string;
  /** 0 for the measures `sum`, `max` and `unique`. */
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
  /** The `periodEnd` of the invoice that carries this revision. */
  invoicePeriodEnd: string;
  /** From 1. A revision replaces every part of the revisions before it. */
  part: number;
  parts: number;
  records: UsageRecord[];
}

export type AllowanceType = 'reservation' | 'pool' | 'pack' | 'commitment';

export interface MeterAllowance {
  type: AllowanceType;
  subscription: string;
  /** What it covered. */
  quantity: string;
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
] as const;

export type LineType = (typeof LINE_TYPES)[number];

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
  /** Set where the line corrects the closed period from `from` to `to`. */
  correctsPeriod?: true;
}

export interface Invoice {
  number: number;
  currency: string;
  periodStart: string;
  periodEnd: string;
  dueAt: string;
  payment: 'invoice' | 'balance';
  total: string;
  lines: InvoiceLine[];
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

export interface Warning {
  code: 'unpriced' | 'state_after_delete' | 'edit_behind_horizon' | 'currency_fixed';
  message: string;
  sku?: string;
  resource?: string;
}

export type SettledEvent = CloudEvent<'period.settled', SettledHour>;
export type InvoiceEvent = CloudEvent<'invoice.issued', Invoice>;
export type ArrearsEvent = CloudEvent<'arrears.changed', ArrearsChange>;
export type RejectionEvent = CloudEvent<'event.rejected', RejectedEvent>;
export type WarningEvent = CloudEvent<'warning.raised', Warning>;
export type OutputEvent = SettledEvent | InvoiceEvent | ArrearsEvent | RejectionEvent | WarningEvent;
export type OutputType = OutputEvent['type'];

/** The topic of each type, after the namespace and a dot. */
export const OUTPUT_TOPICS = {
  'period.settled': 'settlements',
  'invoice.issued': 'invoices',
  'arrears.changed': 'arrears',
  'event.rejected': 'rejected',
  'warning.raised': 'warnings',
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
  const subject = account === '' ? {} : { subject: account };
  const event = { specversion: '1.0', id, source: 'meterline', type, ...subject, time };
  return { ...event, datacontenttype: 'application/json', data } as EventOf<Type>;
}
