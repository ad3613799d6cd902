// An account's ledgers. The shares of revenue that a credit note takes or a period earns are exact, not rounded.
import type { Allocation } from './allocation.ts';
import { dateAt } from './clock.ts';
import type { CreditNote, Invoice } from './invoices.ts';
import { CORRECTION, TAX, type Item } from './items.ts';
import type { Cost } from './period.ts';
import { money } from './prices.ts';
import { least, q, total, ZERO, type Q } from './rational.ts';
import { shared, type Scenario } from './scenario.ts';
import { endOf } from './terms.ts';

const CASH = 'assets:cash';
const RECEIVABLE = 'assets:receivable';
const UNBILLED = 'assets:unbilled';
const PREPAID = 'liabilities:prepaid';
const BAD_DEBT = 'expenses:bad-debt';
export const DEFERRED = 'liabilities:deferred';
const ALL = q(1);

/** An item that is in the books. */
interface Booked {
  invoice: Invoice;
  item: Item;
  /** What nothing has taken back. */
  left: Q;
  /** The share of that which is revenue. */
  earned: Q;
  isUndone?: boolean | undefined;
}

export class Journal {
  /** A debit is positive. */
  readonly postings: { date: string; ledger: string; amount: Q }[] = [];
  /** How many amounts real books would have had to round. */
  roundings = 0;
  private readonly booked: Booked[] = [];
  /** By invoice; under `undefined`, what is owed without one. */
  private readonly receivables = new Map<Invoice | undefined, Q>();

  constructor(private readonly scenario: Scenario) {}

  /** The account's side of every movement is `prepaid`, until `allocate` says what of it is owed on an invoice. */
  receive(time: number, amount: Q): void {
    this.post(time, CASH, PREPAID, amount);
  }

  allocate(time: number, invoices: readonly Invoice[], allocation: Allocation): void {
    for (const invoice of [undefined, ...invoices]) {
      const owed = invoice ? allocation.remainingOf(invoice) : allocation.overRefunded;
      const change = owed.minus(this.receivables.get(invoice) ?? ZERO);
      this.post(Math.max(time, invoice?.issuedAt ?? 0), RECEIVABLE, PREPAID, change);
      this.receivables.set(invoice, owed);
    }
  }

  issue(invoice: Invoice): void {
    for (const item of invoice.items.filter(({ ledger }) => ledger !== TAX)) {
      const time = invoice.replaces ? invoice.issuedAt : (item.date ?? invoice.period.end - 1);
      this.post(time, UNBILLED, item.paysFor ? DEFERRED : item.ledger, item.amount);
      this.booked.push({ invoice, item, left: item.amount, earned: item.paysFor ? ZERO : ALL });
    }
    this.post(invoice.issuedAt, PREPAID, UNBILLED, invoice.total.minus(invoice.tax));
    this.post(invoice.issuedAt, PREPAID, TAX, invoice.tax);
  }

  /** Brings the fees in advance to where the end of a period leaves them. */
  earn(time: number, { period, drawn }: Cost): void {
    const shareOf = ({ paysFor: term, pack }: Item) => {
      if (!term || period.end >= Math.min(term.end, endOf(this.scenario))) return ALL;
      if (pack) return least(ALL, (drawn.get(pack.key) ?? ZERO).over(pack.quantity));
      return q(shared(term, { start: 0, end: period.end })).over(q(term.end - term.start));
    };
    for (const one of this.booked) {
      const { subscription, paysFor } = one.item;
      const ofCycle = this.booked.filter(
        ({ item }) => item.subscription === subscription && item.paysFor?.end === paysFor?.end,
      );
      // Where nothing is left of a license's cycle, nothing of it stays deferred.
      const isUndone = paysFor && ofCycle.length > 1 && !total(ofCycle.map(({ left }) => left)).n;
      one.isUndone ||= isUndone;
      const share = one.isUndone ? ALL : shareOf(one.item);
      this.post(time, DEFERRED, one.item.ledger, one.left.times(share.minus(one.earned)));
      one.earned = share;
    }
  }

  credit(invoice: Invoice, { issuedAt, total, tax, writeOff }: CreditNote): void {
    this.post(issuedAt, TAX, PREPAID, tax);
    if (writeOff) this.post(issuedAt, BAD_DEBT, PREPAID, total.minus(tax));
    else this.takeShare(issuedAt, invoice, total.minus(tax), PREPAID);
  }

  /**
   * Clears the way for a reissue. What was written off becomes an ordinary credit. What the new invoice states again
   * is taken out of revenue, against the lines with which it takes off what earlier invoices still bill.
   */
  replace(time: number, old: Invoice, restated: readonly number[]): void {
    this.takeShare(time, old, old.writtenOff.total.minus(old.writtenOff.tax), BAD_DEBT);
    for (const one of this.booked) {
      const { period } = one.item;
      if (period === old.period.start || (one.invoice === old && restated.includes(period)))
        this.take(time, one, one.left, CORRECTION);
    }
  }

  /** From each of the invoice's items in proportion. */
  private takeShare(time: number, invoice: Invoice, amount: Q, against: string): void {
    const subtotal = invoice.total.minus(invoice.tax);
    if (!subtotal.above(ZERO)) return this.post(time, CORRECTION, against, amount);
    for (const one of this.booked.filter((other) => other.invoice === invoice))
      this.take(time, one, one.item.amount.times(amount).over(subtotal), against);
  }

  private take(time: number, one: Booked, amount: Q, against: string): void {
    this.post(time, one.item.ledger, against, amount.times(one.earned));
    this.post(time, DEFERRED, against, amount.times(ALL.minus(one.earned)));
    one.left = one.left.minus(amount);
  }

  private post(time: number, debit: string, credit: string, amount: Q): void {
    if (!amount.n) return;
    const date = dateAt(this.scenario.account.timeZone, time);
    this.postings.push({ date, ledger: debit, amount }, { date, ledger: credit, amount: amount.negated() });
    if (isShared(debit) && money(this.scenario, amount).minus(amount).n) this.roundings++;
  }
}

/** Whether a ledger takes shares of amounts. */
export const isShared = (ledger: string): boolean => ledger === DEFERRED || ledger.startsWith('revenue:');
