import { secondsOf } from '@meterline/calendar';
import type { StatementEntry } from '@meterline/contracts/responses';
import { Decimal, moneyText } from '@meterline/money';
import { PREPAID, RECEIVABLE, sumOfLedgers, type JournalEntry } from './entries.ts';

/** The entries that move the account's debt, in order of time, with the debt after each. */
export function statementOf(entries: readonly Omit<JournalEntry, 'number'>[], digits: number): StatementEntry[] {
  let debt = new Decimal(0);
  return entries
    .toSorted((a, b) => secondsOf(a.at) - secondsOf(b.at))
    .flatMap(({ at, kind, reference, postings }) => {
      if (kind !== 'invoice' && kind !== 'credit_note' && kind !== 'payment' && kind !== 'refund') return [];
      const amount = sumOfLedgers(postings, RECEIVABLE, PREPAID);
      debt = debt.plus(amount);
      return { at, kind, reference, amount: moneyText(amount, digits), debt: moneyText(debt, digits) };
    });
}
