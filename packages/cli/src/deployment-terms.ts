import type { Deployment } from '@meterline/deployment';
import { Views } from '@meterline/engine';

/** An account's terms with all their edits, as the workers hold them. Undefined until they have heard of it. */
export function storedTerms(deployment: Deployment, account: string) {
  const shard = deployment.homeOf(account);
  const home = { windowing: deployment.store('windowing', shard), monthClose: deployment.store('month-close', shard) };
  return new Views([home], () => 0).read(account, ({ terms }) => terms);
}
