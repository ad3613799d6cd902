// Windowing's part in discarding an account. It decides, since the feed carries no answer back from month-close.
import { writtenOf } from '@meterline/migrations';
import type { AccountContext, MeteredAccount, Outputs } from './account.ts';
import { newHead, type Head } from './head.ts';
import { hasPaid } from './money.ts';
import { usageKey } from './settle/documents.ts';
import { openKey } from './usage/open-usage.ts';

export const IS_DISCARDED = 'the account is discarded';

/** Why an account cannot be discarded, if it cannot. */
export async function discardRefusal(
  { workspace, directory }: Omit<AccountContext, 'withRecords'>,
  { name, head }: MeteredAccount,
): Promise<string | undefined> {
  if (head.isDiscarded) return IS_DISCARDED;
  const profile = directory.profileOf(name);
  const hasTerms = profile !== undefined && Object.keys(writtenOf(profile)).length > 0;
  if (hasTerms || head.isConfigured !== undefined) return 'the account is or was configured';
  return (await hasPaid(workspace, name)) ? 'the account has a payment or a refund' : undefined;
}

/** Deletes all of its usage, and gives the head that it has from then on. Its money events and count ids stay known. */
export async function dropUsage(
  { workspace }: AccountContext,
  { name, head, terms }: MeteredAccount,
  now: number,
): Promise<Head> {
  await Promise.all([workspace.clear(usageKey(name)), workspace.clear(openKey(name))]);
  return {
    ...newHead(),
    // So that no hour is published twice under one revision.
    settledThrough: head.settledThrough,
    expiredBefore: terms.calendar.periodAt(now).start,
    discardedAt: now,
    isDiscarded: true,
  };
}

/** The name of a discarded account is used again. The caller schedules it. */
export function reopen(account: MeteredAccount, { feed }: Outputs): void {
  delete account.head.isDiscarded;
  account.saveHead();
  feed.push({ type: 'reopened', account: account.name });
}
