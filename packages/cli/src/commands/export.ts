import { secondsOf } from '@meterline/calendar';
import type { InvoiceEvent } from '@meterline/contracts';
import type * as Reports from '@meterline/reports';
import { Argument, type Command } from 'commander';
import { createWriteStream } from 'node:fs';
import { mkdir, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { timeArgument, withOutputOptions } from '../options.ts';
import type { OutputFlags, Outputs } from '../outputs.ts';
import { print } from '../terminal.ts';

interface ExportFlags extends OutputFlags {
  from?: number;
  to?: number;
  provider?: string;
  output?: string;
}

interface Job {
  reports: typeof Reports;
  outputs: Outputs;
  flags: ExportFlags;
}

function isWanted(instant: string, { from = -Infinity, to = Infinity }: ExportFlags): boolean {
  const time = secondsOf(instant);
  return from <= time && time < to;
}

async function* wanted<T>(events: Reports.Stream<T>, timeOf: (event: T) => string, flags: ExportFlags) {
  for await (const event of events) if (isWanted(timeOf(event), flags)) yield event;
}

const invoicesOf = ({ outputs, flags }: Job) => wanted(outputs.invoices(), ({ data }) => data.periodStart, flags);
const notesOf = ({ outputs, flags }: Job) => wanted(outputs.creditNotes(), ({ data }) => data.issuedAt, flags);

const CSV = {
  invoices: (job) => job.reports.invoicesCsv(invoicesOf(job)),
  'credit-notes': (job) => job.reports.creditNotesCsv(notesOf(job)),
  records: ({ reports, outputs, flags }) =>
    reports.recordsCsv(() => wanted(outputs.settled(), ({ data }) => data.start, flags)),
  focus: ({ reports, outputs, flags }) =>
    reports.focusCsv(outputs, { ...flags, wants: (start) => isWanted(start, flags) }),
  commitments: (job) => job.reports.commitmentsCsv(invoicesOf(job), job.outputs.termsOf),
  ageing: ({ reports, outputs, flags }) => reports.ageingCsv(outputs.views, flags.account),
  statement: ({ reports, outputs, flags }) => reports.statementCsv(outputs.views, flags),
} satisfies Record<string, (job: Job) => AsyncIterable<string>>;

type Kind = keyof typeof CSV | 'pdf';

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
  const { from = -Infinity, to = Infinity, provider, output } = flags;
  if (from >= to) throw new Error('--from must be before --to');
  if (kind === 'ageing' && (flags.from ?? flags.to) !== undefined)
    throw new Error('ageing is as of now, and takes no --from or --to');
  if (provider === '') throw new Error('--provider cannot be empty');
  if (kind === 'pdf' && !output) throw new Error('PDFs need a folder: name it with --output');
  const [{ withOutputs }, reports] = await Promise.all([import('../outputs.ts'), import('@meterline/reports')]);
  await withOutputs(files, flags, kind === 'records' || kind === 'focus', async (outputs) => {
    const job = { reports, outputs, flags };
    if (kind === 'pdf') await writePdfs(job, String(output));
    else if (output === undefined) await pipeline(CSV[kind](job), process.stdout, { end: false });
    else await pipeline(CSV[kind](job), createWriteStream(output));
  });
}

export function addExport(program: Command): void {
  const command = program
    .command('export')
    .description('write invoices, usage, FOCUS 1.2 cost data or receivables as CSV, or invoices as PDF')
    .addArgument(new Argument('<kind>', 'what to write').choices([...Object.keys(CSV), 'pdf']))
    .option('--account <name>', 'only this account')
    .option('--from <time>', 'only the periods, hours or entries that start at or after this', timeArgument)
    .option('--to <time>', 'only those that start before this', timeArgument)
    .option('--provider <name>', 'who issues the invoices, for FOCUS (default: the seller, or Meterline)')
    .option('--output <path>', 'the file to write (default: standard output), or the folder for PDFs');
  withOutputOptions(command).action(run);
}
