// All accounts' invoices and credit notes, a page at a time, from the shards' registers.
import {
  MARKS_PER_FIELD,
  MONTHS,
  REGISTER,
  creditNoteRowField,
  invoiceRowField,
  markOf,
  marksField,
  monthCodec,
  type CreditNoteRow,
  type InvoiceRow,
  type MonthSums,
} from '@meterline/journal';
import { compareText, type InvoiceStatus } from '@meterline/contracts';
import { Workspace, json, type Reader } from '@meterline/state';

export interface PageQuery {
  /** Such as `2026-01`: the month in which an invoice's period starts, or of a credit note's date. */
  period?: string | undefined;
  /** The `next` of the page before. */
  after?: string | undefined;
  limit: number;
}

export interface InvoiceQuery extends PageQuery {
  /** Any of these. */
  status?: InvoiceStatus | readonly InvoiceStatus[] | undefined;
}

/** Latest month first; within a month, shard by shard in the order of issue. */
export interface Page<Row> {
  rows: Row[];
  /** On all pages together. */
  count: number;
  next: string | null;
}

/** One month of one shard. */
export interface Volume {
  month: string;
  shard: number;
  sums: MonthSums;
  workspace: Workspace;
}

/** What `after` must look like. */
const CURSOR = /^(\d{4}-\d\d)\.(\d+)\.(\d+)$/;

const inOrder = (a: Pick<Volume, 'month' | 'shard'>, b: Pick<Volume, 'month' | 'shard'>) =>
  compareText(b.month, a.month) || a.shard - b.shard;

export async function volumes(shards: readonly Reader[], month?: string): Promise<Volume[]> {
  const read = async (reader: Reader, shard: number) => {
    const workspace = new Workspace(reader);
    const months = await workspace.readAll(MONTHS, monthCodec, month === undefined ? undefined : [month]);
    return [...months].map(([name, sums]) => ({ month: name, shard, sums, workspace }));
  };
  return (await Promise.all(shards.map(read))).flat().sort(inOrder);
}

interface Listing {
  count(sums: MonthSums): number;
  /** The places of a volume that are listed, from `first` on. */
  places(volume: Volume, first: number): AsyncIterable<number> | Iterable<number>;
  field(month: string, place: number): string;
}

async function page<Row>(
  shards: readonly Reader[],
  { period, after, limit }: PageQuery,
  listing: Listing,
): Promise<Page<Row>> {
  const [, month = '9999', shard = '0', place = '0'] = CURSOR.exec(after ?? '') ?? [];
  if (after !== undefined && month === '9999')
    throw new RangeError(`${JSON.stringify(after)} is not the "next" of a page`);
  const all = (await volumes(shards, period)).filter(({ sums }) => listing.count(sums) > 0);
  const found: Page<Row> = { rows: [], count: all.reduce((sum, { sums }) => sum + listing.count(sums), 0), next: null };
  for (const volume of all) {
    const order = inOrder(volume, { month, shard: Number(shard) });
    if (order < 0) continue;
    const fields: string[] = [];
    for await (const at of listing.places(volume, order === 0 ? Number(place) : 0)) {
      if (found.rows.length + fields.length >= limit) found.next = [volume.month, volume.shard, at].join('.');
      if (found.next) break;
      fields.push(listing.field(volume.month, at));
    }
    for (const row of await volume.workspace.loadMany(REGISTER, fields, json<Row>())) if (row) found.rows.push(row);
    if (found.next) break;
  }
  return found;
}

function* range(first: number, end: number): Generator<number> {
  for (let at = first; at < end; at++) yield at;
}

export function listInvoices(shards: readonly Reader[], query: InvoiceQuery): Promise<Page<InvoiceRow>> {
  const wanted = query.status === undefined ? undefined : [...new Set([query.status].flat())];
  async function* marked({ month, sums, workspace }: Volume, first: number, marks: string[]) {
    for (let start = first - (first % MARKS_PER_FIELD); start < sums.invoices; start += MARKS_PER_FIELD) {
      const text = (await workspace.load(REGISTER, marksField(month, start), json<string>())) ?? '';
      for (const at of range(Math.max(first, start), start + text.length))
        if (marks.includes(text.charAt(at - start))) yield at;
    }
  }
  return page(shards, query, {
    count: ({ invoices, statuses }) => wanted?.reduce((sum, status) => sum + statuses[status], 0) ?? invoices,
    places: (volume, first) =>
      wanted ? marked(volume, first, wanted.map(markOf)) : range(first, volume.sums.invoices),
    field: invoiceRowField,
  });
}

export const listCreditNotes = (shards: readonly Reader[], query: PageQuery): Promise<Page<CreditNoteRow>> =>
  page(shards, query, {
    count: ({ creditNotes }) => creditNotes,
    places: ({ sums }, first) => range(first, sums.creditNotes),
    field: creditNoteRowField,
  });
