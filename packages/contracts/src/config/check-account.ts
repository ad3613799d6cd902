import { Decimal } from '@meterline/money';
import { own } from '../order.ts';
import { checkPrices, unknownName, type Scope } from './check-prices.ts';
import { checkSubscriptions } from './check-subscriptions.ts';
import type { ConfigPath } from './problems.ts';
import type { AccountDocument, Catalog } from './types.ts';

export function checkAccount(account: AccountDocument, { plans }: Catalog, path: ConfigPath, outer: Scope): void {
  const scope = { ...outer, timeZone: account.timeZone ?? outer.timeZone };
  const { plan, taxRate, prices = {}, subscriptions = {} } = account;
  if (plan && !own(plans, plan)) scope.report([...path, 'plan'], unknownName('plan', plan, plans));
  if (taxRate !== undefined && new Decimal(taxRate).gt(1)) {
    scope.report([...path, 'taxRate'], `must be a fraction of at most 1 ("0.09" is 9%), not ${taxRate}`);
  }
  checkPrices(prices, [...path, 'prices'], scope);
  checkSubscriptions(subscriptions, [...path, 'subscriptions'], scope);
}
