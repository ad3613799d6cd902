// An account's bills as they would stand at an instant, with usage that is not settled yet. Nothing here is stored.
import { overlapSeconds, type Period } from '@meterline/calendar';
import { usageMeters, type Alert, type InvoiceLine } from '@meterline/contracts';
import { sumDecimals, totalOf, type Decimal } from '@meterline/money';
import type { Drawn } from '@meterline/terms';
import { pendingSum } from './arrears.ts';
import type { ReadAccount } from './context.ts';
import { draftOf, type Draft } from './invoices.ts';
import { feeLine, feesIn } from '@meterline/rating';
import type { Bill, PeriodBooks } from './period-books.ts';

export interface BillSoFar {
  period: Period;
  /** With the corrections that wait for its invoice. */
  lines: InvoiceLine[];
  /** The part that has passed of the fees which are billed at the period's end. */
  accrued: InvoiceLine[];
  drawn: Drawn;
}

export class Projection {
  private open: Bill[] | undefined;

  /** `books` are a copy, with the usage up to `now`. */
  constructor(
    private readonly account: ReadAccount,
    private readonly books: PeriodBooks,
    private readonly firstActivity: number,
    private readonly now: number,
  ) {}

  soFar(): BillSoFar {
    const { books, account, now } = this;
    const until = Math.max(now, account.ledger.closedThrough + 1);
    const bills = books.bills(Math.min(this.firstActivity, until - 1), until);
    const bill = bills.at(-1) as Bill;
    const isNext = bills.find(({ period }) => !books.isClosed(period)) === bill;
    const accrued = feesIn(account.terms, bill)
      .filter(
        ({ type, date, covers }) =>
          (type === 'commitment_fee' || type === 'plan_fee') && date > until && covers.start < now,
      )
      .map((fee) => {
        const covers = { start: fee.covers.start, end: Math.min(now, fee.covers.end) };
        const quantity = fee.quantity.times(overlapSeconds(covers, fee.covers)).over(fee.covers.end - fee.covers.start);
        return feeLine(account.terms, { ...fee, covers, quantity });
      });
    const lines = [...bill.lines, ...(isNext ? books.corrections(bills) : [])];
    return { period: account.terms.shownPart(bill.period), lines, accrued, drawn: bill.drawn };
  }

  /** The next invoice, if its period has ended. */
  draft(): Draft | undefined {
    const { terms, ledger } = this.account;
    if (this.firstActivity > this.now) return undefined;
    const period = terms.calendar.periodAt(ledger.closedThrough || this.firstActivity);
    if (terms.shownPart(period).end > this.now) return undefined;
    const lines = this.linesUntil(period.end);
    return lines.length > 0 ? draftOf(terms, period, lines) : undefined;
  }

  /** Every line that would be invoiced if the periods up to the present one closed with the usage so far. */
  uninvoiced(): InvoiceLine[] {
    const { terms, ledger } = this.account;
    const { end } = terms.calendar.periodAt(Math.max(this.now, ledger.closedThrough));
    return this.firstActivity < end ? this.linesUntil(end) : [];
  }

  /** The balance, less all that is billed or used and has not been taken from it yet. */
  available(): Decimal {
    const { account, books, now } = this;
    const { ledger } = account;
    const paid = pendingSum(ledger, 'payment', now)
      .minus(pendingSum(ledger, 'refund', now))
      .plus(ledger.paid);
    const undeducted = this.openBills.map(({ period, lines }) =>
      totalOf(lines).minus(books.book(period.start).deducted),
    );
    return undeducted
      .reduce((left, amount) => left.minus(amount), paid)
      .minus(ledger.charged)
      .minus(pendingSum(ledger, 'due'))
      .minus(ledger.corrections ?? 0);
  }

  /** What an alert compares with its threshold. */
  valueOf({ balance, used, sku }: Alert): Decimal {
    if (balance !== undefined) return this.available();
    const { lines = [] } = this.openBills.find(({ period }) => period.end > this.now) ?? {};
    if (sku === undefined) return totalOf(lines.filter(({ type }) => type === 'usage_fee'));
    const meters = usageMeters(lines).filter((meter) => meter.sku === sku);
    return sumDecimals(meters.map((meter) => (used === undefined ? meter.amount : meter.used)));
  }

  private get openBills(): Bill[] {
    const { books, firstActivity, now, account } = this;
    // A count in a period's very first second is in that period's bill.
    const starts = account.terms.calendar.periodAt(now).start === now;
    this.open ??= books
      .bills(firstActivity, starts ? now + 1 : now, account.ledger.closedThrough)
      .filter(({ period }) => !books.isClosed(period));
    return this.open;
  }

  private linesUntil(end: number): InvoiceLine[] {
    const { books } = this;
    const bills = books.bills(this.firstActivity, end);
    return [
      ...bills.flatMap(({ period, lines }) => (books.isClosed(period) ? [] : lines)),
      ...books.corrections(bills),
    ];
  }
}
