import type { Period } from '@meterline/calendar';
import type { InvoiceLine } from '@meterline/contracts';
import type { AccountView } from './account-view.ts';

/** A period's lines, from its invoice, its draft or the bill so far. Undefined for a period that has none of them. */
export async function linesOf(view: AccountView, period: Period): Promise<InvoiceLine[] | undefined> {
  const isThis = (bill: { periodStart: string } | undefined) =>
    Date.parse(bill?.periodStart ?? '') === period.start * 1000;
  const issued = (await view.receivables()).find(isThis);
  if (issued) return (await view.invoices([issued.number]))[0]?.data.lines;
  return [await view.draft(), await view.liveBill()].find(isThis)?.lines;
}
