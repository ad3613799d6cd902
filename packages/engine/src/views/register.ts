// Reading many accounts at once, for lists and totals.
import { setImmediate } from 'node:timers/promises';
import { HEADS } from '@meterline/metering';
import { Workspace } from '@meterline/state';
import { readVerdicts, type EventName, type Verdict } from '../billing/commands/verdicts.ts';
import { BILLING_STATES, type BillingState } from '../billing/index.ts';
import type { AccountView } from './account-view.ts';
import type { Views } from './views.ts';

const ACCOUNTS_PER_READ = 50;
const STATUSES_PER_READ = 250;

export async function accountNames({ shards }: Views): Promise<string[]> {
  const names: string[] = [];
  for (const { windowing } of shards) for (const [name] of await windowing.scan(HEADS)) names.push(name);
  return names;
}

/** Groups names by shard. A server answers other requests between two batches. */
export async function* inBatches(views: Views, names: Iterable<string>, size: number) {
  const homes = views.shards.map((shard) => ({ shard, all: [] as string[] }));
  for (const name of names) homes[views.homeOf(name)]?.all.push(name);
  for (const { shard, all } of homes) {
    for (let from = 0; from < all.length; from += size) {
      yield { shard, batch: all.slice(from, from + size) };
      await setImmediate();
    }
  }
}

/** Runs `visit` on each of the accounts that exists. Unlike `Views.read`, it may see one halfway through an hour's work. */
export async function visitAccounts(
  views: Views,
  names: Iterable<string>,
  visit: (view: AccountView) => unknown,
): Promise<void> {
  for await (const { shard, batch } of inBatches(views, names, ACCOUNTS_PER_READ))
    await Promise.all((await views.load(shard, batch)).map(visit));
}

/** What month-close decided of one event that was sent to many accounts, for those whose event it has read. */
export async function readVerdictOfEach(
  views: Views,
  names: Iterable<string>,
  event: EventName,
): Promise<Map<string, Verdict>> {
  const verdicts = new Map<string, Verdict>();
  for await (const { shard, batch } of inBatches(views, names, STATUSES_PER_READ)) {
    const workspace = new Workspace(shard.monthClose);
    const read = async (name: string) => {
      const [verdict] = await readVerdicts({ workspace, name }, [event]);
      if (verdict) verdicts.set(name, verdict);
    };
    await Promise.all(batch.map(read));
  }
  return verdicts;
}

/** Reads nothing but month-close's small record of each. */
export async function readStatuses(
  views: Views,
  names: Iterable<string>,
): Promise<Map<string, BillingState['status'] | 'discarded'>> {
  const statuses = new Map<string, BillingState['status'] | 'discarded'>();
  for await (const { shard, batch } of inBatches(views, names, STATUSES_PER_READ)) {
    const texts = await shard.monthClose.get(BILLING_STATES, batch);
    for (const [index, name] of batch.entries()) {
      const text = texts[index];
      const state = text ? (JSON.parse(text) as BillingState) : undefined;
      statuses.set(name, state?.isDiscarded ? 'discarded' : (state?.status ?? 'good'));
    }
  }
  return statuses;
}
