// Holding an account's next invoice, and approving it.
import { secondsOf } from '@meterline/calendar';
import type { ApprovalEvent, HoldEvent } from '@meterline/contracts';
import { copyBooks } from '@meterline/invoicing';
import { closeWaiting, nextDraft } from '../closing.ts';
import { nextStoredInvoice, upTo } from '../documents.ts';
import type { Account } from '../state.ts';
import { brokenTotal } from './assumptions.ts';
import { refused, type Accepted, type Refused } from './verdicts.ts';

/** An invoice that waits already goes on waiting, for the cause that it has. */
export function holdInvoice({ state }: Account, { reason }: HoldEvent): Accepted {
  if (!state.closings) state.hold = { cause: reason };
  return { status: 'accepted' };
}

/** Before the period is closed there is nothing to issue, and it only lifts a hold that was asked for. */
export async function approveInvoice(account: Account, event: ApprovalEvent, now: number): Promise<Accepted | Refused> {
  const { state } = account;
  const [closing] = state.closings ?? [];
  if (!state.hold) return refused('the account has no invoice that is held');
  if (!closing) {
    state.hold = undefined;
    return { status: 'accepted' };
  }
  const stored = await nextStoredInvoice(account);
  const wasIssued = stored !== undefined && secondsOf(stored.data.issuedAt) <= now;
  const refusal = wasIssued
    ? undefined
    : brokenTotal(event, nextDraft(account, await copyBooks(account), closing, now).draft);
  if (refusal) return refusal;
  const before = state.invoices;
  await closeWaiting(account, now, true);
  return { status: 'accepted', invoices: upTo(state.invoices).slice(before) };
}
