/** Input events after validation. Times are whole seconds since the epoch; quantities are canonical decimals. */
interface Envelope {
  id: string;
  source: string;
  account: string;
  time: number;
  /** The `recordedtime` attribute: when the event arrives in a run over files. */
  recordedTime: number | undefined;
}

export interface IntervalEvent extends Envelope {
  kind: 'interval';
  resource: string;
  sku: string;
  quantity: string;
  end: number;
  stopped: boolean;
  revision: number;
}

export type ResourceState = 'running' | 'stopped' | 'deleted';

/** Pairs of SKU and quantity, in the order of the SKUs. */
export type Items = readonly (readonly [sku: string, quantity: string])[];

export interface StateEvent extends Envelope {
  kind: 'state';
  resource: string;
  state: ResourceState;
  /** The digits of `time` after the second, which order states within it. */
  subsecond: string;
  items: Items | undefined;
  expires: number | undefined;
}

/** `resource` and `key` are empty where the event has none. */
export interface Count {
  sku: string;
  quantity: string;
  resource: string;
  key: string;
}

export interface CountEvent extends Envelope, Count {
  kind: 'count';
}

export interface PaymentEvent extends Envelope {
  kind: 'payment';
  amount: string;
}

/** A refund or chargeback. */
export interface RefundEvent extends Envelope {
  kind: 'refund';
  amount: string;
  reason: string | undefined;
}

export interface ChargeEvent extends Envelope {
  kind: 'charge';
  /** May be negative. */
  amount: string;
  description: string;
}

export interface CreditEvent extends Envelope {
  kind: 'credit';
  invoice: number;
  /** Undefined for all that has not been credited yet. */
  amount: string | undefined;
  reason: string;
  writeOff: boolean;
}

/** An event of another system's type. It is usable if a SKU names that type. */
export interface ForeignEvent extends Envelope {
  kind: 'foreign';
  type: string;
  /** Its numbers are strings, so that every digit is kept. */
  data: unknown;
}

export type InputEvent = IntervalEvent | StateEvent | CountEvent | PaymentEvent | ForeignEvent;

export const INPUT_TYPES = ['usage.interval', 'resource.state', 'usage.count', 'payment.received'] as const;
