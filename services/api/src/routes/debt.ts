// An account's credit notes, debt and history.
import { Readable } from 'node:stream';
import { quote } from '@meterline/contracts';
import { CreditNoteIssued, CreditNotePage, Receivables, Statement, Timeline } from '@meterline/contracts/responses';
import { creditNotePage, creditNotePdf, statementCsv } from '@meterline/reports';
import { z } from 'zod';
import { isOperator } from '../access.ts';
import { Problem } from '../problem.ts';
import { timelineOf } from '../timeline.ts';
import { countDown, moment, newestFirst, numberIn, numberedQuery, readMoment } from './parameters.ts';
import { nameFile, readAccount, route, type Call } from './route.ts';

const creditNoteOf = (call: Call) =>
  readAccount(call, async (view) => {
    const [note] = await view.creditNotes(numberIn(call));
    const [invoice] = note ? await view.invoices([note.data.invoice]) : [];
    if (!note || !invoice) throw new Problem(404, `the account has no credit note ${quote(call.params.number)}`);
    return [note, invoice] as const;
  });

export const debtRoutes = [
  route({
    id: 'listReceivables',
    path: '/accounts/{account}/receivables',
    summary: "List each invoice's status and what is left to pay, newest first",
    query: numberedQuery,
    returns: Receivables,
    handle: (call) =>
      readAccount(call, async (view) => {
        const { items, next } = newestFirst(await view.receivables(), call.query);
        return { receivables: items, next };
      }),
  }),
  route({
    id: 'listCreditNotes',
    path: '/accounts/{account}/credit-notes',
    summary: 'List credit notes, newest first',
    query: numberedQuery,
    returns: CreditNotePage,
    handle: (call) =>
      readAccount(call, async (view) => {
        const { numbers, next } = countDown(view.summary().creditNotes, call.query);
        return { creditNotes: await view.creditNotes(numbers), next };
      }),
  }),
  route({
    id: 'getCreditNote',
    path: '/accounts/{account}/credit-notes/{number}',
    summary: 'Read a credit note, as the event that issued it',
    returns: CreditNoteIssued,
    handle: async (call) => (await creditNoteOf(call))[0],
  }),
  route({
    id: 'printCreditNote',
    path: '/accounts/{account}/credit-notes/{number}/html',
    summary: 'Read a credit note as a printable page',
    returns: 'html',
    handle: async (call) => creditNotePage(...(await creditNoteOf(call))),
  }),
  route({
    id: 'getCreditNotePdf',
    path: '/accounts/{account}/credit-notes/{number}/pdf',
    summary: 'Read a credit note as a PDF',
    atOnce: 16,
    returns: 'pdf',
    async handle(call) {
      const [note, invoice] = await creditNoteOf(call);
      nameFile(call, `${note.data.reference}.pdf`);
      return creditNotePdf(note, invoice);
    },
  }),
  route({
    id: 'getStatement',
    path: '/accounts/{account}/statement',
    summary: 'Read every invoice, credit note, payment and refund, with the debt after each',
    returns: Statement,
    handle: (call) => readAccount(call, (view) => view.statement()),
  }),
  route({
    id: 'exportStatement',
    path: '/accounts/{account}/statement.csv',
    summary: 'Export the statement',
    query: z.strictObject({ from: moment('What comes before is one row.'), to: moment('Exclusive.') }),
    returns: 'csv',
    async handle(call) {
      const { account, backend, query } = call;
      const range = await readAccount(call, (view) => ({
        from: readMoment(view, 'from', query.from),
        to: readMoment(view, 'to', query.to),
      }));
      nameFile(call, 'statement.csv');
      return Readable.from(statementCsv(backend.views, { account, ...range }));
    },
  }),
  route({
    id: 'getTimeline',
    path: '/accounts/{account}/timeline',
    summary: 'List edits, invoices, credit notes, money, holds, arrears and alerts together, newest first',
    query: numberedQuery,
    atOnce: 16,
    returns: Timeline,
    async handle(call) {
      const entries = await readAccount(call, (view) => timelineOf(call.backend, view, isOperator(call.caller)));
      const { items, next } = newestFirst(entries, call.query);
      return { entries: items, next };
    },
  }),
];
