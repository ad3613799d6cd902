// What is stored of an account's periods.
import { accountKey, type Codec, type Workspace } from '@meterline/state';
import { packTotals, unpackTotals, type PackedTotal, type Terms } from '@meterline/terms';
import { PeriodBooks, type Books, type PeriodBook } from './period-books.ts';

export type { Books };

/** The key of all that month-close stores about one account. */
export const booksKey = (account: string) => accountKey('books', account);
const BOOKS = 'books';

type StoredBooks = Omit<Books, 'periods'> & { periods: (Omit<PeriodBook, 'usage'> & { usage: PackedTotal[] })[] };

const booksCodec: Codec<Books> = {
  encode: (books) =>
    JSON.stringify({ ...books, periods: books.periods.map((book) => ({ ...book, usage: packTotals(book.usage) })) }),
  decode(text) {
    const books = JSON.parse(text) as StoredBooks;
    return { ...books, periods: books.periods.map((book) => ({ ...book, usage: unpackTotals(book.usage) })) };
  },
};

export interface BooksOwner {
  readonly name: string;
  readonly terms: Terms;
  readonly workspace: Workspace;
  /** `closedThrough` is the end of the latest period that is invoiced, or 0. */
  readonly state: { readonly closedThrough: number };
}

async function load({ workspace, name, terms, state }: BooksOwner): Promise<PeriodBooks> {
  const stored = await workspace.load(booksKey(name), BOOKS, booksCodec);
  return new PeriodBooks(stored ?? { finalBefore: 0, drawn: [], periods: [] }, terms, state);
}

/** What is done to them is stored. */
export async function openBooks(owner: BooksOwner): Promise<PeriodBooks> {
  const books = await load(owner);
  owner.workspace.put(booksKey(owner.name), BOOKS, books.stored, booksCodec);
  return books;
}

export const deleteBooks = ({ workspace, name }: BooksOwner) => workspace.delete(booksKey(name), BOOKS);

/** A copy that is not stored, on which usage that is not settled can be laid. */
export const copyBooks = async (owner: BooksOwner) => (await load(owner)).copy();
