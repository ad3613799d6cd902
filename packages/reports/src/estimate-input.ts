// What an estimate is asked for, as the command and the API both take it.
import { isDeepStrictEqual } from 'node:util';
import { quote, resolveAccount, type AccountDocument, type Catalog } from '@meterline/contracts';
import type { Estimate } from '@meterline/contracts/responses';
import { Pipeline, type AccountView } from '@meterline/engine';
import { DecimalError, canonicalDecimal } from '@meterline/money';
import type { Terms } from '@meterline/terms';
import { ReportError } from './errors.ts';
import { estimateMonth, type DrawnBy, type EstimateItem, type Purchase } from './estimate.ts';

export interface Buyer {
  /** The latest configuration. An account that is left out has the defaults. */
  catalog: Catalog;
  account?: AccountDocument | undefined;
  stored?: StoredBuyer | undefined;
}

/** An account as the workers hold it. */
interface StoredBuyer {
  /** They know the earlier prices that it may be pinned to. */
  terms: Terms;
  /** What it has drawn from its packs and credits, oldest period first. */
  drawn: readonly DrawnBy[];
}

export const storedBuyer = async (view: AccountView): Promise<StoredBuyer> => ({
  terms: view.terms,
  drawn: view.terms.carriesOver ? await view.periodBills() : [],
});

function readQuantity(text: string): string {
  try {
    const quantity = canonicalDecimal(text);
    if (quantity.startsWith('-')) throw new DecimalError('is negative');
    return quantity;
  } catch (error) {
    throw error instanceof DecimalError ? new ReportError(`the quantity ${error.message}`) : error;
  }
}

/** Reads `vm=2`, or `phone=100x45` for 100 events of 45 each. */
export function readEstimateItem(text: string): EstimateItem {
  const [, sku, quantity = '', each] = /^(.+)=([^=x]*)(?:x([^=]*))?$/s.exec(text) ?? [];
  if (!sku) throw new ReportError(`${quote(text)} must be a SKU and a quantity, such as cpu=4`);
  return { sku, quantity: readQuantity(quantity), ...(each !== undefined && { each: readQuantity(each) }) };
}

export function readDimension(text: string): [name: string, value: string] {
  const [, name, value] = /^([^=]+)=(.+)$/s.exec(text) ?? [];
  if (!name || !value) throw new ReportError(`${quote(text)} must be a dimension and a value, such as region=eu`);
  return [name, value];
}

async function termsOf({ catalog, account = {}, stored }: Buyer): Promise<Terms> {
  const latest = [catalog, resolveAccount(catalog, account)];
  if (stored && isDeepStrictEqual([stored.terms.catalog, stored.terms.account], latest)) return stored.terms;
  const pipeline = await Pipeline.open({ onEvent: () => undefined });
  await pipeline.configure({ ...catalog, accounts: { buyer: account } });
  return pipeline.termsOf('buyer');
}

/** Throws a `ReportError` for what cannot be priced. */
export async function estimatePurchase(buyer: Buyer, purchase: Purchase): Promise<Estimate> {
  const terms = await termsOf(buyer);
  return estimateMonth(terms, purchase, terms === buyer.stored?.terms ? buyer.stored.drawn : []);
}
