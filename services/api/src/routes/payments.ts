import type { PaymentPage } from '../responses.ts';
import { newestFirst, numberedQuery } from './parameters.ts';
import { readAccount, route } from './route.ts';

export const paymentRoutes = [
  route({
    id: 'listPayments',
    path: '/accounts/{account}/payments',
    summary: 'List payments, newest first',
    query: numberedQuery,
    returns: 'PaymentPage',
    handle: (call) =>
      readAccount(call, async (view): Promise<PaymentPage> => {
        const { items, next } = newestFirst(await view.payments(), call.query);
        return { payments: items, next };
      }),
  }),
];
