import { accountRoutes } from './accounts.ts';
import { configRoutes } from './config.ts';
import { invoiceRoutes } from './invoices.ts';
import { operationRoutes } from './operations.ts';
import { paymentRoutes } from './payments.ts';
import type { Route } from './route.ts';
import { usageRoutes } from './usage.ts';

export const ROUTES: Route[] = [
  ...accountRoutes,
  ...usageRoutes,
  ...invoiceRoutes,
  ...paymentRoutes,
  ...configRoutes,
  ...operationRoutes,
];
