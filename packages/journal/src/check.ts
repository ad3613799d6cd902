import { Decimal, sumDecimals, totalOf } from '@meterline/money';
import { addPosting, newBalances, type Balances } from './balances.ts';
import { DEFERRED, UNBILLED, sumOfLedgers, type JournalEntry } from './entries.ts';

/** What is wrong with a journal: an entry that is missing or does not sum to 0, or a balance that its entries do not give. */
export function checkJournal(entries: readonly JournalEntry[], stored: Balances): string[] {
  const problems: string[] = [];
  const compare = (what: string, kept: Decimal | string, summed: Decimal | string) => {
    const [a, b] = [new Decimal(kept).toFixed(), new Decimal(summed).toFixed()];
    if (a !== b) problems.push(`${what} is ${a}, and the entries give ${b}`);
  };
  const numbers = new Set(entries.map(({ number }) => number));
  for (let number = 1; number <= stored.entries; number++)
    if (!numbers.has(number)) problems.push(`entry ${number} is missing`);
  for (const { number, postings } of entries) {
    const sum = totalOf(postings);
    if (!sum.isZero()) problems.push(`entry ${number} sums to ${sum.toFixed()}, not to 0`);
  }
  const postings = entries.flatMap((entry) => entry.postings);
  const summed = { ...newBalances(), invoices: stored.invoices.map((one) => ({ ...one, remaining: '0' })) };
  for (const posting of postings) addPosting(summed, posting);
  compare('cash', stored.cash, summed.cash);
  compare('prepaid money', stored.prepaid, summed.prepaid);
  compare('what was refunded beyond payments', stored.overRefunded, summed.overRefunded);
  for (const [index, { number, remaining }] of summed.invoices.entries())
    compare(`what is left to pay of invoice ${number}`, stored.invoices[index]?.remaining ?? '0', remaining);
  const unearned = sumDecimals(stored.deferrals.map((one) => one.unearned));
  compare('deferred revenue', unearned, sumOfLedgers(postings, DEFERRED).negated());
  compare('what is booked and not invoiced', '0', sumOfLedgers(postings, UNBILLED));
  return problems;
}
