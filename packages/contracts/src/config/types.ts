// Configuration after validation: plain JSON with the defaults filled in, but for those of accounts. Decimals are canonical strings.
// A date is YYYY-MM-DD, and a moment is a date or an RFC 3339 time. Look users' names up with `own`.
import type { FEE_TYPES } from './fee-types.ts';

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
export interface Price {
  price?: string;
  tiers?: Tiers;
  package?: Package;
  stoppedPrice?: string;
}

/** By dimension: a value, or a list of values. */
export type Where = Record<string, string | string[]>;

export interface Rate extends Price {
  where: Where;
  changes?: (Price & { from: string })[];
}

/** Its own price is for usage that no rate matches. */
export interface Pricing extends Price {
  rates?: Rate[];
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
  /** Paths by the name of the dimension. */
  dimensionProperties?: Record<string, string>;
}

export interface Sku extends PriceList {
  measure: 'time' | 'sum' | 'max' | 'unique' | 'duration' | 'percentile';
  unit?: string;
  per: 'second' | 'minute' | 'hour' | 'month';
  roundUp?: 'hour';
  dimensions?: string[];
  each?: { min?: string; max?: string; step?: string };
  minimumSeconds?: number;
  /** Both are set on a `percentile` SKU, and on no other. */
  percentile?: string;
  sampleSeconds?: number;
  event?: EventMapping;
}

export interface Plan {
  currency?: string;
  /** For a whole billing period, as are the quantities by SKU in `includes`. */
  fee?: string;
  includes?: Record<string, string>;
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
  renew?: boolean;
  /** A date. No term starts on or after it. */
  renewUntil?: string;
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
  /** Left out, `hour` and `monthly`. */
  per?: 'hour' | 'month';
  billing?: 'upfront' | 'monthly';
}

export interface SavingsPlan extends Term {
  type: 'savings-plan';
  hourly: string;
  /** By SKU, for one unit of its meter. */
  rates: Record<string, string>;
}

export interface Discount extends Term {
  type: 'discount';
  percent: string;
  /** Left out, all. */
  skus?: string[];
}

export interface Surcharge extends Term {
  type: 'surcharge';
  steps: { upTo?: string; percent: string }[];
  minimum?: string;
}

export type FeeType = (typeof FEE_TYPES)[number];

export interface Pack extends Term {
  type: 'pack';
  sku: string;
  quantity: string;
  fee?: string;
}

export interface Minimum extends Term {
  type: 'minimum';
  amount: string;
  counts?: FeeType[];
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
  cycle?: 'monthly' | 'quarterly' | 'semiannual' | 'annual';
  parent?: string;
  changes?: LicenseChange[];
}

export type Subscription =
  Pool | Commitment | Reservation | Pack | Minimum | Credit | OneTime | License | SavingsPlan | Discount | Surcharge;

export interface Party {
  name: string;
  address?: string;
  taxId?: string;
  email?: string;
}

/** Exactly one of `spend`, `used` and `balance`. `used` needs `sku`. */
export interface Alert {
  spend?: string;
  used?: string;
  balance?: string;
  sku?: string;
  block?: boolean;
}

/** An invoice waits for approval if any of these applies. */
export interface Review {
  above?: string;
  /** By how much its total exceeds that of the last invoice. */
  growthPercent?: string;
  unpriced?: boolean;
  always?: boolean;
}

export interface PlanChange {
  /** A moment. */
  from: string;
  plan: string | null;
}

/** An account with every default filled in: see `resolveAccount`. */
export interface AccountConfig {
  timeZone?: string;
  billingDay: number;
  payment: 'invoice' | 'balance';
  dueDays: number;
  graceDays: number;
  retentionDays: number;
  billTo?: Party;
  /** Moments. */
  start?: string;
  end?: string;
  plan?: string;
  changes?: PlanChange[];
  /** A moment. */
  pricesAsOf?: string;
  taxRate?: string;
  prices: Record<string, OwnPrice>;
  subscriptions: Record<string, Subscription>;
  alerts?: Record<string, Alert>;
  review?: Review;
}

/** An account as it was written. `plan: null` declines the plan of `accountDefaults`. */
export interface AccountDocument extends Partial<Omit<AccountConfig, 'plan'>> {
  plan?: string | null;
}

/** A column's name, or a constant. */
export type ImportSource = string | { value: string };

type ImportField = 'resource' | 'sku' | 'quantity' | 'time' | 'start' | 'end' | 'state' | 'revision' | 'key';

/** How the columns of another system's CSV become events. */
export interface ImportMapping extends Partial<
  Record<ImportField | 'source' | 'recordedtime', ImportSource | undefined>
> {
  account: ImportSource;
  skus: Record<string, ImportSource>;
  id?: string | string[] | undefined;
  /** The names of the columns of a file that has no header. */
  columns?: string[] | undefined;
  dimensions: Record<string, ImportSource>;
  where: Where;
  timeZone?: string | undefined;
  dateOrder?: 'dmy' | 'mdy' | undefined;
}

/** All of the configuration that accounts share. */
export interface Catalog {
  currency: string;
  timeZone: string;
  settleDelaySeconds: number;
  closeDelaySeconds: number;
  acceptLateDays: number;
  /** Left out, usage opens an account that is not configured. */
  unknownAccounts?: 'reject' | undefined;
  skus: Record<string, Sku>;
  plans: Record<string, Plan>;
  seller?: Party;
  accountDefaults?: AccountDocument;
  imports?: Record<string, ImportMapping> | undefined;
}

export interface Config extends Catalog {
  /** Left out, the document says nothing about accounts, which is not the same as having none. */
  accounts?: Record<string, AccountDocument>;
}
