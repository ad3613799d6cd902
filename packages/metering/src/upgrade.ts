// Carries out, for one account, what the migrations say of an earlier format.
import { staleAfterUpgrade } from '@meterline/migrations';
import type { Workspace } from '@meterline/state';
import type { PeriodUsage, UpgradeMessage } from '@meterline/terms';
import type { MeteredAccount } from './account.ts';
import { rememberedSkus } from './measures/index.ts';
import { receivedMoney } from './money.ts';

/** The totals of the closed periods, once all that is due in them is settled. It works on a private copy. */
async function closedUsage(account: MeteredAccount, which: 'changed' | 'all'): Promise<PeriodUsage[]> {
  const copy = account.fork();
  const { periods, closedThrough } = copy.head;
  await copy.runAhead(closedThrough);
  for (const listed of periods) listed.unsent ||= which === 'all';
  return (await copy.takeUnsent()).filter(({ periodStart }) => periodStart < closedThrough);
}

/**
 * Marks the hours that today's rules settle otherwise. The message has the closed periods' totals from before and after
 * that, so that month-close can tell the change of rules from late usage.
 */
export async function upgradeAccount(
  account: MeteredAccount,
  workspace: Workspace,
  format: number,
  clock: number,
): Promise<UpgradeMessage> {
  const { name, head, terms } = account;
  const usage = await closedUsage(account, 'changed');
  for (const listed of head.periods) {
    const document = await account.hours.period(listed.start);
    const stored = {
      terms,
      period: terms.calendar.periodAt(listed.start),
      skus: [...new Set([...head.skus, ...rememberedSkus(document)])],
      unpriced: document.unpriced,
      reversed: [...document.reversals.keys()],
    };
    account.markStale([staleAfterUpgrade(format, stored, listed.settled)]);
    // Totals are read by today's rules, so those of an open period may differ from what month-close has.
    listed.unsent ||= listed.start >= head.closedThrough;
  }
  account.saveHead();
  const restated = await closedUsage(account, 'all');
  return { type: 'upgrade', account: name, clock, money: await receivedMoney(workspace, name), usage, restated };
}
