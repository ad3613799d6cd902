import {
  ProblemGroups,
  RecentRejections,
  RecentWarnings,
  Session,
  Status,
  UnpricedSkus,
} from '@meterline/contracts/responses';
import { z } from 'zod';
import { MOST_RECENT } from '../backends/recent.ts';
import { limit, text } from './parameters.ts';
import { route, type Call } from './route.ts';

const recentQuery = z.strictObject({
  account: text('Only this account.'),
  code: text('Only those of the latest that have this code.'),
  limit: limit(50, MOST_RECENT),
});

const recent =
  <Type extends 'event.rejected' | 'warning.raised'>(type: Type) =>
  async ({ backend, query }: Call<z.infer<typeof recentQuery>>) => ({
    events: (await backend.recent(type, query.account))
      .filter(({ data }: { data: { code: string } }) => data.code === (query.code ?? data.code))
      .slice(0, query.limit),
  });

export const operationRoutes = [
  route({
    id: 'getSession',
    path: '/session',
    summary: 'Tell what the token may do',
    worksDuringReplay: true,
    scope: 'any',
    allowsAccountToken: true,
    returns: Session,
    handle: ({ backend, caller }) => ({
      mode: backend.mode,
      scopes: backend.writer ? caller.scopes : ['read' as const],
      account: caller.account ?? null,
    }),
  }),
  route({
    id: 'getStatus',
    path: '/status',
    summary: "Read the pipeline's lag, counts and alarms",
    worksDuringReplay: true,
    returns: Status,
    handle: async ({ backend }) =>
      backend.status ? { mode: 'deployment' as const, ...(await backend.status()) } : { mode: 'files' as const },
  }),
  route({
    id: 'listRejected',
    path: '/rejected',
    summary: 'List recently rejected events, newest first',
    worksDuringReplay: true,
    query: recentQuery,
    atOnce: 16,
    returns: RecentRejections,
    handle: recent('event.rejected'),
  }),
  route({
    id: 'listWarnings',
    path: '/warnings',
    summary: 'List recent warnings, newest first',
    worksDuringReplay: true,
    query: recentQuery,
    atOnce: 16,
    returns: RecentWarnings,
    handle: recent('warning.raised'),
  }),
  route({
    id: 'listUnpriced',
    path: '/unpriced',
    summary: 'List the SKUs that have usage but no price, the most widespread first',
    returns: UnpricedSkus,
    handle: ({ caches }) => caches.unpriced(),
  }),
  route({
    id: 'listProblems',
    path: '/problems',
    summary: 'List rejections and warnings by cause, with a count and a remedy, the most frequent first',
    worksDuringReplay: true,
    query: z.strictObject({ account: text('Only this account.') }),
    returns: ProblemGroups,
    handle: async ({ caches, query }) => ({
      groups: await caches.problems.list(query.account),
    }),
  }),
];
