import type { AccountConfig, AccountDocument, Catalog } from './types.ts';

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

/** Each key that an account leaves out comes from `accountDefaults`, whole, or else is the built-in default. */
export function resolveAccount(
  { accountDefaults }: Pick<Catalog, 'accountDefaults'>,
  written: AccountDocument = {},
): AccountConfig {
  const { plan, ...rest } = { ...DEFAULT_ACCOUNT, ...accountDefaults, ...written };
  return typeof plan === 'string' ? { ...rest, plan } : rest;
}

export const CYCLE_MONTHS = { monthly: 1, quarterly: 3, semiannual: 6, annual: 12 } as const;
