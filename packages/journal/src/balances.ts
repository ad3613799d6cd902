// What an account's entries add up to, kept so that the next entry needs none of the earlier ones.
import type { Invoice, LineType } from '@meterline/contracts';
import { Decimal } from '@meterline/money';
import { CASH, DEFERRED, PREPAID, RECEIVABLE, type Posting } from './entries.ts';

export type StatedByInvoice = Pick<
  Invoice,
  'number' | 'reference' | 'periodStart' | 'periodEnd' | 'issuedAt' | 'dueAt' | 'currency' | 'total' | 'replaces'
>;

export interface InvoiceBalance extends StatedByInvoice {
  /** The sum of its postings to `assets:receivable`, with every digit that payments had. */
  remaining: string;
  /** By credit notes. `writtenOff` is a part of it. */
  credited: string;
  writtenOff: string;
  /** Until it falls due: what it will then add to the debt that is due. */
  notYetDue?: string | undefined;
  replacedBy?: number;
}

/** A fee that was paid in advance, while some of its term is still to come. */
export interface Deferral {
  /** The number of its invoice, a dot, and that of its line. */
  id: string;
  type: LineType;
  subscription: string | null;
  /** An instant in the period whose bill it belongs to. */
  billedIn: number;
  /** The time that it pays for. They are equal if that has no end. */
  start: number;
  end: number;
  /** Less what was credited. */
  amount: string;
  /** The sum of its postings to `liabilities:deferred`, as a credit. */
  unearned: string;
}

export interface Balances {
  entries: number;
  /** Payments less refunds. */
  cash: string;
  /** The sum of the refunds, once there is one. */
  refunded?: string;
  /** The account's money that no invoice needs yet, as a credit. */
  prepaid: string;
  /** Owed without an invoice, because more was refunded than paid. */
  overRefunded: string;
  /** In the order of their numbers. */
  invoices: InvoiceBalance[];
  /** By an invoice's number: the sum of the payments that are meant for it. */
  named: Record<number, string>;
  deferrals: Deferral[];
  /** What reissues have taken out of the books of earlier invoices' lines, by invoice, line and ledger. */
  restated?: Record<string, string>;
}

export const newBalances = (): Balances => ({
  entries: 0,
  cash: '0',
  prepaid: '0',
  overRefunded: '0',
  invoices: [],
  named: {},
  deferrals: [],
});

/** The only place where a ledger's balance changes. */
export function addPosting(balances: Balances, { ledger, amount, invoice, deferral }: Posting): void {
  const debited = (balance: string) => new Decimal(balance).plus(amount).toFixed();
  const credited = (balance: string) => new Decimal(balance).minus(amount).toFixed();
  if (ledger === CASH) balances.cash = debited(balances.cash);
  else if (ledger === PREPAID) balances.prepaid = credited(balances.prepaid);
  else if (ledger === RECEIVABLE) {
    const owed = invoice === undefined ? undefined : balances.invoices[invoice - 1];
    if (owed) owed.remaining = debited(owed.remaining);
    else balances.overRefunded = debited(balances.overRefunded);
  } else if (ledger === DEFERRED) {
    const fee = balances.deferrals.find(({ id }) => id === deferral);
    if (fee) fee.unearned = credited(fee.unearned);
  }
}
