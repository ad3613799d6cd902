import type { Deployment } from '@meterline/deployment';
import { Views } from '@meterline/engine';

/** Every account as the workers hold it. */
export function viewsOf(deployment: Deployment): Views {
  const shards = deployment.shardNumbers.map((shard) => ({
    windowing: deployment.store('windowing', shard),
    monthClose: deployment.store('month-close', shard),
  }));
  return new Views(
    shards,
    (account) => deployment.homeOf(account),
    () => Math.floor(Date.now() / 1000),
  );
}
