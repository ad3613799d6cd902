// The journal, and the accountant's reports that are made from it.
import { Readable } from 'node:stream';
import { DeferredRevenue, JournalPage, Revenue, TrialBalance } from '@meterline/contracts/responses';
import { dateOf } from '@meterline/journal';
import * as reports from '@meterline/reports';
import { z } from 'zod';
import { cursor, dateOrTime, limit, newestFirst, numberedQuery } from './parameters.ts';
import { nameFile, readAccount, route, type Call } from './route.ts';

/** A page of all accounts' entries reads no more accounts than this, however few entries they have. */
const ACCOUNTS_PER_PAGE = 200;

const entryRange = z.strictObject({
  from: dateOrTime('Only the entries from then on.'),
  to: dateOrTime('Only those before then.'),
});

const monthRange = z.strictObject({
  from: dateOrTime('Only the months whose first day is this one or later.'),
  to: dateOrTime('Only those whose first day is before this one.'),
});

const allEntriesQuery = entryRange.extend({ limit: limit(100, 1000), cursor: cursor(/^\d{1,9}\.[\w-]+$/) });

/** Oldest first. */
async function entriesOf({ backend, query }: Call<reports.BookRange>, account: string) {
  const found: JournalPage['entries'] = [];
  for await (const { entries } of reports.journalsOf(backend.views, { ...query, account }))
    for (const entry of entries) found.push({ account, ...entry, date: dateOf(entry) });
  return found;
}

/** A cursor is the number of the last entry that was given, a dot, and its account's name in base64url. */
async function pageOfAllEntries(call: Call<z.infer<typeof allEntriesQuery>>): Promise<JournalPage> {
  const [lastNumber = '0', encodedName = ''] = call.query.cursor?.split('.') ?? [];
  const resumed = Buffer.from(encodedName, 'base64url').toString();
  const { names, hasMore } = await call.caches.accounts.page({ after: resumed, limit: ACCOUNTS_PER_PAGE });
  const entries: JournalPage['entries'] = [];
  let next = null;
  for (const account of resumed ? [resumed, ...names] : names) {
    const given = account === resumed ? Number(lastNumber) : 0;
    const unread = (await entriesOf(call, account)).filter(({ number }) => number > given);
    const taken = unread.slice(0, call.query.limit - entries.length);
    entries.push(...taken);
    next = `${taken.at(-1)?.number ?? given}.${Buffer.from(account).toString('base64url')}`;
    if (taken.length < unread.length) return { entries, next };
  }
  return { entries, next: hasMore ? next : null };
}

const JOURNAL_FORMATS = [
  { returns: 'csv', idEnding: '', title: 'as CSV', file: 'journal.csv', write: reports.journalCsv },
  {
    returns: 'hledger',
    idEnding: 'ForHledger',
    title: 'for hledger',
    file: 'books.journal',
    write: reports.journalHledger,
  },
] as const;

const journalExports = JOURNAL_FORMATS.flatMap(({ returns, idEnding, title, file, write }) => [
  route({
    id: `exportJournal${idEnding}`,
    path: `/accounts/{account}/journal.${returns}`,
    summary: `Export the account's journal ${title}`,
    query: entryRange,
    returns,
    async handle(call) {
      const { account } = await readAccount(call, ({ name }) => ({ account: name }));
      nameFile(call, file);
      return Readable.from(write(reports.journalsOf(call.backend.views, { ...call.query, account })));
    },
  }),
  route({
    id: `exportAllJournals${idEnding}`,
    path: `/journal.${returns}`,
    summary: `Export all accounts' journals ${title}`,
    query: entryRange,
    atOnce: 4,
    returns,
    handle(call) {
      const journals = reports.journalsOf(call.backend.views, call.query);
      nameFile(call, file);
      return Readable.from(write(journals));
    },
  }),
]);

interface MonthlyReport<Row> {
  id: string;
  name: string;
  about: string;
  returns: z.ZodType<{ rows: Row[] }>;
  rowsOf(...given: Parameters<typeof reports.trialBalance>): Row[];
  csvOf(rows: Row[]): AsyncIterable<string>;
}

/** One route for JSON, and one for CSV. */
function monthlyRoutes<Row>({ id, name, about, returns, rowsOf, csvOf }: MonthlyReport<Row>) {
  const read = async ({ backend, query }: Call<reports.BookRange>) => rowsOf(await backend.views.ledgerMonths(), query);
  return [
    route({
      id: `get${id}`,
      path: `/finance/${name}`,
      summary: `Read ${about}, by month and currency`,
      query: monthRange,
      atOnce: 16,
      returns,
      handle: async (call) => ({ rows: await read(call) }),
    }),
    route({
      id: `export${id}`,
      path: `/finance/${name}.csv`,
      summary: `Export ${about}, by month and currency`,
      query: monthRange,
      atOnce: 16,
      returns: 'csv',
      async handle(call) {
        const rows = await read(call);
        nameFile(call, `${name}.csv`);
        return Readable.from(csvOf(rows));
      },
    }),
  ];
}

export const bookRoutes = [
  route({
    id: 'listJournalEntries',
    path: '/accounts/{account}/journal',
    summary: "List the account's journal entries, the last posted first",
    query: entryRange.extend(numberedQuery.shape),
    returns: JournalPage,
    async handle(call) {
      const { account } = await readAccount(call, ({ name }) => ({ account: name }));
      const { items, next } = newestFirst(await entriesOf(call, account), call.query);
      return { entries: items, next };
    },
  }),
  route({
    id: 'listAllJournalEntries',
    path: '/journal',
    summary: "List all accounts' journal entries, by account and in the order of posting",
    query: allEntriesQuery,
    atOnce: 8,
    returns: JournalPage,
    handle: pageOfAllEntries,
  }),
  ...journalExports,
  ...monthlyRoutes({
    id: 'TrialBalance',
    name: 'trial-balance',
    about: 'the trial balance',
    returns: TrialBalance,
    rowsOf: reports.trialBalance,
    csvOf: reports.trialBalanceCsv,
  }),
  ...monthlyRoutes({
    id: 'Revenue',
    name: 'revenue',
    about: 'the revenue of each SKU',
    returns: Revenue,
    rowsOf: reports.revenueBySku,
    csvOf: reports.revenueCsv,
  }),
  ...monthlyRoutes({
    id: 'DeferredRevenue',
    name: 'deferred-revenue',
    about: 'deferred revenue from opening to closing balance',
    returns: DeferredRevenue,
    rowsOf: reports.deferredRevenue,
    csvOf: reports.deferredRevenueCsv,
  }),
];
