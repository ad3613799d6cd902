// Money events are remembered for good, in `payments:<account>`, so that each is passed on to month-close once.
import { compareText, invalid, type MoneyEvent } from '@meterline/contracts';
import { accountKey, json, type Workspace } from '@meterline/state';
import type { ReceivedMoney, Terms } from '@meterline/terms';
import type { Verdict } from './ids/id-set.ts';

/** Its source and id are in the name of its field. A payment has no `kind`. */
type StoredMoney = Omit<ReceivedMoney, 'kind' | 'source' | 'id'> & { kind?: MoneyEvent['kind'] | undefined };

const moneyKey = (account: string) => accountKey('payments', account);

const toStored = (event: MoneyEvent): StoredMoney => ({
  time: event.time,
  amount: event.amount,
  kind: event.kind === 'payment' ? undefined : event.kind,
  invoice: 'invoice' in event ? event.invoice : undefined,
  text: 'description' in event ? event.description : 'reason' in event ? event.reason : undefined,
  writeOff: (event.kind === 'credit' && event.writeOff) || undefined,
});

/** Remembers the event unless it is a repeat. Throws a `Rejection` for one in another currency. */
export async function rememberMoney(workspace: Workspace, event: MoneyEvent, { currency }: Terms): Promise<Verdict> {
  const { account, source, id, kind } = event;
  const place = [moneyKey(account), JSON.stringify(kind === 'payment' ? [source, id] : [source, id, kind])] as const;
  const [known, stored] = [await workspace.load(...place, json<StoredMoney>()), toStored(event)];
  if (known) return known.amount === stored.amount && known.invoice === stored.invoice ? 'repeat' : 'conflict';
  if ((event.currency ?? currency) !== currency) {
    throw invalid(`data.currency is ${event.currency}, but the account is billed in ${currency}`);
  }
  workspace.put(...place, stored);
  return 'new';
}

/** Whether a payment or a refund was ever received for it. */
export async function hasPaid(workspace: Workspace, account: string): Promise<boolean> {
  return (await workspace.fieldsOf(moneyKey(account))).some((field) => {
    const [, , kind = 'payment'] = JSON.parse(field) as string[];
    return kind === 'payment' || kind === 'refund';
  });
}

/** All that have been committed, oldest first. */
export async function receivedMoney(workspace: Workspace, account: string): Promise<ReceivedMoney[]> {
  const stored = await workspace.readAll(moneyKey(account), json<StoredMoney>());
  return [...stored]
    .sort(([a, one], [b, other]) => one.time - other.time || compareText(a, b))
    .map(([field, { kind = 'payment' as const, ...rest }]) => {
      const [source, id] = JSON.parse(field) as [string, string];
      return { kind, source, id, ...rest };
    });
}
