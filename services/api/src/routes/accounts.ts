import {
  Access,
  AccountPage,
  AccountSummary,
  Alerts,
  ArrearsPage,
  Balance,
  PaymentPage,
} from '@meterline/contracts/responses';
import { visitAccounts, type AccountView } from '@meterline/engine';
import { z } from 'zod';
import { isOperator } from '../access.ts';
import { entryOf, pageOf, type AccountQuery } from '../caches/account-index.ts';
import { cursor, limit, newestFirst, numberedQuery, text } from './parameters.ts';
import { readAccount, route, type Call } from './route.ts';

async function visiblePage({ caller: { account }, backend, caches }: Call, query: AccountQuery) {
  if (account === undefined) return caches.accounts.page(query);
  return pageOf((await backend.views.read(account, (view) => [entryOf(account, view.summary().status)])) ?? [], query);
}

/** A hold's reason is the seller's own note, and even that there is one can tell of a suspicion. */
const summaryFor = ({ caller }: Call, view: AccountView): AccountSummary => ({
  ...view.summary(),
  ...(!isOperator(caller) && { hold: null }),
});

export const accountRoutes = [
  route({
    id: 'listAccounts',
    path: '/accounts',
    summary: 'List accounts by name',
    allowsAccountToken: true,
    query: z.strictObject({
      search: text('A part of the name, in any case.'),
      status: z.enum(['good', 'grace', 'frozen', 'released'], 'must be good, grace, frozen or released').optional(),
      limit: limit(50, 1000),
      cursor: cursor(/^[\w-]+$/),
    }),
    returns: AccountPage,
    async handle(call) {
      const after = Buffer.from(call.query.cursor ?? '', 'base64url').toString();
      const { names, total, counts, hasMore } = await visiblePage(call, { ...call.query, after });
      const summaries = new Map<string, AccountSummary>();
      await visitAccounts(call.backend.views, names, (view) => summaries.set(view.name, summaryFor(call, view)));
      const next = hasMore ? Buffer.from(names.at(-1) ?? '').toString('base64url') : null;
      return { accounts: names.flatMap((name) => summaries.get(name) ?? []), total, counts, next };
    },
  }),
  route({
    id: 'getAccount',
    path: '/accounts/{account}',
    summary: 'Read one account',
    returns: AccountSummary,
    handle: (call) => readAccount(call, (view) => summaryFor(call, view)),
  }),
  route({
    id: 'getBalance',
    path: '/accounts/{account}/balance',
    summary: 'Read the balance and the arrears status',
    returns: Balance,
    handle: (call) =>
      readAccount(call, async (view) => {
        const { currency, status, balance, owed, upcoming, next } = view.summary();
        return { currency, status, balance, owed, upcoming, next, available: await view.available() };
      }),
  }),
  route({
    id: 'getAccess',
    path: '/accounts/{account}/access',
    summary: 'Tell whether the account may be served. One that is not known may',
    query: z.strictObject({ sku: text('What it asks for. Alerts that block one SKU count only when it is named.') }),
    atOnce: 4096,
    returns: Access,
    handle: ({ backend, account, query }) => backend.views.access(account, query.sku),
  }),
  route({
    id: 'listAlerts',
    path: '/accounts/{account}/alerts',
    summary: 'List alerts, with their status and value',
    returns: Alerts,
    handle: (call) => readAccount(call, async (view) => ({ alerts: await view.alerts() })),
  }),
  route({
    id: 'listPayments',
    path: '/accounts/{account}/payments',
    summary: 'List payments, newest first',
    query: numberedQuery,
    returns: PaymentPage,
    handle: (call) =>
      readAccount(call, async (view) => {
        const { items, next } = newestFirst(await view.payments(), call.query);
        return { payments: items, next };
      }),
  }),
  route({
    id: 'listArrears',
    path: '/accounts/{account}/arrears',
    summary: 'List changes of the arrears status, newest first',
    query: numberedQuery,
    returns: ArrearsPage,
    handle: (call) =>
      readAccount(call, async (view) => {
        const { items, next } = newestFirst(await view.arrears(), call.query);
        return { arrears: items, next };
      }),
  }),
];
