// What the checks of a configuration and the engines both ask of it.
import { own } from '../order.ts';
import type { AccountConfig, AccountDocument, Catalog, Price } from './types.ts';

/** That of an account on this plan. */
export const currencyOf = (catalog: Catalog, { plan }: Pick<AccountDocument, 'plan'>) =>
  (plan && own(catalog.plans, plan)?.currency) || catalog.currency;

/** Every plan that an account is on at some time. */
export const plansOf = ({ plan, changes = [] }: AccountConfig) =>
  [plan, ...changes.map((change) => change.plan)].filter((name) => typeof name === 'string');

export const hasPrice = (price: Price) => (price.price ?? price.tiers ?? price.package) !== undefined;
