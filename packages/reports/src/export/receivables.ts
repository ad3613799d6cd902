// What accounts owe: by age, and entry by entry.
import { secondsOf } from '@meterline/calendar';
import { AGEING_BUCKETS, groupBy, sortedByKey, type AgeingBucket } from '@meterline/contracts';
import { ageingBucket, type InvoiceRow, type Views } from '@meterline/engine';
import { minorDigits, moneyText, sumDecimals } from '@meterline/money';
import { csv, type Cells, type Columns } from './csv.ts';

const PAGE = 1000;

const AGEING = {
  account: 'text',
  currency: 'text',
  invoices: 'number',
  oldestDueAt: 'text',
  ...(Object.fromEntries(AGEING_BUCKETS.map((bucket) => [bucket, 'number'])) as Columns<AgeingBucket>),
  total: 'number',
} as const;

const STATEMENT = {
  account: 'text',
  at: 'text',
  kind: 'text',
  reference: 'text',
  currency: 'text',
  amount: 'number',
  debt: 'number',
} as const;

async function* unpaid(views: Views, account: string | undefined): AsyncGenerator<InvoiceRow> {
  const status = ['open', 'overdue'] as const;
  if (account !== undefined) {
    const all = (await views.read(account, (view) => view.receivables())) ?? [];
    for (const one of all) if (status.some((wanted) => wanted === one.status)) yield { account, ...one };
    return;
  }
  for (let after: string | null | undefined; after !== null;) {
    const page = await views.invoices({ status, after, limit: PAGE });
    yield* page.rows;
    after = page.next;
  }
}

function ageingRow(own: readonly InvoiceRow[], now: number): Cells<keyof typeof AGEING> {
  const [{ account, currency, dueAt }] = own.toSorted((a, b) => Date.parse(a.dueAt) - Date.parse(b.dueAt)) as [
    InvoiceRow,
  ];
  const left = (some: readonly InvoiceRow[]) =>
    moneyText(sumDecimals(some.map(({ remaining }) => remaining)), minorDigits(currency));
  const aged = AGEING_BUCKETS.map((bucket) => [
    bucket,
    left(own.filter((one) => ageingBucket(one.dueAt, now) === bucket)),
  ]);
  return { account, currency, invoices: own.length, oldestDueAt: dueAt, ...Object.fromEntries(aged), total: left(own) };
}

async function* ageingRows(views: Views, account: string | undefined) {
  const rows: InvoiceRow[] = [];
  for await (const row of unpaid(views, account)) rows.push(row);
  const now = await views.now();
  yield sortedByKey(groupBy(rows, (row) => row.account)).map(([, own]) => ageingRow(own, now));
}

/** A row for each account that has invoices left to pay, with what is left by days past due. */
export const ageingCsv = (views: Views, account?: string) => csv(AGEING, ageingRows(views, account));

export interface StatementOptions {
  /** By default, every account. */
  account?: string | undefined;
  /** In seconds. */
  from?: number | undefined;
  to?: number | undefined;
}

async function* statementRows(views: Views, { account: only, from = -Infinity, to = Infinity }: StatementOptions) {
  for (const account of only === undefined ? (await views.summaries()).map((one) => one.account) : [only]) {
    const rows = await views.read(account, async (view) => {
      const { currency, entries } = await view.statement();
      const before = (time: number) => entries.filter(({ at }) => secondsOf(at) < time);
      const earlier = before(from);
      const opening = earlier
        .slice(-1)
        .map(({ debt }) => ({ at: view.terms.calendar.format(from), kind: 'opening', debt }));
      return [...opening, ...before(to).slice(earlier.length)].map((row) => ({ account, currency, ...row }));
    });
    yield rows ?? [];
  }
}

/** A row for each invoice, credit note, payment and refund, with the debt after it. What precedes `from` is one row. */
export const statementCsv = (views: Views, options: StatementOptions = {}) =>
  csv(STATEMENT, statementRows(views, options));
