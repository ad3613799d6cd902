import { compareText } from '@meterline/contracts';
import { z } from 'zod';
import type { AccountPage, AccountSummary, ArrearsPage, Balance } from '../responses.ts';
import { cursor, limit, newestFirst, numberedQuery, text } from './parameters.ts';
import { readAccount, route, type Call } from './route.ts';

async function visibleAccounts({ caller, backend, summaries }: Call): Promise<AccountSummary[]> {
  if (caller.account === undefined) return summaries();
  const own = await backend.views.read(caller.account, (view) => view.summary());
  return own ? [own] : [];
}

export const accountRoutes = [
  route({
    id: 'listAccounts',
    path: '/accounts',
    summary: 'List accounts by name',
    admitsTied: true,
    query: z.strictObject({
      search: text('A part of the name, in any case.'),
      status: z.enum(['good', 'grace', 'frozen', 'released'], 'must be good, grace, frozen or released').optional(),
      limit: limit(50, 1000),
      cursor: cursor(/^[\w-]+$/),
    }),
    returns: 'AccountPage',
    async handle(call): Promise<AccountPage> {
      const { query } = call;
      const search = query.search?.toLowerCase();
      const after = Buffer.from(query.cursor ?? '', 'base64url').toString();
      const page: AccountPage = {
        accounts: [],
        total: 0,
        counts: { good: 0, grace: 0, frozen: 0, released: 0 },
        next: null,
      };
      let last = '';
      for (const summary of await visibleAccounts(call)) {
        if (search && !summary.account.toLowerCase().includes(search)) continue;
        page.counts[summary.status]++;
        if (query.status && summary.status !== query.status) continue;
        page.total++;
        if (page.next || compareText(summary.account, after) <= 0) continue;
        if (page.accounts.length === query.limit) page.next = Buffer.from(last).toString('base64url');
        else page.accounts.push(summary);
        last = summary.account;
      }
      return page;
    },
  }),
  route({
    id: 'getAccount',
    path: '/accounts/{account}',
    summary: 'Read one account',
    returns: 'Account',
    handle: (call) => readAccount(call, (view) => view.summary()),
  }),
  route({
    id: 'getBalance',
    path: '/accounts/{account}/balance',
    summary: 'Read the balance and the arrears status',
    returns: 'Balance',
    handle: (call) =>
      readAccount(call, (view): Balance => {
        const { currency, status, balance, owed, upcoming, next } = view.summary();
        return { currency, status, balance, owed, upcoming, next };
      }),
  }),
  route({
    id: 'listArrears',
    path: '/accounts/{account}/arrears',
    summary: 'List changes of the arrears status, newest first',
    query: numberedQuery,
    returns: 'ArrearsPage',
    handle: (call) =>
      readAccount(call, async (view): Promise<ArrearsPage> => {
        const { items, next } = newestFirst(await view.arrears(), call.query);
        return { arrears: items, next };
      }),
  }),
];
