import type { Command } from 'commander';
import { withDeployment } from '../deployment.ts';
import { wholeNumberArgument } from '../options.ts';
import { Progress, percent, print } from '../terminal.ts';

async function run({ to, shards, fromState }: { to: string; shards: number; fromState?: boolean }): Promise<void> {
  const { readSettings } = await import('@meterline/deployment');
  const { reshard } = await import('@meterline/windowing');
  const settings = readSettings({ ...process.env, METERLINE_NAMESPACE: to });
  const progress = new Progress();
  const onProgress = (read: number, of: number) => progress.update(() => `Copying: ${percent(read, of)}`);
  const { events, invoices, creditNotes } = await withDeployment(
    (from) => reshard(from, settings, shards, { fromState, onProgress }),
    {
      needsSecret: true,
    },
  ).finally(() => progress.clear());
  const notes = creditNotes ? `, with ${creditNotes} credit notes,` : '';
  await print(
    `Copied ${events === undefined ? 'the state' : `${events} events`} and ${invoices} invoices${notes} to ${settings.namespace}, which has ${shards} shards.`,
  );
  await print(`Start the workers with METERLINE_NAMESPACE=${settings.namespace}, and never again with the old one.`);
}

export function addReshard(program: Command): void {
  program
    .command('reshard')
    .description("copy a stopped namespace's invoices, and its log or state, into a new one with another shard count")
    .requiredOption('--to <namespace>', 'the new namespace, which must not exist')
    .requiredOption('--shards <count>', 'its shard count', wholeNumberArgument(1, 1024))
    .option('--from-state', 'move the state, as is done anyway where Kafka lacks the start of the log')
    .action(run);
}
