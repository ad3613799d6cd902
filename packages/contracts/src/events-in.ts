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
  doubt: string | undefined;
}

export interface ReversalEvent extends Envelope, Count {
  kind: 'reversal';
}

export interface PaymentEvent extends Envelope {
  kind: 'payment';
  amount: string;
  /** The number of the invoice that it settles first. */
  invoice: number | undefined;
  currency: string | undefined;
}

/** A refund or chargeback. */
export interface RefundEvent extends Envelope {
  kind: 'refund';
  amount: string;
  reason: string | undefined;
  currency: string | undefined;
}

export interface ChargeEvent extends Envelope {
  kind: 'charge';
  /** May be negative. */
  amount: string;
  description: string;
  currency: string | undefined;
}

export interface CreditEvent extends Envelope {
  kind: 'credit';
  invoice: number;
  /** Undefined for all that has not been credited yet. */
  amount: string | undefined;
  reason: string;
  writeOff: boolean;
  currency: string | undefined;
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
export type MoneyEvent = PaymentEvent | RefundEvent | ChargeEvent | CreditEvent;
export type InputEvent = UsageEvent | MoneyEvent;

export const isMoney = (event: InputEvent): event is MoneyEvent =>
  event.kind === 'payment' || event.kind === 'refund' || event.kind === 'charge' || event.kind === 'credit';

/** The types that no SKU's `event` may name. */
export const INPUT_TYPES = ['usage.interval', 'resource.state', 'usage.count', 'payment.received'] as const;

/** Built in too, unless a SKU's `event` names them, which then has the type to itself. */
export const YIELDING_TYPES = ['usage.reversal', 'payment.refunded', 'charge.added', 'invoice.credited'] as const;
