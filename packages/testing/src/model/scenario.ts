// What the model reads: one account's configuration and events. Times are seconds since the epoch.

export interface Pricing {
  price?: string;
  tiers?: { mode: 'graduated' | 'volume'; steps: { upTo?: string; price: string; fee?: string }[] };
  package?: { size: string; price: string };
  stoppedPrice?: string;
}

export interface PriceList extends Pricing {
  changes?: (Pricing & { from: string })[];
  until?: string;
}

export interface Sku extends PriceList {
  measure: 'time' | 'sum' | 'max' | 'unique';
  per?: 'hour' | 'month';
  roundUp?: 'hour';
}

export interface License {
  type: 'license';
  price: string;
  quantity: string;
  cycle?: 'monthly' | 'annual';
  parent?: string;
  changes?: { date: string; quantity?: string; status?: 'active' | 'suspended' | 'cancelled' }[];
}

export type Subscription = { start: string; months?: number } & (
  | { type: 'pool'; sku: string; count: string; fee: string }
  | { type: 'reservation'; sku: string; count: string; rate: string }
  | { type: 'pack'; sku: string; quantity: string; fee: string }
  | { type: 'commitment'; sku: string; quantity: string; rate: string; overageRate?: string; billing: string }
  | { type: 'minimum'; amount: string }
  | { type: 'credit'; amount: string }
  | { type: 'one-time'; price: string }
  | License
);

export interface Account {
  timeZone: string;
  billingDay: number;
  payment: 'invoice' | 'balance';
  dueDays: number;
  graceDays: number;
  retentionDays: number;
  plan?: string;
  pricesAsOf?: string;
  taxRate?: string;
  prices: Record<string, PriceList>;
  subscriptions: Record<string, Subscription>;
}

export interface Catalog {
  currency: string;
  settleDelaySeconds: number;
  closeDelaySeconds: number;
  acceptLateDays: number;
  skus: Record<string, Sku>;
  plans: Record<string, { currency?: string; prices: Record<string, PriceList> }>;
}

export type Event = { id: string; time: number; arrival: number } & (
  | { kind: 'interval'; resource: string; sku: string; quantity: string; end: number; state: string; revision: number }
  | { kind: 'state'; resource: string; state: string; millis: number; items?: Record<string, string>; expires?: number }
  | { kind: 'count'; resource: string; sku: string; quantity: string; key?: string }
  | { kind: 'payment'; amount: string }
);

export type EventOf<Kind> = Extract<Event, { kind: Kind }>;

export interface Span {
  start: number;
  end: number;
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
