import type { AccountConfig, Catalog } from './types.ts';

export const DEFAULT_CATALOG: Catalog = {
  currency: 'USD',
  timeZone: 'UTC+8',
  settleDelaySeconds: 300,
  closeDelaySeconds: 3600,
  acceptLateDays: 90,
  skus: {},
  plans: {},
};

export const DEFAULT_ACCOUNT: AccountConfig = {
  billingDay: 1,
  payment: 'invoice',
  dueDays: 30,
  graceDays: 15,
  retentionDays: 15,
  prices: {},
  subscriptions: {},
};
