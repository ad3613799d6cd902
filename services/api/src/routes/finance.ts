// The routes that tell of all accounts' money.
import { Readable } from 'node:stream';
import { INVOICE_STATUSES, groupBy, sortedByKey, type InvoiceStatus } from '@meterline/contracts';
import { DocumentPage, DraftPage, Finance, LargestAccounts } from '@meterline/contracts/responses';
import { isFlagged, type CheckedDraft } from '@meterline/engine';
import { minorDigits, sumDecimals } from '@meterline/money';
import { ageingCsv, csv } from '@meterline/reports';
import { z } from 'zod';
import { cursor, flag, limit, text } from './parameters.ts';
import { nameFile, route, type Call } from './route.ts';

const month = (description: string) =>
  z
    .string()
    .regex(/^2\d{3}-(0[1-9]|1[0-2])$/, 'must be a month, such as 2026-01')
    .optional()
    .describe(description);

const currency = z
  .string()
  .regex(/^[A-Z]{3}$/, 'must be a code such as USD')
  .optional();
const STATUS = `(${INVOICE_STATUSES.join('|')})`;

const documentQuery = z.strictObject({
  kind: z.enum(['invoice', 'credit_note', 'all'], 'must be invoice, credit_note or all').default('invoice'),
  period: month("The month in which an invoice's period starts, or of a credit note's date."),
  status: z
    .string()
    .regex(RegExp(`^${STATUS}(,${STATUS})*$`), `must be ${INVOICE_STATUSES.join(', ')}, or several with commas`)
    .transform((given) => given.split(',') as InvoiceStatus[])
    .optional(),
  currency,
  search: text('A part of the account or the reference, in any case.'),
  sort: z
    .enum(['date', 'total', 'remaining', 'account'], 'must be date, total, remaining or account')
    .optional()
    .describe('By default, the latest month first.'),
  order: z.enum(['asc', 'desc'], 'must be asc or desc').default('desc'),
});

const DOCUMENT_COLUMNS = {
  kind: 'text',
  account: 'text',
  number: 'number',
  reference: 'text',
  issuedAt: 'text',
  periodStart: 'text',
  periodEnd: 'text',
  dueAt: 'text',
  currency: 'text',
  total: 'number',
  credited: 'number',
  paid: 'number',
  remaining: 'number',
  status: 'text',
  invoiceReference: 'text',
  reason: 'text',
  writtenOff: 'number',
  replaces: 'number',
  replacedBy: 'number',
} as const;

const draftQuery = z.strictObject({
  state: z.enum(['ended', 'open'], 'must be ended or open').optional().describe('An ended period waits for its close.'),
  flagged: flag('Only those that are held, or in which something looks wrong.'),
  currency,
  limit: limit(50, 1000),
  cursor: cursor(/^\d{1,9}$/),
});

async function listDrafts({ caches, query }: Call<z.infer<typeof draftQuery>>): Promise<DraftPage> {
  const [{ bills, ...progress }, codesOf] = await Promise.all([caches.drafts.read(), caches.problems.codesByAccount()]);
  const totals = sortedByKey(groupBy(bills, (bill) => `${bill.currency} ${bill.state}`)).map(([, group]) => {
    const [{ currency, state }] = group;
    const total = sumDecimals(group.map((bill) => bill.total)).toFixed(minorDigits(currency));
    return { currency, state, accounts: group.length, total };
  });
  // The row's `hold` tells of a hold for as long as it lasts. Its warning would go on flagging the account after that.
  const problemsOf = ({ account, periodStart }: CheckedDraft) =>
    codesOf(account, periodStart).filter((code) => code !== 'invoice_held');
  const rows = bills
    .filter((bill) => bill.state === (query.state ?? bill.state) && bill.currency === (query.currency ?? bill.currency))
    .map((bill) => ({ ...bill, problems: problemsOf(bill) }))
    .map((row) => ({ row, held: row.hold !== null, flagged: isFlagged(row), size: Number(row.total) }))
    .filter(({ flagged }) => flagged || !query.flagged)
    .sort((a, b) => Number(b.held) - Number(a.held) || Number(b.flagged) - Number(a.flagged) || b.size - a.size);
  const [start, end] = [Number(query.cursor ?? 0), Number(query.cursor ?? 0) + query.limit];
  const drafts = rows.slice(start, end).map(({ row }) => row);
  return { ...progress, totals, drafts, total: rows.length, next: end < rows.length ? String(end) : null };
}

export const financeRoutes = [
  route({
    id: 'listAllInvoices',
    path: '/invoices',
    summary: "List all accounts' invoices with their status and what is left to pay, and credit notes",
    query: documentQuery.extend({
      limit: limit(50, 1000),
      cursor: cursor(/^(\d{1,9}|\d{4}-\d\d~\w+~\d{4}-\d\d\.\d+\.\d+)$/),
    }),
    atOnce: 16,
    returns: DocumentPage,
    handle: ({ caches, query }) => caches.documents.page(query, query.limit, query.cursor),
  }),
  route({
    id: 'exportInvoices',
    path: '/invoices.csv',
    summary: 'Export that list whole',
    query: documentQuery,
    atOnce: 4,
    returns: 'csv',
    async handle(call) {
      const batches = await call.caches.documents.batches(call.query);
      nameFile(call, 'invoices.csv');
      return Readable.from(csv(DOCUMENT_COLUMNS, batches));
    },
  }),
  route({
    id: 'getFinance',
    path: '/finance',
    summary: 'Read what was billed by month, currency and SKU, and what is outstanding by age',
    query: z.strictObject({ period: month('Only this month. The ageing is always of everything.') }),
    returns: Finance,
    async handle({ backend: { views }, query }) {
      const [months, ageing] = await Promise.all([views.finance(query.period), views.ageing()]);
      return { months, ageing };
    },
  }),
  route({
    id: 'listLargestAccounts',
    path: '/finance/accounts',
    summary: "List a month's largest accounts, and the largest changes against the month before",
    query: z.strictObject({ period: month('By default, the latest with invoices.'), limit: limit(10, 100) }),
    atOnce: 8,
    returns: LargestAccounts,
    async handle({ backend, caches, query }) {
      const period = query.period ?? (await backend.views.finance()).find(({ invoices }) => invoices > 0)?.period;
      return period ? caches.largest({ period, limit: query.limit }) : { period: null, previous: null, currencies: [] };
    },
  }),
  route({
    id: 'exportAgeing',
    path: '/ageing.csv',
    summary: 'Export what each account has left to pay, by days past due',
    atOnce: 4,
    returns: 'csv',
    handle(call) {
      const { views } = call.backend;
      nameFile(call, 'ageing.csv');
      return Readable.from(ageingCsv(views));
    },
  }),
  route({
    id: 'listDrafts',
    path: '/drafts',
    summary: 'List the bills that are not invoiced yet, the held ones first, then those in which something looks wrong',
    query: draftQuery,
    atOnce: 16,
    returns: DraftPage,
    handle: listDrafts,
  }),
];
