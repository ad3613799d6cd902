import { Decimal } from '@meterline/money';
import { own } from '../order.ts';
import { checkInOrder, checkPrices, instantOf, knownSku, unknownName, type Scope } from './check-prices.ts';
import { checkSubscriptions } from './check-subscriptions.ts';
import { resolveAccount } from './defaults.ts';
import { currencyOf, plansOf } from './lookups.ts';
import type { ConfigPath } from './problems.ts';
import type { AccountConfig, AccountDocument, Alert, Catalog, PriceList, Pricing } from './types.ts';

function checkPlans({ plan, changes = [] }: AccountConfig, catalog: Catalog, path: ConfigPath, scope: Scope): void {
  const { plans } = catalog;
  const currency = currencyOf(catalog, { plan });
  if (plan !== undefined && !own(plans, plan)) scope.report([...path, 'plan'], unknownName('plan', plan, plans));
  checkInOrder(changes, [...path, 'changes'], scope);
  for (const [index, { plan: next }] of changes.entries()) {
    const at = [...path, 'changes', index, 'plan'];
    if (next === null) continue;
    const other = currencyOf(catalog, { plan: next });
    if (!own(plans, next)) scope.report(at, unknownName('plan', next, plans));
    else if (other !== currency) {
      scope.report(at, `is in ${other}, but the account is in ${currency}; open a new account for another currency`);
    }
  }
}

function checkAlert({ spend, used, balance, sku }: Alert, path: ConfigPath, scope: Scope): void {
  if ([spend, used, balance].filter((one) => one !== undefined).length !== 1) {
    scope.report(path, 'must have exactly one of spend, used and balance');
  }
  if (sku !== undefined) knownSku(sku, [...path, 'sku'], scope);
  else if (used !== undefined) scope.report([...path, 'sku'], 'is missing; used counts one SKU');
}

const isFlat = (list: PriceList | undefined): boolean =>
  [list ?? {}, ...(list?.changes ?? [])].every(
    ({ tiers, package: packaged, rates = [] }: Pricing) => !tiers && !packaged && rates.every(isFlat),
  );

/** A savings plan ranks its SKUs by what it saves on a unit, which only a flat price tells. */
function checkSavings(account: AccountConfig, { skus, plans }: Catalog, path: ConfigPath, { report }: Scope): void {
  for (const [id, subscription] of Object.entries(account.subscriptions)) {
    if (subscription.type !== 'savings-plan') continue;
    for (const name of Object.keys(subscription.rates)) {
      const planned = plansOf(account).map((plan) => own(own(plans, plan)?.prices, name));
      const mine = own(account.prices, name);
      const replaced = mine?.price !== undefined && mine.until === undefined;
      if ([mine, ...(replaced ? [] : [own(skus, name), ...planned])].every(isFlat)) continue;
      report(
        [...path, id, 'rates', name],
        'has tiers or packages, but a savings plan covers only SKUs with a flat price',
      );
    }
  }
}

/** What comes from `accountDefaults` is checked there, and here only against the account's own keys. */
export function checkAccount(written: AccountDocument, catalog: Catalog, path: ConfigPath, outer: Scope): void {
  const account = resolveAccount(catalog, written);
  const scope = { ...outer, timeZone: account.timeZone ?? outer.timeZone };
  const { taxRate, prices = {}, subscriptions = {}, alerts = {} } = written;
  const { start, end } = account;
  if (written.plan !== undefined || written.changes) checkPlans(account, catalog, path, scope);
  if (taxRate !== undefined && new Decimal(taxRate).gt(1)) {
    scope.report([...path, 'taxRate'], `must be a fraction of at most 1 ("0.09" is 9%), not ${taxRate}`);
  }
  if (start !== undefined && end !== undefined && instantOf(end, scope) <= instantOf(start, scope)) {
    scope.report([...path, 'end'], `must be later than start, ${start}`);
  }
  checkPrices(prices, [...path, 'prices'], scope);
  checkSubscriptions(subscriptions, [...path, 'subscriptions'], scope);
  checkSavings(account, catalog, [...path, 'subscriptions'], scope);
  for (const [name, alert] of Object.entries(alerts)) checkAlert(alert, [...path, 'alerts', name], scope);
}
