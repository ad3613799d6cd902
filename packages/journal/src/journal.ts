import { moneyText, sumDecimals, type Decimal } from '@meterline/money';
import type { Terms } from '@meterline/terms';
import { addPosting, type Balances, type InvoiceBalance } from './balances.ts';
import type { EntryKind, JournalEntry, Posting } from './entries.ts';

export type NewPosting = Omit<Posting, 'amount'> & { amount: Decimal };

/** The few figures of a journal that are needed for every hour and every list of accounts. */
export interface JournalTotals {
  entries: number;
  /** Invoices, less credit notes, less payments, plus refunds. */
  debt: string;
  /** Payments less refunds. */
  paid: string;
  /** What invoices will add to the debt that is due. */
  notYetDue: string;
}

/** Postings to one ledger about one thing become one, and those of 0 are left out. */
function merged(postings: readonly NewPosting[]): NewPosting[] {
  const sums = new Map<string, NewPosting>();
  for (const posting of postings) {
    const key = `${posting.invoice ?? posting.deferral ?? ''} ${posting.ledger}`;
    const earlier = sums.get(key);
    sums.set(key, earlier ? { ...posting, amount: posting.amount.plus(earlier.amount) } : posting);
  }
  return [...sums.values()].filter(({ amount }) => !amount.isZero());
}

/** The posting to `ledger` that makes `postings` sum to 0. */
export const balancing = (ledger: string, postings: readonly NewPosting[]): NewPosting => ({
  ledger,
  amount: sumDecimals(postings.map(({ amount }) => amount)).negated(),
});

/** One account's journal, open for posting. It changes `balances` in place, and collects what its owner must store. */
export class Journal {
  readonly posted: JournalEntry[] = [];
  /** By number, each invoice that has changed as it was before; undefined for a new one. */
  readonly changed = new Map<number, InvoiceBalance | undefined>();

  constructor(
    readonly balances: Balances,
    readonly terms: Pick<Terms, 'calendar' | 'currency' | 'digits'>,
  ) {}

  get totals(): JournalTotals {
    const { entries, cash, prepaid, overRefunded, invoices } = this.balances;
    const owed = sumDecimals(invoices.flatMap(({ remaining }) => (remaining === '0' ? [] : remaining)));
    return {
      entries,
      debt: owed.plus(overRefunded).minus(prepaid).toFixed(),
      paid: cash,
      notYetDue: sumDecimals(invoices.flatMap(({ notYetDue }) => notYetDue ?? [])).toFixed(),
    };
  }

  /** An invoice's balance, for a caller that is about to change it. */
  edit(number: number): InvoiceBalance {
    const invoice = this.balances.invoices[number - 1];
    if (!invoice) throw new RangeError(`invoice ${number} is not in the journal`);
    if (!this.changed.has(number)) this.changed.set(number, { ...invoice });
    return invoice;
  }

  /** An entry that moves nothing is left out, unless a statement must list it. `at` is an instant or its text. */
  post(kind: EntryKind, at: number | string, reference: string, given: readonly NewPosting[]): void {
    const { balances, terms } = this;
    const postings = merged(given).map((one) => ({ ...one, amount: moneyText(one.amount, terms.digits) }));
    const sum = sumDecimals(given.map(({ amount }) => amount));
    if (!sum.isZero()) throw new RangeError(`the ${kind} entry of ${reference} sums to ${sum.toFixed()}, not to 0`);
    if (postings.length === 0 && kind !== 'invoice' && kind !== 'payment' && kind !== 'refund') return;
    for (const posting of postings) {
      if (posting.invoice !== undefined) this.edit(posting.invoice);
      addPosting(balances, posting);
    }
    const time = typeof at === 'string' ? at : terms.calendar.format(at);
    this.posted.push({ number: ++balances.entries, kind, at: time, reference, currency: terms.currency, postings });
  }
}
