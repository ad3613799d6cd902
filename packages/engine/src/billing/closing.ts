import { sumDecimals } from '@meterline/money';
import type { CloseMessage } from '@meterline/terms';
import { Arrears, schedule } from './arrears.ts';
import { scheduleFees } from './balance.ts';
import type { Account } from './context.ts';
import { dueAt, invoicesFor } from './invoices.ts';
import type { PeriodBooks } from './period-books.ts';
import { Receivables } from './receivables.ts';

/** Invoices a period with the corrections of those before it, and charges what the balance has not paid of that. */
export async function closePeriod(account: Account, books: PeriodBooks, message: CloseMessage): Promise<void> {
  const { ledger, terms } = account;
  const period = terms.calendar.periodAt(message.periodStart);
  const bills = books.bills(ledger.firstActivity, period.end);
  const lines = [...(bills.at(-1)?.lines ?? []), ...books.corrections(bills)];
  const invoices = await invoicesFor(account, period, lines, message.clock);
  for (const invoice of invoices) books.enter(invoice);
  const rest = sumDecimals(invoices.map(({ total }) => total)).minus(books.close(bills, message.finalBefore));
  Object.assign(ledger, { closedThrough: period.end, corrections: undefined });
  if (terms.account.payment === 'balance') ledger.reviewed = terms.version;

  // An invoice that is issued after its time, for an account first heard of late, starts no timer in the past.
  const shown = terms.shownPart(period);
  const notBefore = message.clock > terms.closeOf(period) ? terms.settledThrough(message.clock) : shown.end;
  if (rest.lt(0) || terms.account.payment === 'balance') new Arrears(account).charge(rest, notBefore);
  else if (rest.gt(0)) {
    const at = Math.max(dueAt(terms, shown), notBefore);
    schedule(ledger, { kind: 'due', at, amount: rest.toFixed(), invoice: ledger.invoices });
  }
  scheduleFees(account, period.end);
  if (invoices.length > 0) await (await Receivables.open(account)).addInvoices(invoices);
}
