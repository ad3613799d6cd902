import { secondsOf } from '@meterline/calendar';
import { Decimal, moneyText } from '@meterline/money';
import { PREPAID, RECEIVABLE, sumOfLedgers, type JournalEntry } from './entries.ts';

export interface StatementEntry {
  at: string;
  kind: 'invoice' | 'credit_note' | 'payment' | 'refund';
  /** That of the document, or the event's id. */
  reference: string;
  /** What it adds to the debt: negative for a payment or a credit note. */
  amount: string;
  /** After it. */
  debt: string;
}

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
