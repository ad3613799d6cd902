// Every account's invoices and credit notes as one list, over the registers that month-close keeps.
import { compareText, type InvoiceStatus } from '@meterline/contracts';
import type { DocumentPage, DocumentRow } from '@meterline/contracts/responses';
import type { Page, Views } from '@meterline/engine';
import type { Backend } from '../backends/backend.ts';
import { cachedBy } from '../cached.ts';
import { Problem } from '../problem.ts';

export interface Selection {
  kind: DocumentRow['kind'] | 'all';
  period?: string | undefined;
  /** Credit notes have no status, so giving one leaves them out. */
  status?: InvoiceStatus[] | undefined;
}

export interface DocumentQuery extends Selection {
  currency?: string | undefined;
  search?: string | undefined;
  sort?: keyof typeof ORDERS | undefined;
  order: 'asc' | 'desc';
}

type Kind = DocumentRow['kind'];

const ROWS_PER_READ = 2000;
/** A selection of up to this many documents is read anew for each request. A larger one is cached. */
const ROWS_UNCACHED = 5000;
/** Searching and sorting hold the selection in memory, so they refuse one that is larger than this. */
const MOST_ROWS = 500_000;
const SELECTIONS_KEPT = 3;

/** The sort keys. Amounts become doubles only to be compared. */
const ORDERS = {
  date: (row: DocumentRow) => Date.parse(row.issuedAt),
  total: (row: DocumentRow) => Number(row.total),
  remaining: (row: DocumentRow) => (row.kind === 'invoice' ? Number(row.remaining) : 0),
  account: (row: DocumentRow) => row.account,
};

const kindsOf = ({ kind, status }: Selection): Kind[] =>
  (['credit_note', 'invoice'] as const).filter((one) => [one, 'all'].includes(kind) && (!status || one === 'invoice'));

async function pageOf(
  views: Views,
  kind: Kind,
  { period, status }: Selection,
  limit: number,
  after?: string,
): Promise<Page<DocumentRow>> {
  const page = await (kind === 'invoice'
    ? views.invoices({ period, status, after, limit })
    : views.creditNotes({ period, after, limit }));
  return { ...page, rows: page.rows.map((row) => ({ kind, ...row }) as DocumentRow) };
}

async function countOf(views: Views, selection: Selection): Promise<number> {
  const pages = await Promise.all(kindsOf(selection).map((kind) => pageOf(views, kind, selection, 1)));
  return pages.reduce((sum, { count }) => sum + count, 0);
}

/** In the registers' own order: the latest month first, with its credit notes before its invoices. */
async function inOwnOrder(
  views: Views,
  selection: Selection,
  limit: number,
  cursor?: string,
): Promise<Omit<DocumentPage, 'total'>> {
  const [fromMonth = '9999', fromKind, fromPlace] = cursor?.split('~') ?? [];
  const months = new Set((await views.finance(selection.period)).map(({ period }) => period));
  const documents: DocumentRow[] = [];
  for (const period of [...months].filter((month) => month <= fromMonth)) {
    for (const kind of kindsOf(selection)) {
      if (period === fromMonth && kind === 'credit_note' && fromKind === 'invoice') continue;
      const after = period === fromMonth && kind === fromKind ? fromPlace : undefined;
      const { rows, next } = await pageOf(views, kind, { ...selection, period }, limit - documents.length, after);
      documents.push(...rows);
      if (next) return { documents, next: [period, kind, next].join('~') };
    }
  }
  return { documents, next: null };
}

async function* batchesOf(views: Views, selection: Selection): AsyncGenerator<DocumentRow[]> {
  for (let cursor: string | null | undefined; cursor !== null;) {
    const { documents, next } = await inOwnOrder(views, selection, ROWS_PER_READ, cursor);
    yield documents;
    cursor = next;
  }
}

async function readAll(views: Views, selection: Selection): Promise<DocumentRow[]> {
  const batches: DocumentRow[][] = [];
  for await (const batch of batchesOf(views, selection)) batches.push(batch);
  return batches.flat();
}

function matching(rows: readonly DocumentRow[], { currency, search = '' }: DocumentQuery): DocumentRow[] {
  const part = search.toLowerCase();
  const has = (text: string) => text.toLowerCase().includes(part);
  return rows.filter(
    (row) => row.currency === (currency ?? row.currency) && (!part || has(row.account) || has(row.reference)),
  );
}

function sorted(rows: DocumentRow[], { sort, order }: DocumentQuery): DocumentRow[] {
  if (!sort) return rows;
  const sign = order === 'asc' ? 1 : -1;
  const keyed = rows.map((row) => ({ row, key: ORDERS[sort](row) }));
  keyed.sort(({ key: a }, { key: b }) => sign * (typeof a === 'string' ? compareText(a, String(b)) : a - Number(b)));
  return keyed.map(({ row }) => row);
}

export class DocumentList {
  private readonly kept = cachedBy((selection: Selection) => readAll(this.backend.views, selection), SELECTIONS_KEPT);

  constructor(private readonly backend: Backend) {}

  async page(query: DocumentQuery, limit: number, cursor: string | undefined): Promise<DocumentPage> {
    const { views } = this.backend;
    const isPlain = !query.sort && !query.search && !query.currency;
    if (cursor !== undefined && cursor.includes('~') !== isPlain)
      throw new Problem(400, 'cursor must be the "next" of a page of the same query');
    if (isPlain) return { ...(await inOwnOrder(views, query, limit, cursor)), total: await countOf(views, query) };
    const rows = sorted(matching(await this.all(query), query), query);
    const [start, end] = [Number(cursor ?? 0), Number(cursor ?? 0) + limit];
    return { documents: rows.slice(start, end), total: rows.length, next: end < rows.length ? String(end) : null };
  }

  /** Every matching document, in batches. Only a sorted list is held in memory whole. */
  async batches(query: DocumentQuery): Promise<AsyncIterable<DocumentRow[]> | DocumentRow[][]> {
    if (query.sort) return [sorted(matching(await this.all(query), query), query)];
    const source = batchesOf(this.backend.views, query);
    return (async function* () {
      for await (const batch of source) yield matching(batch, query);
    })();
  }

  async all({ kind, period, status }: Selection): Promise<DocumentRow[]> {
    const [{ views }, selection] = [this.backend, { kind, period, status }];
    const count = await countOf(views, selection);
    if (count > MOST_ROWS)
      throw new Problem(400, `${count} documents are too many to search or sort: give a period or a status`);
    return count <= ROWS_UNCACHED ? readAll(views, selection) : this.kept(selection);
  }
}
