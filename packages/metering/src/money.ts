// Money events are remembered for good, in `payments:<account>`, so that each is passed on to month-close once.
import { invalid, type MoneyEvent } from '@meterline/contracts';
import { accountKey, json, type Workspace } from '@meterline/state';
import type { FeedMessage, Receipt, Terms } from '@meterline/terms';
import type { Verdict } from './ids/id-set.ts';

/** A payment has no `kind`. */
export interface StoredMoney {
  time: number;
  /** Left out for a credit of all that is left. */
  amount?: string | undefined;
  kind?: Exclude<MoneyEvent['kind'], 'payment'>;
  invoice?: number | undefined;
  /** A refund's or credit's reason, or a charge's description. */
  text?: string | undefined;
}

function toStored(event: MoneyEvent): StoredMoney {
  const { time, amount } = event;
  if (event.kind === 'payment') return { time, amount, invoice: event.invoice };
  if (event.kind === 'credit') return { time, amount, kind: event.kind, invoice: event.invoice, text: event.reason };
  return { time, amount, kind: event.kind, text: event.kind === 'charge' ? event.description : event.reason };
}

/** Remembers the event unless it is a repeat. Throws a `Rejection` for one in another currency. */
export async function rememberMoney(workspace: Workspace, event: MoneyEvent, { currency }: Terms): Promise<Verdict> {
  const { account, source, id, kind } = event;
  const place = [
    accountKey('payments', account),
    JSON.stringify(kind === 'payment' ? [source, id] : [source, id, kind]),
  ] as const;
  const [known, stored] = [await workspace.load(...place, json<StoredMoney>()), toStored(event)];
  if (known)
    return known.amount === stored.amount && (kind !== 'credit' || known.invoice === stored.invoice)
      ? 'repeat'
      : 'conflict';
  if ((event.currency ?? currency) !== currency) {
    throw invalid(`data.currency is ${event.currency}, but the account is billed in ${currency}`);
  }
  workspace.put(...place, stored);
  return 'new';
}

export function moneyMessage(event: MoneyEvent, clock: number, receipt: Receipt): FeedMessage {
  const { account, time } = event;
  if (event.kind === 'payment')
    return { type: 'payment', account, time, amount: event.amount, invoice: event.invoice, clock };
  return { type: 'money', account, clock, event, receipt };
}
