// What the model reads: one account's configuration and events. Times are seconds since the epoch.

export type Dimensions = Record<string, string>;

export interface Pricing {
  price?: string;
  tiers?: { mode: 'graduated' | 'volume'; steps: { upTo?: string; price: string; fee?: string }[] };
  package?: { size: string; price: string };
  stoppedPrice?: string;
}

export interface Rate extends Pricing {
  where: Record<string, string | string[]>;
}

export interface Prices extends Pricing {
  rates?: Rate[];
}

export interface PriceList extends Prices {
  changes?: (Prices & { from: string })[];
  until?: string;
}

export interface Sku extends PriceList {
  measure: 'time' | 'sum' | 'duration' | 'max' | 'unique' | 'percentile';
  per?: 'second' | 'minute' | 'hour' | 'month';
  roundUp?: 'hour';
  minimumSeconds?: number;
  each?: { step?: string; min?: string; max?: string };
  percentile?: number;
  sampleSeconds?: number;
  dimensions?: string[];
}

export interface License {
  type: 'license';
  price: string;
  quantity: string;
  cycle?: 'monthly' | 'quarterly' | 'semiannual' | 'annual';
  parent?: string;
  changes?: { date: string; quantity?: string; status?: 'active' | 'suspended' | 'cancelled' }[];
}

export type Subscription = { start: string; months?: number; renew?: boolean; renewUntil?: string } & (
  | { type: 'pool'; sku: string; count: string; fee: string }
  | { type: 'reservation'; sku: string; count: string; rate: string; billing?: string; per?: string }
  | { type: 'savings-plan'; hourly: string; rates: Record<string, string> }
  | { type: 'pack'; sku: string; quantity: string; fee: string }
  | { type: 'commitment'; sku: string; quantity: string; rate: string; overageRate?: string; billing: string }
  | { type: 'discount'; percent: string; skus?: string[] }
  | { type: 'minimum'; amount: string; counts?: string[] }
  | { type: 'surcharge'; steps: { upTo?: string; percent: string }[]; minimum?: string }
  | { type: 'credit'; amount: string }
  | { type: 'one-time'; price: string }
  | License
);

export type Alert = { spend: string } | { sku: string; used: string } | { balance: string };

export interface Account {
  timeZone: string;
  billingDay: number;
  payment: 'invoice' | 'balance';
  dueDays: number;
  graceDays: number;
  retentionDays: number;
  start?: string;
  end?: string;
  plan?: string;
  changes?: { from: string; plan: string | null }[];
  pricesAsOf?: string;
  taxRate?: string;
  prices: Record<string, PriceList>;
  subscriptions: Record<string, Subscription>;
  alerts?: Record<string, Alert>;
  review?: { above?: string; growthPercent?: string; unpriced?: boolean; always?: boolean };
}

export interface Plan {
  currency?: string;
  fee?: string;
  includes?: Record<string, string>;
  prices: Record<string, PriceList>;
}

export interface Catalog {
  currency: string;
  settleDelaySeconds: number;
  closeDelaySeconds: number;
  acceptLateDays: number;
  skus: Record<string, Sku>;
  plans: Record<string, Plan>;
}

interface Used {
  resource: string;
  sku: string;
  quantity: string;
  dimensions?: Dimensions;
}

interface State {
  resource: string;
  state: string;
  sequence?: number;
  items?: Record<string, string>;
  expires?: number;
  dimensions?: Dimensions;
}

/** `millis` and `endMillis` are how far into their seconds `time` and `end` are. */
export type Event = { id: string; time: number; millis?: number; arrival: number } & (
  | ({ kind: 'interval'; end: number; endMillis?: number; state: string; revision: number } & Used)
  | ({ kind: 'state' } & State)
  | ({ kind: 'count'; key?: string } & Used)
  | ({ kind: 'reversal' } & Used)
  | { kind: 'payment'; amount: string; invoice?: number }
  | { kind: 'refund'; amount: string }
  | { kind: 'charge'; amount: string; description: string }
  | { kind: 'credit'; invoice: number; amount?: string; reason: string; writeOff?: boolean }
  | { kind: 'hold'; reason: string }
  | { kind: 'approval' }
  | { kind: 'reissue'; invoice: number; reason: string }
);

export type EventOf<Kind> = Extract<Event, { kind: Kind }>;

/** In the order in which those of one second take effect. */
export const MONEY_KINDS = ['payment', 'charge', 'hold', 'approval', 'credit', 'reissue', 'refund'] as const;
export type MoneyEvent = EventOf<(typeof MONEY_KINDS)[number]>;
export const isMoney = (event: Event): event is MoneyEvent => MONEY_KINDS.some((kind) => kind === event.kind);

export interface Span {
  start: number;
  end: number;
}

/** An account's last period may end early. Shares are of `monthSeconds` all the same. */
export interface Period extends Span {
  monthSeconds: number;
}

export interface Scenario {
  catalog: Catalog;
  account: Account;
  events: Event[];
  /** All times are multiples of this, so the model may paint this many seconds at a stroke. It divides 900. */
  grainSeconds: number;
  until: number;
}

export const within = (time: number, { start, end }: Span): boolean => start <= time && time < end;
export const shared = (a: Span, b: Span): number => Math.max(0, Math.min(a.end, b.end) - Math.max(a.start, b.start));

export function groupBy<Item, Key>(items: readonly Item[], keyOf: (item: Item) => Key): Map<Key, Item[]> {
  const groups = new Map<Key, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.get(key)?.push(item)) groups.set(key, [item]);
  }
  return groups;
}
