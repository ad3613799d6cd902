import { parseDate, secondsOf } from '@meterline/calendar';
import type { InvoiceEvent } from '@meterline/contracts';
import type * as Reports from '@meterline/reports';
import { Argument, Option, type Command } from 'commander';
import { createWriteStream } from 'node:fs';
import { mkdir, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { timeArgument, withOutputOptions } from '../options.ts';
import type { OutputFlags, Outputs } from '../outputs.ts';
import { print } from '../terminal.ts';

interface ExportFlags extends OutputFlags {
  /** A time, or for the books also a date. */
  from?: string;
  to?: string;
  format: 'csv' | 'hledger';
  provider?: string;
  output?: string;
}

interface Job {
  reports: typeof Reports;
  outputs: Outputs;
  flags: ExportFlags;
}

const isDate = (text: string | undefined) => text !== undefined && parseDate(text) !== undefined;

function dateOrTimeArgument(text: string): string {
  if (!isDate(text)) timeArgument(text);
  return text;
}

function rangeOf({ from, to }: ExportFlags): { from: number; to: number } {
  const seconds = (text: string) => secondsOf(isDate(text) ? `${text}T00:00:00Z` : text);
  return { from: from === undefined ? -Infinity : seconds(from), to: to === undefined ? Infinity : seconds(to) };
}

function isWanted(instant: string, flags: ExportFlags): boolean {
  const [time, { from, to }] = [secondsOf(instant), rangeOf(flags)];
  return from <= time && time < to;
}

async function* wanted<T>(events: Reports.Stream<T>, timeOf: (event: T) => string, flags: ExportFlags) {
  for await (const event of events) if (isWanted(timeOf(event), flags)) yield event;
}

const invoicesOf = ({ outputs, flags }: Job) => wanted(outputs.invoices(), ({ data }) => data.periodStart, flags);
const notesOf = ({ outputs, flags }: Job) => wanted(outputs.creditNotes(), ({ data }) => data.issuedAt, flags);

type Writer = (job: Job) => AsyncIterable<string> | Promise<AsyncIterable<string>>;

const monthsOf = ({ reports, outputs, flags }: Job) => reports.ledgerMonthsOf(outputs.views, flags.account);

const BOOKS = {
  journal({ reports, outputs, flags }) {
    const write = flags.format === 'hledger' ? reports.journalHledger : reports.journalCsv;
    return write(reports.journalsOf(outputs.views, flags));
  },
  'trial-balance': async (job) => job.reports.trialBalanceCsv(job.reports.trialBalance(await monthsOf(job), job.flags)),
  revenue: async (job) => job.reports.revenueCsv(job.reports.revenueBySku(await monthsOf(job), job.flags)),
  'deferred-revenue': async (job) =>
    job.reports.deferredRevenueCsv(job.reports.deferredRevenue(await monthsOf(job), job.flags)),
} satisfies Record<string, Writer>;

const WRITERS = {
  invoices: (job) => job.reports.invoicesCsv(invoicesOf(job)),
  'credit-notes': (job) => job.reports.creditNotesCsv(notesOf(job)),
  records: ({ reports, outputs, flags }) =>
    reports.recordsCsv(() => wanted(outputs.settled(), ({ data }) => data.start, flags)),
  focus: ({ reports, outputs, flags }) =>
    reports.focusCsv(outputs, { ...flags, wants: (start) => isWanted(start, flags) }),
  commitments: ({ reports, outputs, flags }) =>
    reports.commitmentsCsv(outputs.views, { ...flags, wants: (start) => isWanted(start, flags) }),
  ageing: ({ reports, outputs, flags }) => reports.ageingCsv(outputs.views, flags.account),
  statement: ({ reports, outputs, flags }) => reports.statementCsv(outputs.views, { ...flags, ...rangeOf(flags) }),
  ...BOOKS,
} satisfies Record<string, Writer>;

type Kind = keyof typeof WRITERS | 'pdf';

/** A reference has only characters that are safe in a file's name. */
async function writePdfs(job: Job, folder: string): Promise<void> {
  const { reports, outputs, flags } = job;
  const write = async (reference: string, pdf: Promise<Buffer>) => {
    await writeFile(join(folder, `${reference}.pdf`), await pdf);
    await print(join(folder, `${reference}.pdf`));
  };
  await mkdir(folder, { recursive: true });
  const credited = new Map<string, InvoiceEvent | undefined>();
  for await (const { data } of notesOf(job)) credited.set(data.invoiceReference, undefined);
  for await (const invoice of outputs.invoices()) {
    const { reference, periodStart } = invoice.data;
    if (credited.has(reference)) credited.set(reference, invoice);
    if (isWanted(periodStart, flags)) await write(reference, reports.invoicePdf(invoice));
  }
  for await (const note of notesOf(job)) {
    const { reference, invoiceReference } = note.data;
    const invoice = credited.get(invoiceReference);
    if (!invoice) throw new Error(`${reference} credits ${invoiceReference}, which was not among the invoices read`);
    await write(reference, reports.creditNotePdf(note, invoice));
  }
}

async function run(kind: Kind, files: string[], flags: ExportFlags): Promise<void> {
  const { provider, output, format } = flags;
  const { from, to } = rangeOf(flags);
  if (!(kind in BOOKS) && (isDate(flags.from) || isDate(flags.to)))
    throw new Error(`for ${kind}, --from and --to must be times with an offset, such as 2026-02-01T00:00:00+08:00`);
  if (format === 'hledger' && kind !== 'journal')
    throw new Error("only the journal can be written in hledger's format");
  if (from >= to) throw new Error('--from must be before --to');
  if (kind === 'ageing' && (flags.from ?? flags.to) !== undefined)
    throw new Error('ageing is as of now, and takes no --from or --to');
  if (provider === '') throw new Error('--provider cannot be empty');
  if (kind === 'pdf' && !output) throw new Error('PDFs need a folder: name it with --output');
  const [{ withOutputs }, reports] = await Promise.all([import('../outputs.ts'), import('@meterline/reports')]);
  await withOutputs(files, flags, kind === 'records' || kind === 'focus', async (outputs) => {
    const job = { reports, outputs, flags };
    if (kind === 'pdf') await writePdfs(job, String(output));
    else if (output === undefined) await pipeline(await WRITERS[kind](job), process.stdout, { end: false });
    else await pipeline(await WRITERS[kind](job), createWriteStream(output));
  });
}

export function addExport(program: Command): void {
  const command = program
    .command('export')
    .description('write invoices, usage, FOCUS 1.2 cost data, receivables or the books as CSV, or invoices as PDF')
    .addArgument(new Argument('<kind>', 'what to write').choices([...Object.keys(WRITERS), 'pdf']))
    .option('--account <name>', 'only this account')
    .option('--from <time>', 'only the periods, hours or entries that start at or after this', dateOrTimeArgument)
    .option('--to <time>', 'only those that start before this', dateOrTimeArgument)
    .addOption(new Option('--format <format>', 'hledger is for the journal').choices(['csv', 'hledger']).default('csv'))
    .option('--provider <name>', 'who issues the invoices, for FOCUS (default: the seller, or Meterline)')
    .option('--output <path>', 'the file to write (default: standard output), or the folder for PDFs');
  withOutputOptions(command).action(run);
}
