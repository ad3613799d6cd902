// How an account's invoiced periods differ from what they should cost, for an audit.
import { copyBooks } from '@meterline/invoicing';
import { moneyText, totalOf, type Decimal } from '@meterline/money';
import { sumOfBilled } from '@meterline/rating';
import { firstActivityOf } from './balance.ts';
import type { Account } from './state.ts';

/** An invoiced period that can still change. Amounts include tax. */
export interface InvoicedPeriod {
  periodStart: string;
  periodEnd: string;
  currency: string;
  /** That of its standing invoice, if it has one. */
  reference: string | undefined;
  /** With the corrections issued so far. */
  invoiced: string;
  /** What today's rules would add, and only a reissue bills. */
  waived: string;
  /** What the next invoice would correct. Left out unless the periods were rated. */
  pending?: string;
}

export async function invoicedPeriods(account: Account, { rates }: { rates: boolean }): Promise<InvoicedPeriod[]> {
  const { state, terms } = account;
  const books = await copyBooks(account);
  const corrections = rates && books.pendingCorrections(books.bills(firstActivityOf(account), state.closedThrough));
  const text = (amount: Decimal) => moneyText(amount, terms.digits);
  const closed = books.stored.periods.filter(({ start }) => start < state.closedThrough);
  return closed.map(({ start, reference, billed, waived = [] }) => {
    const shown = terms.shownPart(terms.calendar.periodAt(start));
    const lines = corrections && (corrections.find(({ period }) => period.start === start)?.lines ?? []);
    return {
      periodStart: terms.calendar.format(shown.start),
      periodEnd: terms.calendar.format(shown.end),
      currency: terms.currency,
      reference,
      invoiced: text(sumOfBilled(billed)),
      waived: text(sumOfBilled(waived)),
      ...(lines && { pending: text(totalOf(lines)) }),
    };
  });
}
