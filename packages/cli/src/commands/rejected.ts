import { secondsOf } from '@meterline/calendar';
import { REJECTION_CODES, type RejectionEvent } from '@meterline/contracts';
import type { Deployment } from '@meterline/deployment';
import { Option, type Command } from 'commander';
import { withDeployment } from '../deployment.ts';
import { timeArgument } from '../options.ts';
import { print } from '../terminal.ts';

interface RejectedFlags {
  account?: string;
  code?: string;
  since?: number;
  format: 'table' | 'json' | 'originals';
  resend?: string;
  payments?: boolean;
}

const TABLE_ROWS = 200;

async function* matching(deployment: Deployment, { account, code, since = 0 }: RejectedFlags) {
  for await (const event of deployment.readOutputs('event.rejected', { account })) {
    if ((!code || event.data.code === code) && secondsOf(event.time) >= since) yield event;
  }
}

async function printTable(events: AsyncIterable<RejectionEvent>): Promise<void> {
  const { table } = await import('../columns.ts');
  const latest = (rows: string[][]) => rows.sort(([a = ''], [b = '']) => a.localeCompare(b)).slice(-TABLE_ROWS);
  let [rows, count] = [[] as string[][], 0];
  for await (const { time, subject, data } of events) {
    const origin = 'topic' in data.origin ? `${data.origin.partition}:${data.origin.offset}` : '';
    if (rows.push([time, subject ?? '-', data.code, origin, data.reason]) >= 2 * TABLE_ROWS) rows = latest(rows);
    count++;
  }
  if (count) await print(table(['Arrived', 'Account', 'Code', 'Record', 'Reason'], latest(rows)));
  await print(`${count} rejected${count > TABLE_ROWS ? `; these are the latest ${TABLE_ROWS}` : ''}.`);
}

async function printOriginals(deployment: Deployment, flags: RejectedFlags): Promise<void> {
  const { originalOf } = await import('../originals.ts');
  const omissions = new Map<string, number>();
  const omit = (reason: string) => omissions.set(reason, (omissions.get(reason) ?? 0) + 1);
  for await (const event of matching(deployment, flags)) {
    const original = await originalOf(event, deployment.avro);
    if ('omitted' in original) omit(original.omitted);
    else if (original.isMoney && !flags.payments) omit('payments, which anyone may have written; see --payments');
    else await print(original.line);
  }
  for (const [reason, count] of omissions) console.error(`left out ${count}: ${reason}`);
}

async function resend(deployment: Deployment, file: string, payments = false): Promise<void> {
  const { sendFiles } = await import('../send-files.ts');
  const { sent, invalid } = await sendFiles(deployment, [file], { json: true, mended: { payments } });
  await print(`Sent ${sent} events.${invalid ? ` ${invalid} more were not sent.` : ''}`);
  if (invalid) process.exitCode = 1;
}

async function run(deployment: Deployment, flags: RejectedFlags): Promise<void> {
  if (flags.resend !== undefined) return resend(deployment, flags.resend, flags.payments);
  if (flags.format === 'originals') return printOriginals(deployment, flags);
  if (flags.format === 'table') return printTable(matching(deployment, flags));
  for await (const event of matching(deployment, flags)) await print(JSON.stringify(event));
}

export function addRejected(program: Command): void {
  const format = new Option('--format <format>', 'how to print; originals gives the events to mend, one a line');
  const mended = new Option('--resend <file>', 'send the mended events in a file; - is standard input');
  program
    .command('rejected')
    .description('list rejected events, or send mended ones again')
    .option('--account <name>', 'only those of this account')
    .addOption(new Option('--code <code>', 'only those with this code').choices(REJECTION_CODES))
    .option('--since <time>', 'only those that arrived from this time on', timeArgument)
    .addOption(format.choices(['table', 'json', 'originals']).default('table'))
    .addOption(mended.conflicts(['account', 'code', 'since', 'format']))
    .option(
      '--payments',
      'include payments and other money events in the originals, and with --resend, sign them: you vouch for each',
    )
    .action(async (flags: RejectedFlags) => {
      await withDeployment((deployment) => run(deployment, flags));
    });
}
