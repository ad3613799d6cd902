import { nowOf } from '@meterline/acts';
import { DEFAULT_CATALOG, NEVER, own, sortedByKey } from '@meterline/contracts';
import { AccountTerms, Commitments, Estimate } from '@meterline/contracts/responses';
import { unitOf } from '@meterline/rating';
import { invoicedPeriods, type AccountView } from '@meterline/engine';
import {
  ReportError,
  commitmentUse,
  storedBuyer,
  estimatePurchase,
  readDimension,
  readEstimateItem,
} from '@meterline/reports';
import { resolveMoment } from '@meterline/terms';
import { z } from 'zod';
import { Problem, noAccount } from '../problem.ts';
import { countDown, instant, numberedQuery } from './parameters.ts';
import { readAccount, route } from './route.ts';

const repeated = (description: string) =>
  z
    .union([z.string(), z.array(z.string()).max(100)], 'must be given, at most 100 times')
    .transform((given) => [given].flat())
    .describe(description);

function termsOf({ terms, now }: AccountView): AccountTerms {
  const { calendar, catalog, account, currency } = terms;
  const plan = terms.planAt(now) ?? null;
  const sourceOf = (sku: string) => {
    const owned = own(account.prices, sku);
    if (owned && (owned.until === undefined || now < resolveMoment(owned.until, calendar))) return 'own' as const;
    return plan !== null && own(own(catalog.plans, plan)?.prices, sku) ? ('plan' as const) : ('list' as const);
  };
  const prices = sortedByKey(new Map(Object.entries(catalog.skus))).map(([sku, definition]) => {
    const [{ pricing = null, end = NEVER } = {}] = terms.prices(sku, { start: now, end: NEVER });
    const { measure, dimensions = [] } = definition;
    return {
      sku,
      measure,
      unit: unitOf(measure, definition),
      dimensions,
      pricing,
      source: sourceOf(sku),
      until: end < NEVER ? calendar.format(end) : null,
    };
  });
  const subscriptions = Object.entries(account.subscriptions).map(([name, config]) => {
    const spans = terms.subscriptionVersions.filter(({ id }) => id === name).map(({ active }) => active);
    const state = spans.some(({ start, end }) => start <= now && now < end)
      ? 'active'
      : spans.some(({ start, end }) => now < start && start < end)
        ? 'upcoming'
        : 'ended';
    return { name, state, config } as const;
  });
  return { currency, asOf: calendar.format(now), plan, prices, subscriptions };
}

export const termsRoutes = [
  route({
    id: 'getTerms',
    path: '/accounts/{account}/terms',
    summary: 'Read the plan, prices and subscriptions in force',
    returns: AccountTerms,
    handle: (call) => readAccount(call, termsOf),
  }),
  route({
    id: 'listCommitments',
    path: '/accounts/{account}/commitments',
    summary: 'List the utilisation and coverage of savings plans, reservations and other allowances, by period',
    query: numberedQuery,
    returns: Commitments,
    handle: (call) =>
      readAccount(call, async (view) => {
        const { numbers, next } = countDown(view.summary().invoices, call.query);
        return {
          open: commitmentUse(await view.liveBill()),
          invoiced: (await invoicedPeriods(view, numbers)).flatMap(commitmentUse),
          next,
        };
      }),
  }),
  route({
    id: 'getEstimate',
    path: '/accounts/{account}/estimate',
    summary: "Price a month of a purchase at the account's prices",
    query: z.strictObject({
      item: repeated('Such as vm=2, or phone=100x45 for 100 events of 45 each. It may be given many times.'),
      dimension: repeated('Such as model=large. It may be given many times.').optional(),
      at: instant('The time whose prices apply. By default, now.'),
    }),
    returns: Estimate,
    async handle({ backend, account, query }) {
      const stored = await backend.views.read(account, storedBuyer);
      const buyer = await backend.config.read(async (snapshot) => ({
        catalog: snapshot.catalog ?? DEFAULT_CATALOG,
        account: (await snapshot.account(account))?.config,
        stored,
      }));
      if (!stored && !buyer.account) throw noAccount(account);
      const at = typeof query.at === 'number' ? query.at : await nowOf(backend);
      try {
        const [items, dimensions] = [query.item.map(readEstimateItem), query.dimension?.map(readDimension)];
        return await estimatePurchase(buyer, { items, dimensions, at });
      } catch (error) {
        throw error instanceof ReportError ? new Problem(400, error.message) : error;
      }
    },
  }),
];
