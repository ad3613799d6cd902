import { Specification } from '@meterline/contracts/responses';
import { accountRoutes } from './accounts.ts';
import { actRoutes } from './acts.ts';
import { bookRoutes } from './books.ts';
import { configRoutes } from './config.ts';
import { debtRoutes } from './debt.ts';
import { ingestRoute } from './events.ts';
import { financeRoutes } from './finance.ts';
import { invoiceRoutes } from './invoices.ts';
import { operationRoutes } from './operations.ts';
import type { Route } from './route.ts';
import { termsRoutes } from './terms.ts';
import { usageRoutes } from './usage.ts';

export const ROUTES: Route[] = [
  ingestRoute,
  ...accountRoutes,
  ...usageRoutes,
  ...invoiceRoutes,
  ...debtRoutes,
  ...termsRoutes,
  ...actRoutes,
  ...financeRoutes,
  ...bookRoutes,
  ...configRoutes,
  ...operationRoutes,
  {
    id: 'getOpenApi',
    path: '/openapi.json',
    summary: 'Read the OpenAPI document of these routes',
    worksDuringReplay: true,
    scope: 'none',
    returns: Specification,
    handle: async () => (await import('../specs/openapi.ts')).openApi(ROUTES),
  },
  {
    id: 'getAsyncApi',
    path: '/asyncapi.json',
    summary: 'Read the AsyncAPI document of the topics',
    worksDuringReplay: true,
    scope: 'none',
    returns: Specification,
    handle: async () => (await import('../specs/asyncapi.ts')).asyncApi(),
  },
];
