import { Draft, Explanation, InvoiceIssued, InvoicePage } from '@meterline/contracts/responses';
import { upTo } from '@meterline/engine';
import { quote, type InvoiceEvent } from '@meterline/contracts';
import { completeInvoice } from '@meterline/migrations';
import type { AccountView } from '@meterline/engine';
import { explainInvoice, invoicePage, invoicePdf } from '@meterline/reports';
import { z } from 'zod';
import { Problem } from '../problem.ts';
import { countDown, flag, limit, numberIn, numberedQuery, text, wholeNumber } from './parameters.ts';
import { nameFile, readAccount, route, type Call } from './route.ts';

const explanationQuery = z.strictObject({
  line: wholeNumber(1, 100_000).optional().describe('Only this line, from 1.'),
  sku: text('Only this SKU.'),
  resource: text('Only this resource.'),
  groupBy: text("Also sums each meter's usage by this dimension."),
  hours: flag('Lists each hour.'),
  limit: limit(20, 1000),
  revisions: flag(
    'Reads the hours as they were billed from the settlements topic. It is slower, but explains corrections and old invoices.',
  ),
});

async function invoiceOf(view: AccountView, call: Call): Promise<InvoiceEvent> {
  const [invoice] = await view.invoices(numberIn(call));
  if (!invoice) throw new Problem(404, `the account has no invoice ${quote(call.params.number)}`);
  return invoice;
}

async function explain(view: AccountView, call: Call<z.infer<typeof explanationQuery>>): Promise<Explanation> {
  const invoice = await invoiceOf(view, call);
  const earlier = await view.invoices(upTo(invoice.data.number - 1));
  const source = call.query.revisions
    ? { settled: () => call.backend.settled(call.account) }
    : { current: view.records.bind(view) };
  const creditNotes = (await view.creditNotes()).map(({ data }) => data);
  return explainInvoice(invoice, source, {
    ...call.query,
    earlier: earlier.map(({ data }) => data),
    creditNotes,
    replacedBy: (await view.receivables()).find(({ number }) => number === invoice.data.number)?.replacedBy,
    terms: view.terms,
  });
}

export const invoiceRoutes = [
  route({
    id: 'listInvoices',
    path: '/accounts/{account}/invoices',
    summary: 'List invoices, newest first',
    query: numberedQuery,
    returns: InvoicePage,
    handle: (call) =>
      readAccount(call, async (view) => {
        const { numbers, next } = countDown(view.summary().invoices, call.query);
        return { invoices: await view.invoices(numbers), next };
      }),
  }),
  route({
    id: 'getDraft',
    path: '/accounts/{account}/invoices/draft',
    summary: 'Read the bill of the period that has ended, and is not invoiced yet',
    returns: Draft,
    handle: (call) =>
      readAccount(call, async (view) => {
        const draft = await view.draft();
        if (!draft) throw new Problem(404, 'no period has ended without its invoice; /bill has the open one');
        return draft;
      }),
  }),
  route({
    id: 'getInvoice',
    path: '/accounts/{account}/invoices/{number}',
    summary: 'Read an invoice, as the event that issued it',
    returns: InvoiceIssued,
    handle: (call) => readAccount(call, (view) => invoiceOf(view, call)),
  }),
  route({
    id: 'printInvoice',
    path: '/accounts/{account}/invoices/{number}/html',
    summary: 'Read an invoice as a printable page',
    returns: 'html',
    handle: async (call) => invoicePage(await readAccount(call, (view) => invoiceOf(view, call))),
  }),
  route({
    id: 'getInvoicePdf',
    path: '/accounts/{account}/invoices/{number}/pdf',
    summary: 'Read an invoice as a PDF',
    atOnce: 16,
    returns: 'pdf',
    async handle(call) {
      const invoice = await readAccount(call, (view) => invoiceOf(view, call));
      nameFile(call, `${completeInvoice(invoice).data.reference}.pdf`);
      return invoicePdf(invoice);
    },
  }),
  route({
    id: 'explainInvoice',
    path: '/accounts/{account}/invoices/{number}/explanation',
    summary: "Break an invoice's lines down into resources, hours, allowances and prices",
    query: explanationQuery,
    atOnce: 8,
    limitMs: 120_000,
    returns: Explanation,
    handle: (call) => readAccount(call, (view) => explain(view, call)),
  }),
];
