import { Decimal } from '@meterline/money';
import { allocate, allocationsFor } from './allocation.ts';
import { CASH, PREPAID } from './entries.ts';
import { balancing, type Journal } from './journal.ts';

/** Money that the account has paid, or has been paid back. */
export interface Movement {
  kind: 'payment' | 'refund';
  id: string;
  time: number;
  amount: string;
  /** The number of the invoice that a payment is meant for. */
  invoice?: number | undefined;
}

/** A payment that names a replaced invoice is meant for the one that replaces it. */
export function latestInvoiceFor({ balances }: Journal, number: number): number {
  let latest = number;
  for (let next; (next = balances.invoices[latest - 1]?.replacedBy);) latest = next;
  return latest;
}

/** One that is reported late is prepaid from its own time until the invoices that it pays were issued. */
export function postMovement(journal: Journal, { kind, id, time, amount, invoice }: Movement): void {
  const { balances } = journal;
  if (invoice !== undefined) {
    const number = latestInvoiceFor(journal, invoice);
    balances.named[number] = new Decimal(amount).plus(balances.named[number] ?? 0).toFixed();
  }
  if (kind === 'refund') balances.refunded = new Decimal(amount).plus(balances.refunded ?? 0).toFixed();
  const cash = { ledger: CASH, amount: new Decimal(amount).times(kind === 'payment' ? 1 : -1) };
  const allocations = allocationsFor(balances, cash.amount.plus(balances.cash), time);
  const postings = [cash, ...allocations.flatMap(({ at, posting }) => (at === time ? posting : []))];
  journal.post(kind, time, id, [...postings, balancing(PREPAID, postings)]);
  if (allocations.some(({ at }) => at > time)) allocate(journal, time, id);
}
