// Which invoices an account's money pays. It follows from the totals alone, so the order of arrival does not matter.
import { secondsOf } from '@meterline/calendar';
import { groupBy } from '@meterline/contracts';
import { Decimal, sumDecimals } from '@meterline/money';
import type { Balances } from './balances.ts';
import { PREPAID, RECEIVABLE } from './entries.ts';
import { balancing, type Journal, type NewPosting } from './journal.ts';

/**
 * What should be left to pay of each invoice when the account has paid `cash`. Payments settle the invoices that they
 * name, and the rest the oldest, as does an invoice with a negative total. So a refund reopens the newest first.
 */
function remainders({ invoices, named }: Balances, cash: Decimal) {
  const owedBack = sumDecimals(invoices.flatMap(({ total }) => (total.startsWith('-') ? total.slice(1) : [])));
  const overRefunded = Decimal.max(0, cash.plus(owedBack).negated());
  let funds = cash.plus(owedBack).plus(overRefunded);
  const pay = (left: Decimal, most: Decimal | string | undefined) => {
    if (most === undefined || left.isZero() || funds.isZero()) return left;
    const taken = Decimal.min(left, most, funds);
    funds = funds.minus(taken);
    return left.minus(taken);
  };
  let toSetOff = owedBack;
  const setOff = (left: Decimal) => {
    const rest = pay(left, toSetOff);
    toSetOff = toSetOff.minus(left.minus(rest));
    return rest;
  };
  const remaining = invoices
    .map(({ total, credited }) => Decimal.max(0, new Decimal(total).minus(credited)))
    // What a reissue left uncredited had been given back by a correction, so a negative invoice settles that first.
    .map((left, index) => (invoices[index]?.replacedBy ? setOff(left) : left))
    .map((left, index) => pay(left, named[index + 1]))
    .map((left) => pay(left, left));
  return { remaining, overRefunded };
}

/** The postings that bring the receivables to where `cash` puts them. None is dated before `at`, or its invoice. */
export function allocationsFor(balances: Balances, cash: Decimal, at: number): { at: number; posting: NewPosting }[] {
  const { remaining, overRefunded } = remainders(balances, cash);
  const unassigned = { ledger: RECEIVABLE, amount: overRefunded.minus(balances.overRefunded) };
  const ofInvoices = balances.invoices.flatMap(({ number, issuedAt, remaining: booked }, index) => {
    const amount = (remaining[index] as Decimal).minus(booked);
    if (amount.isZero()) return [];
    return { at: Math.max(at, secondsOf(issuedAt)), posting: { ledger: RECEIVABLE, amount, invoice: number } };
  });
  return unassigned.amount.isZero() ? ofInvoices : [{ at, posting: unassigned }, ...ofInvoices];
}

/** Pays invoices with the money in hand, or takes it back from them. `reference` names what made that necessary. */
export function allocate(journal: Journal, at: number, reference: string): void {
  const { balances } = journal;
  const all = allocationsFor(balances, new Decimal(balances.cash), at);
  for (const [time, some] of groupBy(all, (one) => one.at)) {
    const postings = some.map(({ posting }) => posting);
    journal.post('allocation', time, reference, [balancing(PREPAID, postings), ...postings]);
  }
}
