import type { InvoiceEvent } from '@meterline/contracts';
import type { Stream } from '../explain/types.ts';
import { csv, mapped, type Cells } from './csv.ts';

const COLUMNS = {
  account: 'text',
  invoice: 'number',
  periodStart: 'text',
  periodEnd: 'text',
  dueAt: 'text',
  currency: 'text',
  line: 'number',
  type: 'text',
  description: 'text',
  subscription: 'text',
  from: 'text',
  to: 'text',
  quantity: 'number',
  unitPrice: 'number',
  amount: 'number',
  reference: 'text',
  issuedAt: 'text',
  replaces: 'number',
  corrects: 'text',
} as const;

function lineRows({ subject: account, data }: InvoiceEvent): Cells<keyof typeof COLUMNS>[] {
  return data.lines.map((line, index) => ({ ...data, ...line, account, invoice: data.number, line: index + 1 }));
}

/** A row for each line. An invoice's amounts add up to its total. */
export const invoicesCsv = (invoices: Stream<InvoiceEvent>) => csv(COLUMNS, mapped(invoices, lineRows));
