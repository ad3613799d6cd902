import type { CreditNoteEvent } from '@meterline/contracts';
import type { Stream } from '../explain/types.ts';
import { csv, mapped } from './csv.ts';

const COLUMNS = {
  account: 'text',
  number: 'number',
  reference: 'text',
  issuedAt: 'text',
  invoice: 'number',
  invoiceReference: 'text',
  reason: 'text',
  writeOff: 'text',
  currency: 'text',
  subtotal: 'number',
  tax: 'number',
  total: 'number',
} as const;

export const creditNotesCsv = (notes: Stream<CreditNoteEvent>) =>
  csv(
    COLUMNS,
    mapped(notes, ({ subject, data }) => [{ ...data, account: subject, writeOff: String(data.writeOff) }]),
  );
