import { OUTPUT_TOPICS, type AlertEvent, type ArrearsEvent, type OutputEvent } from '@meterline/contracts';
import type { ReadOptions } from '@meterline/files';
import { InvalidArgumentError, Option, type Command } from 'commander';
import { formatOption, timeArgument, withReadOptions } from '../options.ts';
import { print } from '../terminal.ts';

interface BillFlags extends ReadOptions {
  config: string;
  until?: number;
  format: 'table' | 'json';
  emit: string[];
  serve?: boolean;
}

const TYPES = Object.keys(OUTPUT_TOPICS);

function typesArgument(text: string): string[] {
  const types = text.split(',').map((type) => type.trim());
  if (types.every((type) => TYPES.includes(type))) return types;
  throw new InvalidArgumentError(`The types are ${TYPES.join(', ')}.`);
}

async function run(files: string[], flags: BillFlags): Promise<void> {
  if (flags.serve) return (await import('../serve-files.ts')).serveFiles(files, flags);
  const [{ billFiles }, { alertsText, arrearsText, eventText }] = await Promise.all([
    import('../bill-files.ts'),
    import('../tables.ts'),
  ]);
  const arrears: ArrearsEvent[] = [];
  const alerts: AlertEvent[] = [];
  let printed = false;
  const onEvent = (event: OutputEvent) => {
    if (!flags.emit.includes(event.type)) return undefined;
    if (flags.format === 'json') return print(JSON.stringify(event));
    if (event.type === 'arrears.changed') arrears.push(event);
    if (event.type === 'alert.changed') alerts.push(event);
    const text = eventText(event);
    printed ||= text !== undefined;
    return text && print(text);
  };
  const { clean, pipeline, isHeld, whyNoInvoice } = await billFiles(files, {
    ...flags,
    withRecords: flags.emit.includes('period.settled'),
    onEvent,
  });
  if (arrears.length) await print(arrearsText(arrears));
  if (alerts.length) await print(alertsText(alerts));
  if (flags.format === 'table' && !printed && flags.emit.includes('invoice.issued'))
    await print(isHeld ? 'No invoice has been approved.' : 'No period has closed.');
  const { duplicate } = pipeline.counts;
  if (duplicate) console.error(`note: events that repeat another, and add nothing: ${duplicate}`);
  if (whyNoInvoice) console.error(`note: no invoice was issued: ${whyNoInvoice}`);
  if (!clean) process.exitCode = 1;
}

export function addBill(program: Command): void {
  const emit = new Option('--emit <types>', `the events to print, of ${TYPES.join(', ')}`)
    .argParser(typesArgument)
    .default(
      TYPES.filter((type) => type !== 'period.settled'),
      'all but period.settled',
    );
  const serve = new Option('--serve', 'show the results in the console and the HTTP API, until stopped').conflicts([
    'emit',
    'format',
  ]);
  const command = program
    .command('bill')
    .description('bill files in one process, with no servers')
    .argument('<file...>', 'events as JSON Lines, JSON, CSV or YAML; - is standard input')
    .requiredOption('--config <file>', 'the configuration, as YAML or JSON')
    .option(
      '--until <time>',
      'where the clock stops (default: the close of the last period with an event)',
      timeArgument,
    )
    .addOption(formatOption())
    .addOption(emit)
    .addOption(serve);
  withReadOptions(command).action(run);
}
