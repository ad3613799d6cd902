import type { InvoiceEvent } from '@meterline/contracts';
import type { Terms } from '@meterline/terms';
import { commitmentUse } from '../commitments.ts';
import type { Stream } from '../explain/types.ts';
import { csv, mapped } from './csv.ts';

const COLUMNS = {
  account: 'text',
  subscription: 'text',
  type: 'text',
  periodStart: 'text',
  periodEnd: 'text',
  unit: 'text',
  size: 'number',
  used: 'number',
  utilisation: 'number',
  coverage: 'number',
} as const;

export function commitmentsCsv(invoices: Stream<InvoiceEvent>, termsOf: (account: string) => Promise<Terms>) {
  const rowsOf = async ({ subject: account, data }: InvoiceEvent) =>
    commitmentUse(await termsOf(account), [data]).map((use) => ({ account, ...use }));
  return csv(COLUMNS, mapped(invoices, rowsOf));
}
