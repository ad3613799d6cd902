import type { Dimensions } from './dimensions.ts';

/** Input events after validation. Times are whole seconds since the epoch; quantities are canonical decimals. */
interface Envelope {
  id: string;
  source: string;
  account: string;
  time: number;
  /** The `recordedtime` attribute: when the event arrives in a run over files. */
  recordedTime: number | undefined;
  /** The `idreused` attribute of a count or interval: an earlier row of its CSV file has its id and another time. */
  idReused?: true | undefined;
}

export interface IntervalEvent extends Envelope {
  kind: 'interval';
  resource: string;
  sku: string;
  quantity: string;
  end: number;
  /** What flooring took from `time` and from `end`. */
  timeNanoseconds: number;
  endNanoseconds: number;
  stopped: boolean;
  revision: number;
  dimensions: Dimensions;
}

export const RESOURCE_STATES = ['created', 'running', 'stopped', 'deleted'] as const;

export type ResourceState = (typeof RESOURCE_STATES)[number];

/** Pairs of SKU and quantity, in the order of the SKUs. */
export type Items = readonly (readonly [sku: string, quantity: string])[];

export interface StateEvent extends Envelope {
  kind: 'state';
  resource: string;
  state: ResourceState;
  /** The digits of `time` after the second, which order states within it. `sequence` orders those of one time. */
  subsecond: string;
  sequence: number;
  /** Left out, these two are those of the previous state. */
  items: Items | undefined;
  dimensions: Dimensions | undefined;
  expires: number | undefined;
}

/** `resource` and `key` are empty where the event has none. */
export interface Count {
  sku: string;
  quantity: string;
  resource: string;
  key: string;
  dimensions: Dimensions;
}

export interface CountEvent extends Envelope, Count {
  kind: 'count';
  /** As it was spelled, or empty. It changes no bill, but tells a conflicting repeat from a true one. */
  revision: string;
  /** Where the quantity is taken as 1 although something else may have been meant: what suggests so. */
  whyAssumed: string | undefined;
}

export interface ReversalEvent extends Envelope, Count {
  kind: 'reversal';
}

/** What the sender of a money event took to be true of the account. The event is refused if one of them is not. */
export interface Assumptions {
  /** The statement's debt is exactly this. */
  debt?: string;
  /** At least this much can be refunded. */
  refundable?: string;
  /** At most this much has been refunded in all. */
  refunded?: string;
  /** At most this much is credited, or written off, of the invoice that the event names, or else of all invoices. */
  credited?: string;
  writtenOff?: string;
  /** The account has exactly this many invoices. */
  invoices?: number;
  /** The invoice that the event issues comes to at most this. */
  total?: string;
}

interface MoneyEnvelope extends Envelope {
  amount?: string | undefined;
  currency: string | undefined;
  assumes?: Assumptions | undefined;
}

export interface PaymentEvent extends MoneyEnvelope {
  kind: 'payment';
  amount: string;
  /** The number of the invoice that it settles first. */
  invoice: number | undefined;
}

/** A refund or chargeback. */
export interface RefundEvent extends MoneyEnvelope {
  kind: 'refund';
  amount: string;
  reason: string | undefined;
}

export interface ChargeEvent extends MoneyEnvelope {
  kind: 'charge';
  /** May be negative. */
  amount: string;
  description: string;
}

export interface CreditEvent extends MoneyEnvelope {
  kind: 'credit';
  invoice: number;
  /** Undefined for all that is left to credit, or for a write-off, to pay. */
  amount: string | undefined;
  reason: string;
  writeOff: boolean;
}

/** The account's next invoice waits as a draft. */
export interface HoldEvent extends MoneyEnvelope {
  kind: 'hold';
  reason: string;
}

/** Issues the invoice that waits. */
export interface ApprovalEvent extends MoneyEnvelope {
  kind: 'approval';
}

/** Replaces an invoice with one for what its period should cost now. */
export interface ReissueEvent extends MoneyEnvelope {
  kind: 'reissue';
  invoice: number;
  reason: string;
}

/** Voids the invoices of an account that was opened by mistake, and drops its usage. */
export interface DiscardEvent extends MoneyEnvelope {
  kind: 'discard';
  reason: string;
}

/** An event of another system's type. It is usable if a SKU names that type. */
export interface ForeignEvent extends Envelope {
  kind: 'foreign';
  type: string;
  /** Its numbers are strings, so that every digit is kept. */
  data: unknown;
}

export type UsageEvent = IntervalEvent | StateEvent | CountEvent | ReversalEvent | ForeignEvent;
/** These must be signed, and are never too late. */
export type MoneyEvent =
  PaymentEvent | RefundEvent | ChargeEvent | CreditEvent | HoldEvent | ApprovalEvent | ReissueEvent | DiscardEvent;
export type InputEvent = UsageEvent | MoneyEvent;

/** In the order in which events of one second take effect. */
export const MONEY_KINDS = ['payment', 'charge', 'hold', 'approval', 'credit', 'reissue', 'refund', 'discard'] as const;

const moneyKinds: ReadonlySet<string> = new Set(MONEY_KINDS);

/** The two most frequent kinds are ruled out first, since this runs for every event. */
export const isMoney = (event: InputEvent): event is MoneyEvent =>
  event.kind !== 'interval' && event.kind !== 'count' && moneyKinds.has(event.kind);

/** Whether it counts as an account's first activity. The others are about invoices, so they open no period. */
export const opensPeriod = ({ kind }: MoneyEvent) => kind === 'payment' || kind === 'refund' || kind === 'charge';

/** The types that no SKU's `event` may name. */
export const INPUT_TYPES = ['usage.interval', 'resource.state', 'usage.count', 'payment.received'] as const;

/** Built in too, unless a SKU's `event` names them, which then has the type to itself. */
export const YIELDING_TYPES = [
  'usage.reversal',
  'payment.refunded',
  'charge.added',
  'invoice.credited',
  'invoice.held',
  'invoice.approved',
  'invoice.reissued',
  'account.discarded',
] as const;
