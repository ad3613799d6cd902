// Discarding an account that was opened by mistake. Windowing has found that it may be, and has dropped its usage.
import { Arrears, clearAlerts } from '@meterline/collections';
import { NEVER, type DiscardEvent, type Invoice } from '@meterline/contracts';
import { copyBooks, creditNoteFor, deleteBooks } from '@meterline/invoicing';
import { earn, receivableOf } from '@meterline/journal';
import { Decimal } from '@meterline/money';
import { historyOf, issue, nextStoredCreditNote } from '../documents.ts';
import { enterCreditNote, isCausedBy } from '../entering.ts';
import type { Account } from '../state.ts';
import { post, readBalances } from '../stored-journal.ts';
import type { Accepted } from './verdicts.ts';

/** The next credit note: one that a rebuild found stored, or one for the oldest invoice that has something left to pay. */
async function nextCreditNote(account: Account, { source, id, reason }: DiscardEvent, time: number) {
  const { name, state, terms } = account;
  const [stored, { invoices }] = await Promise.all([nextStoredCreditNote(account), readBalances(account)]);
  const unpaid = invoices.map(receivableOf).find(({ remaining }) => new Decimal(remaining).gt(0));
  if (stored) {
    const isNeeded = unpaid !== undefined || isCausedBy(stored.data, { source, id });
    return isNeeded && stored.data.invoice <= state.invoices ? stored : undefined;
  }
  if (!unpaid) return undefined;
  const history = await historyOf(account);
  const invoice = history.invoices[unpaid.number - 1] as Invoice;
  const note = { number: state.creditNotes + 1, reason, writeOff: false, cause: { source, id }, time };
  const amounts = { total: new Decimal(unpaid.remaining), creditedBefore: history.credited(invoice) };
  return issue(account, creditNoteFor(name, terms, { ...note, ...amounts, invoice }));
}

/** Voids its invoices and forgets its periods. Its documents, its journal and all its numbering stay. */
export async function discardAccount(account: Account, event: DiscardEvent, now: number): Promise<Accepted> {
  const { state, terms } = account;
  const books = await copyBooks(account);
  let credited = new Decimal(0);
  for (let note; (note = await nextCreditNote(account, event, now));) {
    await enterCreditNote(account, books, note.data);
    credited = credited.plus(note.data.total);
  }
  await post(account, (journal) =>
    earn(journal, { through: now, hasEnded: true, at: now, drawnShare: () => undefined }),
  );
  deleteBooks(account);
  clearAlerts(account, now);
  state.uninvoiced = {};
  state.timers = [];
  new Arrears(account).review(Math.max(now, state.changedAt));
  state.closedThrough = state.deductedThrough = 0;
  state.firstActivity = NEVER;
  state.hold = state.closings = state.ended = undefined;
  state.isDiscarded = true;
  state.discardedInvoices = state.invoices;
  return { status: 'accepted', amount: credited.toFixed(terms.digits) };
}
