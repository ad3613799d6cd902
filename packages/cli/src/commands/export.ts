import { parseInstant } from '@meterline/calendar';
import type { Stream } from '@meterline/reports';
import { Argument, type Command } from 'commander';
import { createWriteStream } from 'node:fs';
import { pipeline } from 'node:stream/promises';
import { timeArgument, withOutputOptions } from '../options.ts';
import type { OutputFlags, Outputs } from '../outputs.ts';

const KINDS = ['invoices', 'records', 'focus'] as const;

type Kind = (typeof KINDS)[number];

interface ExportFlags extends OutputFlags {
  from?: number;
  to?: number;
  provider: string;
  output?: string;
}

async function* starting<T>(events: Stream<T>, startOf: (event: T) => string, flags: ExportFlags): AsyncGenerator<T> {
  const { from = -Infinity, to = Infinity } = flags;
  for await (const event of events) {
    const start = parseInstant(startOf(event)) ?? 0;
    if (from <= start && start < to) yield event;
  }
}

async function csvOf(kind: Kind, outputs: Outputs, flags: ExportFlags): Promise<AsyncIterable<string>> {
  const { focusCsv, invoicesCsv, recordsCsv } = await import('@meterline/reports');
  if (kind === 'records') return recordsCsv(() => starting(outputs.settled(), ({ data }) => data.start, flags));
  const invoices = starting(outputs.invoices(), ({ data }) => data.periodStart, flags);
  return kind === 'focus' ? focusCsv(invoices, flags.provider) : invoicesCsv(invoices);
}

async function run(kind: Kind, files: string[], flags: ExportFlags): Promise<void> {
  if ((flags.from ?? -Infinity) >= (flags.to ?? Infinity)) throw new Error('--from must be before --to');
  if (flags.provider === '') throw new Error('--provider cannot be empty');
  const { withOutputs } = await import('../outputs.ts');
  await withOutputs(files, flags, kind === 'records', async (outputs) => {
    const text = await csvOf(kind, outputs, flags);
    if (flags.output === undefined) await pipeline(text, process.stdout, { end: false });
    else await pipeline(text, createWriteStream(flags.output));
  });
}

export function addExport(program: Command): void {
  const command = program
    .command('export')
    .description('write invoice lines, hourly records or FOCUS 1.2 cost data as CSV')
    .addArgument(new Argument('<kind>', 'what to write').choices(KINDS))
    .option('--account <name>', 'only this account')
    .option('--from <time>', 'only the billing periods or hours that start at or after this', timeArgument)
    .option('--to <time>', 'only those that start before this', timeArgument)
    .option('--provider <name>', 'who issues the invoices, for FOCUS', 'Meterline')
    .option('--output <file>', 'where to write (default: standard output)');
  withOutputOptions(command).action(run);
}
