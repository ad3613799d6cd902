// The accounts' journals, as CSV.
import { secondsOf } from '@meterline/calendar';
import { compareText } from '@meterline/contracts';
import { accountNames, type Views } from '@meterline/engine';
import { dateOf, ledgerMonthsOfEntries, type JournalEntry, type LedgerMonth } from '@meterline/journal';
import type { Stream } from '../explain/types.ts';
import { csv, mapped } from '../export/csv.ts';

/** From `from` to just before `to`. Each is an RFC 3339 time, or a date on each account's own wall clock. */
export interface BookRange {
  from?: string | undefined;
  to?: string | undefined;
}

export interface BookSelection extends BookRange {
  /** By default, every account. */
  account?: string | undefined;
}

export interface AccountJournal {
  account: string;
  entries: readonly JournalEntry[];
}

const COLUMNS = {
  date: 'text',
  entry: 'number',
  account: 'text',
  ledger: 'text',
  debit: 'number',
  credit: 'number',
  currency: 'text',
  reference: 'text',
} as const;

const isBefore = (entry: JournalEntry, bound: string) =>
  bound.length > 10 ? secondsOf(entry.at) < secondsOf(bound) : dateOf(entry) < bound;

/** One account at a time, in the order of their names. An entry that moves nothing is left out. */
export async function* journalsOf(
  views: Views,
  { account: only, from, to }: BookSelection = {},
): AsyncGenerator<AccountJournal> {
  const isWanted = (entry: JournalEntry) =>
    entry.postings.length > 0 &&
    (from === undefined || !isBefore(entry, from)) &&
    (to === undefined || isBefore(entry, to));
  for (const account of only === undefined ? (await accountNames(views)).sort(compareText) : [only]) {
    const entries = await views.read(account, (view) => view.journal());
    yield { account, entries: entries?.filter(isWanted) ?? [] };
  }
}

/** The debits and credits by month of one account, or of all. */
export async function ledgerMonthsOf(views: Views, account?: string): Promise<LedgerMonth[]> {
  if (account === undefined) return views.ledgerMonths();
  return ledgerMonthsOfEntries((await views.read(account, (view) => view.journal())) ?? []);
}

const postingRows = ({ account, entries }: AccountJournal) =>
  entries.flatMap((entry) => {
    const { number, currency, reference } = entry;
    return entry.postings.map(({ ledger, amount }) => ({
      ...{ date: dateOf(entry), entry: number, account, ledger, currency, reference },
      ...(amount.startsWith('-') ? { credit: amount.slice(1) } : { debit: amount }),
    }));
  });

/** A row for each posting. The rows of one `account` and `entry` balance. */
export const journalCsv = (journals: Stream<AccountJournal>) => csv(COLUMNS, mapped(journals, postingRows));
