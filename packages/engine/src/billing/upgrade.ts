// Carries out, for one account, what the migrations say of an earlier format.
import { Arrears, schedule } from '@meterline/collections';
import { booksKey, openBooks } from '@meterline/invoicing';
import type { Movement } from '@meterline/journal';
import {
  EARLIER_RECEIVABLES,
  duesByInvoice,
  journalFromHistory,
  summedMovements,
  upgradeBooks,
  type EarlierMoney,
  type EarlierReceivables,
} from '@meterline/migrations';
import { json } from '@meterline/state';
import type { CatalogRevision, ReceivedMoney } from '@meterline/terms';
import { storeVerdict } from './commands/verdicts.ts';
import { allDocuments } from './documents.ts';
import type { Account } from './state.ts';
import { listCreditNote, readBalances, replaceJournal } from './stored-journal.ts';

/** Gives the account a journal that has the same balance, and books in which today's rules change nothing. */
export async function openJournal(
  account: Account,
  money: EarlierMoney,
  catalogs: readonly CatalogRevision[],
  now: number,
) {
  const { name, state, terms, workspace } = account;
  const [{ invoices, notes }, books, receivables] = await Promise.all([
    allDocuments(account),
    openBooks(account),
    workspace.load(booksKey(name), EARLIER_RECEIVABLES, json<EarlierReceivables>()),
  ]);
  const { firstActivity, closedThrough } = state;
  state.uninvoiced = upgradeBooks(books, { terms, catalogs, firstActivity, closedThrough, invoices, money });
  const notYetDue = new Map<number, string>();
  for (const [invoice, { at, amount }] of duesByInvoice(money, invoices)) {
    schedule(state, { kind: 'due', at, invoice });
    notYetDue.set(invoice, amount);
  }
  const movements = summedMovements(money, receivables?.named ?? {}, now);
  const journal = journalFromHistory(terms, { invoices, notes, movements, notYetDue });
  await replaceJournal(account, journal, (state.registered && receivables?.invoices) || []);
  if (!state.registered) for (const note of notes) await listCreditNote(account, note);
  if (receivables) workspace.delete(booksKey(name), EARLIER_RECEIVABLES);
  Object.assign(state, { registered: true, earlierMoney: undefined });
  new Arrears(account).review(Math.max(now, state.changedAt));
}

/** Writes the journal again with each payment and refund that windowing has received, in place of their sum. */
export async function listPayments(account: Account, received: readonly ReceivedMoney[]): Promise<void> {
  const { state, terms } = account;
  const [{ invoices, notes }, balances] = await Promise.all([allDocuments(account), readBalances(account)]);
  const movements = received.flatMap(({ kind, id, time, amount = '0', invoice }): Movement[] =>
    kind === 'payment' || kind === 'refund' ? [{ kind, id, time, amount, invoice }] : [],
  );
  const notYetDue = new Map(
    balances.invoices.flatMap((one) => (one.notYetDue === undefined ? [] : [[one.number, one.notYetDue]])),
  );
  await replaceJournal(account, journalFromHistory(terms, { invoices, notes, movements, notYetDue }));
  // Those that are dated ahead are in the journal now, and only arrears still wait for them.
  for (const { at, event } of state.commands) {
    if (event.kind === 'payment' || event.kind === 'refund')
      schedule(state, { kind: event.kind, at, amount: event.amount });
  }
  state.commands = state.commands.filter(({ event }) => event.kind === 'credit');
  const hasNoNote = ({ kind, source, id }: ReceivedMoney) => {
    const isCause = (cause: { source: string; id: string }) => cause.source === source && cause.id === id;
    return kind === 'credit' && !notes.some(({ cause }) => isCause(cause));
  };
  for (const event of received) {
    const waiting = state.commands.find((one) => one.event.source === event.source && one.event.id === event.id);
    if (!hasNoNote(event)) storeVerdict(account, event, { status: 'accepted' });
    else if (waiting) storeVerdict(account, event, { status: 'waiting' });
    else
      storeVerdict(account, event, {
        status: 'refused',
        kind: 'conflict',
        reason: 'it was rejected before the upgrade',
      });
  }
  state.paymentsUnlisted = undefined;
}
