import type { CreditNote, Invoice } from '@meterline/contracts';
import { Decimal } from '@meterline/money';
import { postCreditNote, reverseWriteOffs, takeOutRestated, type RestatedLines } from './documents.ts';
import type { Journal } from './journal.ts';

export interface Replacement {
  old: Invoice;
  /** The credit notes that the old invoice had, and the one that credits the rest, if there is any. */
  earlierNotes: readonly CreditNote[];
  note: CreditNote | undefined;
  invoice: Invoice;
  restated: readonly RestatedLines[];
}

/** Takes the old invoice out of the books, and has what was paid on it wait for the new one, which is posted next. */
export function postReplacement(journal: Journal, { old, earlierNotes, note, invoice, restated }: Replacement): void {
  const { named } = journal.balances;
  const owed = journal.edit(old.number);
  const uncredited = () => Decimal.max(0, new Decimal(owed.total).minus(owed.credited));
  const paid = Decimal.max(uncredited().minus(owed.remaining), named[old.number] ?? 0);
  if (note) postCreditNote(journal, note, old, earlierNotes);
  reverseWriteOffs(journal, old, note ? [...earlierNotes, note] : earlierNotes, invoice);
  takeOutRestated(journal, restated, invoice);
  named[invoice.number] = paid.plus(named[invoice.number] ?? 0).toFixed();
  named[old.number] = '0';
  owed.replacedBy = invoice.number;
  // Where notes could not undo the invoice, what still stands of it keeps its due date.
  if (owed.notYetDue && owed.credited !== '0' && uncredited().isZero()) owed.notYetDue = '0';
}
