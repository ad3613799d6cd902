// Every account's journal, from the workers' Redis or from the engine in this process.
import { decodeEvent, mappedTypes, readConfig, Rejection } from '@meterline/contracts';
import type { Deployment } from '@meterline/deployment';
import { Views, accountNames, replay, visitAccounts, type AccountView } from '@meterline/engine';

/** By account. */
export type Journals = Record<string, Awaited<ReturnType<AccountView['journal']>>>;

/** Throws if an account's balances are not what its entries give. */
async function readJournals(views: Views): Promise<Journals> {
  const journals: Journals = {};
  await visitAccounts(views, await accountNames(views), async (view) => {
    const problems = await view.checkJournal();
    if (problems.length > 0) throw new Error(`the journal of ${view.name} is wrong: ${problems.join('; ')}`);
    journals[view.name] = await view.journal();
  });
  return journals;
}

export function storedViews(deployment: Deployment): Views {
  const shards = deployment.shardNumbers.map((shard) => deployment.storesOf(shard));
  return new Views(shards, (account) => deployment.homeOf(account));
}

export const storedJournals = (deployment: Deployment) => readJournals(storedViews(deployment));

/** As `bill` has them. An event that cannot be read is left out. */
export async function billedJournals(document: unknown, events: readonly object[], until: string): Promise<Journals> {
  const config = readConfig(document);
  const arrivals = events.flatMap((event, index) => {
    const [original, origin] = [JSON.stringify(event), { file: 'events', line: index + 1 }];
    try {
      return { event: decodeEvent(original, mappedTypes(config.skus)), origin, original };
    } catch (error) {
      if (error instanceof Rejection) return [];
      throw error;
    }
  });
  const { pipeline } = await replay(config, arrivals, { until: Date.parse(until) / 1000, onEvent: () => undefined });
  return readJournals(pipeline.views());
}
