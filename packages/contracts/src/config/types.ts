// Configuration after validation: plain JSON with the defaults filled in. Decimals are canonical strings.
// A date is YYYY-MM-DD, and a moment is a date or an RFC 3339 time. Look users' names up with `own`.

export interface TierStep {
  /** Inclusive. The last step has none. */
  upTo?: string;
  price: string;
  /** A flat fee for reaching the step. */
  fee?: string;
}

export interface Tiers {
  mode: 'graduated' | 'volume';
  steps: TierStep[];
}

export interface Package {
  size: string;
  price: string;
}

/** At most one of `price`, `tiers` and `package`. What is left out is inherited. */
export interface Pricing {
  price?: string;
  tiers?: Tiers;
  package?: Package;
  stoppedPrice?: string;
}

export interface PriceList extends Pricing {
  /** `from` is a moment. */
  changes?: (Pricing & { from: string })[];
}

/** Meters events of another system's type as counts. Properties are paths into `data`, such as `$.usage.tokens`. */
export interface EventMapping {
  type: string;
  valueProperty?: string;
  keyProperty?: string;
  resourceProperty?: string;
}

export interface Sku extends PriceList {
  measure: 'time' | 'sum' | 'max' | 'unique';
  unit?: string;
  per: 'hour' | 'month';
  roundUp?: 'hour';
  event?: EventMapping;
}

export interface Plan {
  currency?: string;
  prices: Record<string, PriceList>;
}

export interface OwnPrice extends PriceList {
  /** A moment. */
  until?: string;
}

/** With no `months`, a term has no end. */
export interface Term {
  start: string;
  months?: number;
  description?: string;
}

export interface Pool extends Term {
  type: 'pool';
  sku: string;
  count: string;
  fee?: string;
}

export interface Commitment extends Term {
  type: 'commitment';
  sku: string;
  quantity: string;
  rate: string;
  overageRate?: string;
  billing: 'upfront' | 'monthly';
}

export interface Reservation extends Term {
  type: 'reservation';
  sku: string;
  count: string;
  rate: string;
}

export interface Pack extends Term {
  type: 'pack';
  sku: string;
  quantity: string;
  fee?: string;
}

export interface Minimum extends Term {
  type: 'minimum';
  amount: string;
}

export interface Credit extends Term {
  type: 'credit';
  amount: string;
}

export interface OneTime extends Term {
  type: 'one-time';
  price: string;
  quantity: string;
}

export interface LicenseChange {
  date: string;
  quantity?: string;
  status?: 'active' | 'suspended' | 'cancelled';
}

export interface License extends Term {
  type: 'license';
  price: string;
  quantity: string;
  /** Monthly if left out. An add-on has its parent's. */
  cycle?: 'monthly' | 'annual';
  parent?: string;
  changes?: LicenseChange[];
}

export type Subscription = Pool | Commitment | Reservation | Pack | Minimum | Credit | OneTime | License;

export interface AccountConfig {
  timeZone?: string;
  billingDay: number;
  payment: 'invoice' | 'balance';
  dueDays: number;
  graceDays: number;
  retentionDays: number;
  plan?: string;
  /** A moment. */
  pricesAsOf?: string;
  taxRate?: string;
  prices: Record<string, OwnPrice>;
  subscriptions: Record<string, Subscription>;
}

/** All of the configuration that accounts share. */
export interface Catalog {
  currency: string;
  timeZone: string;
  settleDelaySeconds: number;
  closeDelaySeconds: number;
  acceptLateDays: number;
  skus: Record<string, Sku>;
  plans: Record<string, Plan>;
}

export interface Config extends Catalog {
  accounts: Record<string, AccountConfig>;
}
