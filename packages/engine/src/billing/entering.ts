// Entering a document in the books and the journal, whether it is new or a rebuild found it stored.
import { secondsOf } from '@meterline/calendar';
import { schedule } from '@meterline/collections';
import type { CreditNote, Invoice } from '@meterline/contracts';
import { loweredBy, type Bill, type PeriodBooks } from '@meterline/invoicing';
import {
  allocate,
  earn,
  packShare,
  postCreditNote,
  postInvoice,
  postReplacement,
  type Journal,
} from '@meterline/journal';
import { Decimal, Fraction } from '@meterline/money';
import { countCreditNote, historyOf, nextStoredCreditNote } from './documents.ts';
import type { Account } from './state.ts';
import { listCreditNote, post } from './stored-journal.ts';

export interface Entering {
  books: PeriodBooks;
  /** What the periods that can still change should cost, up to the last that is invoiced or is being so. */
  bills: readonly Bill[];
  /** The invoice falls due no earlier than this. */
  notBefore: number;
}

export const isCausedBy = (document: Pick<Invoice, 'cause'> | undefined, cause: Invoice['cause']) =>
  cause !== undefined && document?.cause?.source === cause.source && document.cause.id === cause.id;

/** Books what fees in advance have earned by the end of the last of `bills`. By default it is dated that period's last day. */
export function earnThrough({ terms }: Account, journal: Journal, bills: readonly Bill[], at?: number): void {
  const last = bills.at(-1);
  if (!last) return;
  const through = terms.shownPart(last.period).end;
  const drawnShare = packShare(terms, ({ balanceKey }) => last.drawn.get(balanceKey) ?? Fraction.ZERO);
  earn(journal, { through, hasEnded: through >= terms.end, at: at ?? through - 1, drawnShare });
}

/** What it gives back for earlier periods has lowered the debt already, so the rest is what falls due. */
function postDebt(account: Account, journal: Journal, invoice: Invoice, { bills, notBefore }: Entering): void {
  const rest = new Decimal(invoice.total).minus(loweredBy(account.terms, invoice));
  const fallsDueLater = invoice.payment === 'invoice' && rest.gt(0);
  const linesAt = (instant: number) =>
    bills.find(({ period }) => period.start <= instant && instant < period.end)?.lines ?? [];
  postInvoice(journal, invoice, { notYetDue: fallsDueLater ? rest.toFixed() : undefined, linesAt });
  allocate(journal, secondsOf(invoice.issuedAt), invoice.reference);
  if (fallsDueLater)
    schedule(account.state, {
      kind: 'due',
      at: Math.max(secondsOf(invoice.dueAt), notBefore),
      invoice: invoice.number,
    });
}

/** Its credit note, if it has one, is stored and is entered with it. */
async function enterReplacement(
  account: Account,
  invoice: Invoice,
  replaces: number,
  entering: Entering,
): Promise<void> {
  const [history, next] = await Promise.all([historyOf(account), nextStoredCreditNote(account)]);
  const note = next && isCausedBy(next.data, invoice.cause) && next.data.invoice === replaces ? next.data : undefined;
  const old = history.invoices[replaces - 1] as Invoice;
  entering.books.supersedeCredits(old, history.partsOf(old));
  entering.books.enterReplacement(invoice);
  const restated = history.replacing(old, note).restatedBy(invoice);
  await post(account, (journal) => {
    postReplacement(journal, { old, earlierNotes: history.notesOf(old), note, invoice, restated });
    postDebt(account, journal, invoice, entering);
    const closed = entering.bills.filter(({ period }) => entering.books.isClosed(period));
    earnThrough(account, journal, closed, secondsOf(invoice.issuedAt));
  });
  if (!note) return;
  countCreditNote(account, note);
  await listCreditNote(account, note);
}

export async function enterInvoice(account: Account, invoice: Invoice, entering: Entering): Promise<void> {
  if (invoice.replaces !== undefined) await enterReplacement(account, invoice, invoice.replaces, entering);
  else {
    entering.books.enter(invoice);
    await post(account, (journal) => postDebt(account, journal, invoice, entering));
  }
  account.state.invoices = invoice.number;
}

export async function enterCreditNote(account: Account, books: PeriodBooks, note: CreditNote): Promise<void> {
  const history = await historyOf(account);
  const invoice = history.invoices[note.invoice - 1] as Invoice;
  books.enterCredit(invoice, history.credited(invoice), history.split(invoice, new Decimal(note.total)));
  await post(account, (journal) => {
    postCreditNote(journal, note, invoice, history.notesOf(invoice));
    allocate(journal, secondsOf(note.issuedAt), note.reference);
  });
  countCreditNote(account, note);
  await listCreditNote(account, note);
}
