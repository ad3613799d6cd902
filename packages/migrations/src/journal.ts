// The journal of an account that an earlier format stored, from its documents and payments.
import { secondsOf } from '@meterline/calendar';
import { usageMeters, type CreditNote, type Invoice } from '@meterline/contracts';
import {
  Journal,
  allocate,
  earn,
  newBalances,
  packShare,
  postCreditNote,
  postInvoice,
  postMovement,
  type Movement,
} from '@meterline/journal';
import { Fraction } from '@meterline/money';
import type { SubscriptionVersion, Terms } from '@meterline/terms';

export interface AccountHistory {
  invoices: readonly Invoice[];
  notes: readonly CreditNote[];
  /** In the order in which those of one second are listed. */
  movements: readonly Movement[];
  /** By an invoice's number, if it has not fallen due. */
  notYetDue: ReadonlyMap<number, string>;
}

/** By what the invoices say. Late usage is made up for at the next close, which asks rating. */
function drawnFrom({ id, term }: SubscriptionVersion, invoices: readonly Invoice[]): Fraction {
  const inTerm = invoices.filter(
    ({ periodStart, periodEnd }) => secondsOf(periodEnd) > term.start && secondsOf(periodStart) < term.end,
  );
  const allowances = usageMeters(inTerm.flatMap(({ lines }) => lines)).flatMap((meter) => meter.allowances);
  const own = allowances.filter(({ type, subscription }) => type === 'pack' && subscription === id);
  return Fraction.sum(own.map(({ quantity }) => Fraction.of(quantity)));
}

/** It posts them in the order of the account's statement: by time, and within a second invoices, notes and then money. */
export function journalFromHistory(terms: Terms, { invoices, notes, movements, notYetDue }: AccountHistory): Journal {
  const journal = new Journal(newBalances(), terms);
  const enterInvoice = (invoice: Invoice, at: number) => {
    postInvoice(journal, invoice);
    allocate(journal, at, invoice.reference);
    const through = secondsOf(invoice.periodEnd);
    const drawnShare = packShare(terms, (pack) => drawnFrom(pack, invoices.slice(0, invoice.number)));
    earn(journal, { through, hasEnded: through >= terms.end, at: through - 1, drawnShare });
  };
  const enterNote = (note: CreditNote, at: number) => {
    const earlier = notes.filter(({ number, invoice }) => invoice === note.invoice && number < note.number);
    postCreditNote(journal, note, invoices[note.invoice - 1] as Invoice, earlier);
    allocate(journal, at, note.reference);
  };
  // Invoices must be posted in the order of their numbers, and each before its credit notes.
  let latest = 0;
  const issued = invoices.map(({ issuedAt }) => (latest = Math.max(latest, secondsOf(issuedAt))));
  const steps = [
    ...invoices.map((invoice, index) => ({ at: issued[index] ?? 0, post: (at: number) => enterInvoice(invoice, at) })),
    ...notes.map((note) => ({
      at: Math.max(secondsOf(note.issuedAt), issued[note.invoice - 1] ?? 0),
      post: (at: number) => enterNote(note, at),
    })),
    ...movements.map((movement) => ({ at: movement.time, post: () => postMovement(journal, movement) })),
  ];
  for (const { at, post } of steps.sort((a, b) => a.at - b.at)) post(at);
  for (const [number, amount] of notYetDue) journal.edit(number).notYetDue = amount;
  return journal;
}
