import { sortedByKey } from '@meterline/contracts';
import type { UnpricedSkus } from '@meterline/contracts/responses';
import type { Views } from '@meterline/engine';

const ACCOUNTS_NAMED = 10;
const SKUS_LISTED = 1000;

export async function unpricedSkus(views: Views): Promise<UnpricedSkus> {
  const found = new Map<string, UnpricedSkus['skus'][number]>();
  for (const { account, unpricedSkus } of await views.summaries()) {
    for (const sku of unpricedSkus) {
      const entry = found.get(sku) ?? { sku, accountCount: 0, accounts: [] };
      if (++entry.accountCount <= ACCOUNTS_NAMED) entry.accounts.push(account);
      found.set(sku, entry);
    }
  }
  const skus = sortedByKey(found).map(([, entry]) => entry);
  return { skus: skus.sort((a, b) => b.accountCount - a.accountCount).slice(0, SKUS_LISTED) };
}
