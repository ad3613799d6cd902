// Which invoices an account's money pays.
import type { Invoice } from './invoices.ts';
import { least, most, total, ZERO, type Q } from './rational.ts';

export class Allocation {
  /** Payments less refunds. */
  cash = ZERO;
  /** By an invoice's number, the money that is meant for it. */
  private readonly meant = new Map<number, Q>();

  constructor(private readonly invoices: readonly Invoice[]) {}

  /** A refund is negative. Money for an invoice that was replaced is meant for its replacement. */
  receive(amount: Q, number?: number): void {
    this.cash = this.cash.plus(amount);
    if (number === undefined) return;
    const next = this.invoices[number - 1]?.replacedBy;
    if (next) return this.mean(latest(next).number, amount);
    this.mean(number, amount);
  }

  /** What was paid on an invoice, or meant for it, moves to the one with this number. */
  move(old: Invoice, number: number): void {
    const paid = owedOn(old).minus(this.remainingOf(old));
    this.mean(number, most(paid, this.meant.get(old.number) ?? ZERO));
    this.meant.delete(old.number);
  }

  /** What has been paid out beyond all that the account had paid or was owed. */
  get overRefunded(): Q {
    return most(ZERO, this.cash.plus(this.owedBack).negated());
  }

  /**
   * Invoices with a negative total pay what is left of replaced invoices. Then payments settle the invoices that they
   * name, and all that is left pays the oldest.
   */
  remainingOf(invoice: Invoice): Q {
    const left = new Map(this.invoices.map((one) => [one, owedOn(one)]));
    let funds = most(ZERO, this.cash.plus(this.owedBack));
    const pay = (one: Invoice, limit: Q) => {
      const owed = left.get(one) ?? ZERO;
      const amount = least(least(owed, limit), funds);
      left.set(one, owed.minus(amount));
      funds = funds.minus(amount);
      return amount;
    };
    let { owedBack } = this;
    for (const one of this.invoices) if (one.replacedBy) owedBack = owedBack.minus(pay(one, owedBack));
    for (const one of this.invoices) pay(one, this.meant.get(one.number) ?? ZERO);
    for (const one of this.invoices) pay(one, funds);
    return left.get(invoice) ?? ZERO;
  }

  private get owedBack(): Q {
    return total(this.invoices.map((invoice) => most(ZERO, invoice.total.negated())));
  }

  private mean(number: number, amount: Q): void {
    this.meant.set(number, amount.plus(this.meant.get(number) ?? ZERO));
  }
}

const latest = (invoice: Invoice): Invoice => (invoice.replacedBy ? latest(invoice.replacedBy) : invoice);

/** Before any payment. */
export const owedOn = (invoice: Invoice): Q => most(ZERO, invoice.total.minus(invoice.credited));
