import * as acts from '@meterline/acts';
import { isObject, parseNumbersAsText } from '@meterline/contracts';
import { z } from 'zod';
import { bodyText, parseJson } from '../body.ts';
import { Problem } from '../problem.ts';
import { dryRun, writeOptions } from './parameters.ts';
import { LONGEST_WAIT_SECONDS, withVerdict } from './prefer.ts';
import { route, type Route } from './route.ts';

function readObject(body: Buffer): unknown {
  const text = bodyText(body);
  if (!isObject(parseJson(text))) throw new Problem(400, 'the body must be an object');
  return parseNumbersAsText(text);
}

type Definition = Pick<Route, 'id' | 'path' | 'summary' | 'method'> & { takes: string };

const actRoute = (
  { takes, path, ...definition }: Definition,
  act: (act: acts.Act) => Promise<acts.ConfigResult | acts.MoneyResult>,
  kind: Partial<Route>,
) =>
  route<{ dryRun: boolean }, Route['returns']>({
    method: 'POST',
    ...definition,
    ...kind,
    path: `/accounts/{account}${path}`,
    scope: 'admin',
    query: z.strictObject({ dryRun }),
    accepts: { 'application/json': takes },
    handle(call) {
      const { backend, account, params, headers, body } = call;
      const idempotencyKey = headers['idempotency-key']?.toString().replace(/^"(.*)"$/, '$1');
      const target = params.subscription ?? params.number;
      const input = readObject(body);
      return withVerdict(call, act({ ...writeOptions(call), backend, account, target, idempotencyKey, input }));
    },
  });

const edit = (definition: Definition, act: (act: acts.Act) => Promise<acts.ConfigResult>) =>
  actRoute(definition, act, { returns: acts.RESULTS.ConfigResult, headers: ['If-Match', 'Prefer'], limitMs: 120_000 });

const money = (definition: Definition, act: (act: acts.Act) => Promise<acts.MoneyResult>) =>
  actRoute(definition, act, {
    returns: acts.RESULTS.MoneyResult,
    headers: ['Idempotency-Key', 'Prefer'],
    status: 202,
    limitMs: (LONGEST_WAIT_SECONDS + 30) * 1000,
  });

export const actRoutes = [
  edit(
    { id: 'changePlan', path: '/plan', summary: 'Change the plan from a time on', takes: 'PlanChange' },
    acts.changePlan,
  ),
  edit(
    {
      id: 'addSubscription',
      method: 'PUT',
      path: '/subscriptions/{subscription}',
      summary: 'Add a subscription',
      takes: 'Subscription',
    },
    acts.addSubscription,
  ),
  edit(
    {
      id: 'endSubscription',
      path: '/subscriptions/{subscription}/end',
      summary: 'End a subscription as soon as its rules allow, or withdraw one that has not started',
      takes: 'Ending',
    },
    acts.endSubscription,
  ),
  edit({ id: 'closeAccount', path: '/close', summary: 'Close the account', takes: 'Ending' }, acts.closeAccount),
  money(
    { id: 'createPayment', path: '/payments', summary: 'Report a payment or top-up', takes: 'NewPayment' },
    acts.recordPayment,
  ),
  money(
    { id: 'createRefund', path: '/refunds', summary: 'Report a refund or chargeback', takes: 'NewRefund' },
    acts.refundPayment,
  ),
  money(
    { id: 'createCharge', path: '/charges', summary: 'Add a charge to the next invoice', takes: 'NewCharge' },
    acts.addCharge,
  ),
  money(
    {
      id: 'createCreditNote',
      path: '/invoices/{number}/credit-notes',
      summary: 'Credit, void or write off an invoice',
      takes: 'NewCreditNote',
    },
    acts.creditInvoice,
  ),
  money(
    { id: 'holdInvoice', path: '/invoices/draft/hold', summary: 'Hold the next invoice as a draft', takes: 'NewHold' },
    acts.holdInvoice,
  ),
  money(
    {
      id: 'approveInvoice',
      path: '/invoices/draft/approve',
      summary: 'Issue the invoice that is held',
      takes: 'Approval',
    },
    acts.approveInvoice,
  ),
  money(
    {
      id: 'reissueInvoice',
      path: '/invoices/{number}/reissue',
      summary: 'Replace an invoice with one for what its period should cost',
      takes: 'Reissue',
    },
    acts.reissueInvoice,
  ),
];
