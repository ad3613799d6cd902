// Payments, refunds and added charges.
import { schedule } from '@meterline/collections';
import type { ChargeEvent, PaymentEvent, RefundEvent } from '@meterline/contracts';
import { openBooks } from '@meterline/invoicing';
import { postMovement } from '@meterline/journal';
import { Decimal } from '@meterline/money';
import { scheduleDeduction } from '../balance.ts';
import type { Account } from '../state.ts';
import { post } from '../stored-journal.ts';
import { warnOfRefund } from '../warnings.ts';
import type { Accepted } from './verdicts.ts';

export async function moveMoney(account: Account, event: PaymentEvent | RefundEvent): Promise<Accepted> {
  const { kind, time: at, amount } = event;
  if (kind === 'refund' && new Decimal(amount).gt(Decimal.max(0, account.state.journal.paid)))
    warnOfRefund(account, event);
  await post(account, (journal) => postMovement(journal, event));
  schedule(account.state, { kind, at, amount });
  return { status: 'accepted' };
}

export async function addCharge(
  account: Account,
  { time, amount, description }: ChargeEvent,
  now: number,
): Promise<Accepted> {
  (await openBooks(account)).addCharge({ date: time, amount, description });
  scheduleDeduction(account, Math.max(time, account.terms.settledThrough(now)));
  return { status: 'accepted' };
}
