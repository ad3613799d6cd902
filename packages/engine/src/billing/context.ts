import type { OutputEvent } from '@meterline/contracts';
import type { Workspace } from '@meterline/state';
import type { Terms } from '@meterline/terms';
import { BOOKS, booksCodec, booksKey, newBooks, type Ledger } from './documents.ts';
import { PeriodBooks } from './period-books.ts';

/** One account, as the parts of month-close see it. */
export interface Account {
  readonly name: string;
  readonly ledger: Ledger;
  readonly terms: Terms;
  readonly workspace: Workspace;
  emit(event: OutputEvent): void;
}

/** The same, for those that only read. */
export type ReadAccount = Omit<Account, 'emit'>;

const loadBooks = async ({ workspace, name }: ReadAccount) =>
  (await workspace.load(booksKey(name), BOOKS, booksCodec)) ?? newBooks();

/** What is done to them is stored. */
export async function openBooks(account: Account): Promise<PeriodBooks> {
  const books = await loadBooks(account);
  account.workspace.put(booksKey(account.name), BOOKS, books, booksCodec);
  return new PeriodBooks(books, account.terms, account.ledger);
}

/** A copy, on which usage that is not settled can be laid. */
export async function copyBooks(account: ReadAccount): Promise<PeriodBooks> {
  const books = await loadBooks(account);
  return new PeriodBooks(
    { ...books, periods: books.periods.map((book) => ({ ...book })) },
    account.terms,
    account.ledger,
  );
}
