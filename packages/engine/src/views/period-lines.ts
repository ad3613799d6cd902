// What rating says of an account's periods today, late usage included.
import { secondsOf } from '@meterline/calendar';
import { middleOf, type Invoice } from '@meterline/contracts';
import { AllowanceHistory, lacksAllowances } from '@meterline/migrations';
import { upTo } from '../billing/index.ts';
import type { AccountView } from './account-view.ts';

export type RatedPeriod = Pick<Invoice, 'periodStart' | 'periodEnd' | 'lines'>;

/** An invoice of an earlier format needs those before it, to tell what its packs had left. */
async function withAllowances(view: AccountView, invoices: readonly Invoice[]): Promise<readonly Invoice[]> {
  const lacking = invoices.filter(({ lines }) => lines.some(lacksAllowances));
  if (lacking.length === 0) return invoices;
  const history = new AllowanceHistory(view.terms);
  const earlier = await view.invoices(upTo(Math.max(...lacking.map(({ number }) => number))));
  const completed = new Map(earlier.map(({ data }) => [data.number, history.complete(data)]));
  return invoices.map((invoice) => completed.get(invoice.number) ?? invoice);
}

/**
 * The periods of those of the invoices that no reissue has replaced. Each has today's rating while it can still change,
 * and after that its invoice's lines, with the allowances that it ended with.
 */
export async function invoicedPeriods(view: AccountView, numbers: readonly number[]): Promise<RatedPeriod[]> {
  const replaced = new Set((await view.receivables()).flatMap(({ number, replacedBy }) => (replacedBy ? number : [])));
  const standing = await view.invoices(numbers.filter((number) => !replaced.has(number)));
  if (standing.length === 0) return [];
  const bills = await view.periodBills();
  const periods: RatedPeriod[] = [];
  for (const { periodStart, periodEnd, lines } of await withAllowances(
    view,
    standing.map(({ data }) => data),
  )) {
    const { start } = view.terms.calendar.periodAt(middleOf(periodStart, periodEnd));
    const today = bills.find(({ period }) => period.start === start)?.lines;
    const allowances = today ? undefined : await view.finalAllowances(start);
    const final = lines.map((line) => (allowances && line.type === 'usage_fee' ? { ...line, allowances } : line));
    periods.push({ periodStart, periodEnd, lines: today ?? final });
  }
  return periods;
}

/** The lines of a period that can no longer change. Undefined if it has no invoice. */
export async function finalLines(view: AccountView, periodStart: number): Promise<Invoice['lines'] | undefined> {
  const own = (await view.receivables()).filter((one) => secondsOf(one.periodStart) === periodStart);
  return (
    await invoicedPeriods(
      view,
      own.map(({ number }) => number),
    )
  )[0]?.lines;
}
